/** A guarantee that covers no record is proved, and protects nobody. */

import { buildRuleSet } from "../../ruleset/load";
import type { RuleSetDefinition } from "../../ruleset/merge/definition";
import { isSameJson } from "../../ruleset/merge/hash";
import type { Guarantee } from "../../ruleset/model";
import type { Decider } from "../../runner/decider";
import { createDecider } from "../../runner/decider";
import { assertDefined } from "../../support/assert";
import { tryOrUndefined } from "../../support/errors";
import { joinWords, pluralize, quote } from "../../support/text";
import { searchRecords } from "../search/search";
import type { Situation } from "../situations";
import { type Finding, warningAt } from "./finding";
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

/** The names of those for which a short search finds no record. */
export async function guaranteesCoveringNothing(decider: Decider, guarantees: readonly Guarantee[]): Promise<string[]> {
  const coverage = watchForCoverage(guarantees);
  for await (const found of searchRecords(decider, RECORDS_TRIED_ON_BASE)) coverage.observe(found, found.sample);
  return uncovered(coverage).map(({ json }) => json.name);
}

/** The last exemption is marked, since it is the one most likely to be new. */
function tooWideWarning({ exemptions }: Guarantee, message: string): Finding {
  const names = exemptions.map(({ json }) => quote(json.name));
  const { json } = assertDefined(exemptions.at(-1));
  return warningAt([json, "when"], "empty-guarantee", message, `Narrow the exemption ${joinWords(names, "or")}.`);
}

/** `base` is the rules before the user's changes, where that is known. */
export function emptyGuaranteeInspector(
  decider: Decider,
  base: RuleSetDefinition | undefined,
): Inspector & { empty(): Guarantee[] } {
  const { definition, guarantees } = decider.ruleSet;
  const coverage = watchForCoverage(guarantees);
  // Exemptions can take a whole program out of a guarantee that still covers others.
  const exempted = guarantees.filter(({ exemptions }) => exemptions.length > 0);
  const inPrograms = exempted.flatMap((guarantee) =>
    [...definition.programs.keys()].map((program) => {
      const isCovered: Situation = { kind: "is covered by", guarantee, program };
      const wouldBeCovered: Situation = { ...isCovered, guarantee: { ...guarantee, exemptions: [] } };
      return { guarantee, program, isCovered, wouldBeCovered };
    }),
  );
  const byProgram = new WatchList(inPrograms.flatMap(({ isCovered, wouldBeCovered }) => [isCovered, wouldBeCovered]));

  function programsTakenOutOf(guarantee: Guarantee): string[] {
    return inPrograms
      .filter((each) => each.guarantee === guarantee)
      .filter(({ isCovered, wouldBeCovered }) => byProgram.exampleOf(wouldBeCovered) && !byProgram.exampleOf(isCovered))
      .map(({ program }) => program);
  }

  /** Of these guarantees, those that covered nothing before the user's changes either. */
  async function emptyInBase(candidates: Guarantee[]): Promise<string[]> {
    const ruleSet = base && tryOrUndefined(() => buildRuleSet(base));
    const inherited = ruleSet?.guarantees.filter((old) => candidates.some(({ json }) => isSameJson(json, old.json)));
    return ruleSet && inherited?.length ? guaranteesCoveringNothing(createDecider(ruleSet), inherited) : [];
  }

  return {
    empty: () => uncovered(coverage),
    observe(found) {
      coverage.observe(found, found.sample);
      byProgram.observe(found, found.sample);
    },
    async findings(tried, options) {
      await coverage.complete(decider, options, "Looking for a record for each guarantee");
      // A shipped variant that never gives some Apply Reason rightly keeps the guarantee about it.
      // So does a file that was frozen from one.
      if (definition.isShipped || definition.isFrozen) return [];
      await byProgram.complete(decider, options, "Looking for a record for each guarantee in each program");
      const empty = uncovered(coverage);
      const notTheUsers = await emptyInBase(empty);
      const evidenceOf = ({ undecided }: WatchList): string =>
        options.prover && !undecided ? "covers no record" : `covered none of the ${pluralize(tried, "record")} tried`;

      return guarantees.flatMap((guarantee): Finding[] => {
        const { json, exemptions } = guarantee;
        const subject = `The guarantee ${quote(json.name)}`;
        if (!empty.includes(guarantee)) {
          const programs = joinWords(programsTakenOutOf(guarantee), "or");
          const message = `${subject} ${evidenceOf(byProgram)} in ${programs}, so it protects nobody there.`;
          return programs ? [tooWideWarning(guarantee, message)] : [];
        }
        if (notTheUsers.includes(json.name)) return [];
        const message = `${subject} ${evidenceOf(coverage)}, so it protects nobody.`;
        if (exemptions.length > 0) return [tooWideWarning(guarantee, message)];
        const fix = 'Look in its "when" for tests that contradict each other, or that the rules no longer let pass.';
        return [warningAt([json, "name"], "empty-guarantee", message, fix)];
      });
    },
  };
}
