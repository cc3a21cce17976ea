/** Which rules the fixtures reach, and which conditions they see both true and false. */

import { allConditions, testsIn } from "../ruleset/dependencies";
import { holds } from "../ruleset/evaluate";
import { type ConditionJson, SECTION_NAMES } from "../ruleset/format";
import type { RuleSetDefinition } from "../ruleset/merge/definition";
import { isSameJson } from "../ruleset/merge/hash";
import type { RuleSet, Test } from "../ruleset/model";
import { placeOf } from "../ruleset/parse/locations";
import type { Place } from "../support/errors";
import type { FixtureRun } from "./fixtures";

export interface Coverage {
  rules: number;
  conditions: number;
  /** One sentence for each rule that no fixture reaches, and each condition seen on one side or none. */
  missing: { of: "rule" | "condition"; text: string; place: Place | undefined }[];
}

const testedIn = (ruleSet: RuleSet): Test[] => allConditions(ruleSet).flatMap(testsIn);

/** Whether a part of the rules' JSON is one that these fixtures are meant to cover. */
export type CoverageFilter = (json: object) => boolean;

/** A variant's own fixtures need cover only the entries that it adds or replaces, with all that is inside them. */
export function changedFrom(base: RuleSetDefinition, definition: RuleSetDefinition): CoverageFilter {
  const changedEntries = SECTION_NAMES.flatMap((section) =>
    [...definition[section]].filter(([name, json]) => !isSameJson(json, base[section].get(name))),
  );
  const parts = new Set<object>(changedEntries);
  // A loop over a Set also visits what is added during the loop.
  for (const part of parts) {
    for (const inner of Object.values(part)) {
      if (typeof inner === "object" && inner !== null) parts.add(inner);
    }
  }
  return (json) => parts.has(json);
}

function missingResult(seen: Set<boolean>): string {
  if (seen.size === 0) return "tested";
  return seen.has(true) ? "false" : "true";
}

export function measureCoverage(ruleSet: RuleSet, runs: FixtureRun[], covers: CoverageFilter = () => true): Coverage {
  const rules = [...ruleSet.rules, ...ruleSet.warnings].filter(({ json }) => covers(json));
  const resultsSeen = new Map<ConditionJson, Set<boolean>>(
    testedIn(ruleSet)
      .filter(({ json }) => covers(json))
      .map(({ json }) => [json, new Set()]),
  );
  const reached = new Set<object | undefined>();

  for (const { decided } of runs) {
    if (!decided?.trace.facts) continue;
    const { facts, rule, result } = decided.trace;
    reached.add(rule?.json);
    if (result.status !== "error")
      for (const code of result.warnings) reached.add(decided.ruleSet.definition.warnings.get(code));
    for (const test of testedIn(decided.ruleSet)) resultsSeen.get(test.json)?.add(holds(test, facts));
  }

  const unreached = rules.filter(({ json }) => !reached.has(json));
  const oneSided = [...resultsSeen].filter(([, seen]) => seen.size < 2);
  return {
    rules: rules.length,
    conditions: resultsSeen.size,
    missing: [
      ...unreached.map(({ json }) => ({
        of: "rule" as const,
        text: `No fixture reaches "${json.name}".`,
        place: placeOf([json, "name"]),
      })),
      ...oneSided.map(([json, seen]) => ({
        of: "condition" as const,
        text: `"${json.name}" is never ${missingResult(seen)}.`,
        place: placeOf([json]),
      })),
    ],
  };
}
