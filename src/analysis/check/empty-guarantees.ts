/** A guarantee that covers no record is proved, and protects nobody. */

import { buildRuleSet } from "../../ruleset/load";
import type { RuleSetDefinition } from "../../ruleset/merge/definition";
import { isSameJson } from "../../ruleset/merge/hash";
import type { Guarantee } from "../../ruleset/model";
import type { Decider } from "../../runner/decider";
import { createDecider } from "../../runner/decider";
import { tryOrUndefined } from "../../support/errors";
import { joinWords, pluralize, quote } from "../../support/text";
import { searchRecords } from "../search/search";
import { warningAt } from "./finding";
import type { Inspector } from "./watch-list";
import { WatchList } from "./watch-list";

const RECORDS_TRIED_ON_BASE = 10_000;

const watchForCoverage = (guarantees: readonly Guarantee[]): WatchList =>
  new WatchList(guarantees.map((guarantee) => ({ kind: "is covered by", guarantee })));

function uncovered(coverage: WatchList): Guarantee[] {
  return coverage.situations.flatMap((situation) =>
    "guarantee" in situation && !coverage.exampleOf(situation) ? [situation.guarantee] : [],
  );
}

/** `base` is the rules before the user's changes, where that is known. */
export function emptyGuaranteeInspector(
  decider: Decider,
  base: RuleSetDefinition | undefined,
): Inspector & { empty(): Guarantee[] } {
  const { definition, guarantees } = decider.ruleSet;
  const coverage = watchForCoverage(guarantees);

  /** Of these guarantees, those that covered nothing before the user's changes either. */
  async function emptyInBase(candidates: Guarantee[]): Promise<string[]> {
    const ruleSet = base && tryOrUndefined(() => buildRuleSet(base));
    const inherited = ruleSet?.guarantees.filter((old) => candidates.some(({ json }) => isSameJson(json, old.json)));
    if (!ruleSet || !inherited?.length) return [];
    const baseCoverage = watchForCoverage(inherited);
    for await (const found of searchRecords(createDecider(ruleSet), RECORDS_TRIED_ON_BASE)) {
      baseCoverage.observe(found, found.sample);
    }
    return uncovered(baseCoverage).map(({ json }) => json.name);
  }

  return {
    empty: () => uncovered(coverage),
    observe: (found) => coverage.observe(found, found.sample),
    async findings(tried, options) {
      await coverage.complete(decider, options, "Looking for a record for each guarantee");
      // A shipped variant that never gives some Apply Reason rightly keeps the guarantee about it.
      // So does a file that was frozen from one.
      if (definition.isShipped || definition.isFrozen) return [];
      const notTheUsers = await emptyInBase(uncovered(coverage));
      const isProved = options.prover !== undefined && coverage.undecided === undefined;
      const evidence = isProved ? "covers no record" : `covered none of the ${pluralize(tried, "record")} tried`;
      const fix = 'Look in its "when" for tests that contradict each other, or that the rules no longer let pass.';
      return uncovered(coverage)
        .filter(({ json }) => !notTheUsers.includes(json.name))
        .map(({ json, exemptions }) => {
          const message = `The guarantee ${quote(json.name)} ${evidence}, so it protects nobody.`;
          const last = exemptions.at(-1);
          if (!last) return warningAt([json, "name"], "empty-guarantee", message, fix);
          const names = joinWords(
            exemptions.map((exemption) => quote(exemption.json.name)),
            "or",
          );
          return warningAt([last.json, "when"], "empty-guarantee", message, `Narrow the exemption ${names}.`);
        });
    },
  };
}
