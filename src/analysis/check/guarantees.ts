import { holds } from "../../explain/criteria";
import { outcomeOf } from "../../explain/explain";
import type { Guarantee } from "../../ruleset/model";
import { placeOf } from "../../ruleset/parse/places";
import type { Decider, Trace } from "../../runner/decider";
import { entryOf } from "../../runner/entry";
import { Examples, shrink } from "../search/shrink";
import type { Finding, SearchLint } from "./lint";

export function breaks({ when, require }: Guarantee, { result, facts }: Trace): boolean {
  return result.status !== "error" && facts !== undefined && (!when || holds(when, facts)) && !holds(require, facts);
}

export function guaranteeLint(decider: Decider): SearchLint {
  const examples = new Examples<Guarantee>();
  return {
    see(found) {
      for (const each of decider.ruleSet.guarantees)
        if (breaks(each, found)) examples.offer(each, found.sample, found.result);
    },
    async findings() {
      const findings: Finding[] = [];
      for (const [guarantee, { sample }] of examples.best) {
        const { name, description, source } = guarantee.json;
        const example = await shrink(sample, decider, async (entry) => breaks(guarantee, await decider.trace(entry)));
        const { result, rule } = await decider.trace(entryOf(example, 1));
        findings.push({
          severity: "fault",
          code: "broken-guarantee",
          message: `The guarantee "${name}" is broken: ${description} (${source.citation})`,
          fix: `Correct the rule "${rule?.json.name}", or a fact or parameter that it uses.`,
          place: placeOf([guarantee.json, "name"]),
          example,
          outcome: outcomeOf(result),
          fixture: { title: description, source: source.citation, record: example, expect: { guarantee: name } },
        });
      }
      return findings;
    },
  };
}
