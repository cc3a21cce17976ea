/** Result fields that can take a value outside their type, by way of a fact that allows more than they do. */

import { locateEntry } from "../../ruleset/merge/definition";
import type { ResultField } from "../../ruleset/model";
import type { JsonLocation } from "../../ruleset/parse/locations";
import type { Decider } from "../../runner/decider";
import { recordToObject } from "../../runner/record";
import { readResultField } from "../../runner/result";
import { quote } from "../../support/text";
import type { Sample } from "../search/sample";
import { shrink } from "../search/shrink";
import type { Situation } from "../situations";
import { occursIn } from "../situations";
import type { Finding } from "./finding";
import { undecidedWarning, warningAt } from "./finding";
import type { Inspector } from "./watch-list";
import { WatchList } from "./watch-list";

export function looseOutcomeInspector(decider: Decider): Inspector {
  const { results, fields, definition } = decider.ruleSet;
  const limited = results.filter(({ kind, choices }) => choices !== undefined || kind === "count");
  const outliers = new WatchList(limited.map((field) => ({ kind: "value outside its type", field })));

  async function findingFor(situation: Situation & { field: ResultField }, sample: Sample): Promise<Finding> {
    const { name, choices, least, fact } = situation.field;
    const record = await shrink(
      sample,
      decider,
      async (each) => occursIn(situation, await decider.trace(each)),
      fields,
    );
    const { result, rule } = await decider.trace(record);
    const params = fact.origin === "outcome" ? rule?.json.event.params : undefined;
    const at: JsonLocation | undefined = params ? [params, name] : locateEntry(definition, "results", name);
    const wholeNumber = least === undefined ? "a whole number" : `a whole number from ${least}`;
    const type = choices ? `a known ${choices.label}` : wholeNumber;
    const message = `The result field ${quote(name)} can be ${quote(readResultField(result, name))}, which is not ${type}.`;
    const fix = choices
      ? 'Set it from a field that lists its "values", or write it out.'
      : "Set it from a count, or write it out.";
    return { ...warningAt(at, "loose-outcome", message, fix), example: recordToObject(record) };
  }

  return {
    observe: (found) => outliers.observe(found, found.sample),
    async findings(_tried, options) {
      await outliers.complete(decider, options, "Looking for a result outside its type");
      const findings: Finding[] = [];
      for (const situation of outliers.situations) {
        const sample = outliers.exampleOf(situation);
        if (sample && "field" in situation) findings.push(await findingFor(situation, sample));
      }
      if (outliers.undecided)
        findings.push(undecidedWarning(undefined, "each result keeps to its type", outliers.undecided));
      return findings;
    },
  };
}
