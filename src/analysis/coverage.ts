/** Which rules the fixtures reach, and which conditions they see both true and false. */

import { holds } from "../explain/criteria";
import type { ConditionJson } from "../ruleset/format";
import { conditionsOf, type Leaf, leavesOf, type RuleSet } from "../ruleset/model";
import { placeOf } from "../ruleset/parse/places";
import type { Place } from "../support/errors";
import type { FixtureRun } from "./fixtures";

export interface Coverage {
  rules: number;
  conditions: number;
  /** One sentence for each rule that no fixture reaches, and each condition seen on one side or none. */
  missing: { of: "rule" | "condition"; text: string; place: Place | undefined }[];
}

const testedIn = (ruleSet: RuleSet): Leaf[] => conditionsOf(ruleSet).flatMap(leavesOf);

export function coverageOf(ruleSet: RuleSet, runs: FixtureRun[]): Coverage {
  const rules = [...ruleSet.rules, ...ruleSet.warnings];
  const sides = new Map<ConditionJson, Set<boolean>>(testedIn(ruleSet).map(({ json }) => [json, new Set()]));
  const reached = new Set<object | undefined>();

  for (const { decided } of runs) {
    if (!decided?.trace.facts) continue;
    const { facts, rule, result } = decided.trace;
    reached.add(rule?.json);
    if (result.status !== "error")
      for (const code of result.warnings) reached.add(decided.ruleSet.definition.warnings.get(code));
    for (const leaf of testedIn(decided.ruleSet)) sides.get(leaf.json)?.add(holds(leaf, facts));
  }

  const unreached = rules.filter(({ json }) => !reached.has(json));
  const oneSided = [...sides].filter(([, seen]) => seen.size < 2);
  return {
    rules: rules.length,
    conditions: sides.size,
    missing: [
      ...unreached.map(({ json }) => ({
        of: "rule" as const,
        text: `No fixture reaches "${json.name}".`,
        place: placeOf([json, "name"]),
      })),
      ...oneSided.map(([json, seen]) => ({
        of: "condition" as const,
        text: `"${json.name}" is never ${seen.size === 0 ? "tested" : !seen.has(true)}.`,
        place: placeOf([json]),
      })),
    ],
  };
}
