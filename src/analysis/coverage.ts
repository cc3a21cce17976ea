/** Which rules the fixtures reach, and which conditions they see both true and false. */
import type { ConditionJson } from "../ruleset/format";
import { type Condition, type Facts, leavesOf, type Rule, type RuleSet } from "../ruleset/model";
import { placeOf } from "../ruleset/places";
import { holds } from "../runner/criteria";
import type { Place } from "../support/errors";
import type { FixtureRun } from "./fixtures";

export interface Coverage {
  rules: number;
  conditions: number;
  /** One sentence for each rule that no fixture reaches, and each condition seen on one side or none. */
  missing: { of: "rule" | "condition"; text: string; place: Place | undefined }[];
}

/** The conditions that had a say: none below the rule that decided, or the case that fitted. */
function consulted(ruleSet: RuleSet, facts: Facts, rule: Rule | undefined): Condition[] {
  const upToFit = (candidates: readonly { when: Condition }[]): Condition[] => {
    const fit = candidates.findIndex(({ when }) => holds(when, facts));
    return candidates.slice(0, fit < 0 ? undefined : fit + 1).map(({ when }) => when);
  };
  const decided = rule !== undefined && !rule.rejects;
  const cases = ruleSet.facts
    .filter((fact) => decided || !fact.afterDecision)
    .flatMap((fact) => upToFit(fact.cases ?? []));
  return [...upToFit(ruleSet.rules), ...cases, ...(decided ? ruleSet.warnings.map(({ when }) => when) : [])];
}

export function coverageOf(ruleSet: RuleSet, runs: FixtureRun[]): Coverage {
  const rules = [...ruleSet.rules, ...ruleSet.warnings];
  const tested = [...rules, ...ruleSet.facts.flatMap(({ cases }) => cases ?? [])].flatMap(({ when }) => leavesOf(when));
  const sides = new Map<ConditionJson, Set<boolean>>(tested.map(({ json }) => [json, new Set()]));
  const reached = new Set<object | undefined>();

  for (const { decided } of runs) {
    if (!decided?.trace.facts) continue;
    const { facts, rule, result } = decided.trace;
    reached.add(rule?.json);
    if (result.status !== "error")
      for (const code of result.warnings) reached.add(decided.ruleSet.definition.warnings.get(code));
    for (const leaf of consulted(decided.ruleSet, facts, rule).flatMap(leavesOf))
      sides.get(leaf.json)?.add(holds(leaf, facts));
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
