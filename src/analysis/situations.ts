/** Things that can happen to a record. The search looks for each, and the prover finds it or proves it impossible. */

import { holds } from "../ruleset/evaluate";
import type { Condition, FactValues, Guarantee, ResultField, Rule, Value } from "../ruleset/model";
import { readFact } from "../ruleset/model";
import type { Trace } from "../runner/decision";

export type Situation =
  | { kind: "breaks"; guarantee: Guarantee }
  | { kind: "is covered by"; guarantee: Guarantee; program?: string }
  | { kind: "no rule fits" | "applied with no date" }
  | { kind: "meets"; condition: Condition }
  | { kind: "decided by"; rule: Rule }
  | { kind: "beaten"; rule: Rule; by: Rule }
  | { kind: "value outside its type"; field: ResultField };

/** Whether a record is in this situation. prover/goals.ts says the same of every record at once. */
export function occursIn(situation: Situation, { facts, rule, errors, result }: Trace): boolean {
  if (!facts) return false;
  switch (situation.kind) {
    case "breaks":
      return !errors && covers(situation.guarantee, facts) && !holds(situation.guarantee.require, facts);
    case "is covered by":
      if (result.status === "error" || (situation.program ?? result.program) !== result.program) return false;
      return covers(situation.guarantee, facts);
    case "no rule fits":
      return !rule;
    case "applied with no date":
      return errors !== undefined && rule !== undefined && !rule.rejection;
    case "meets":
      return holds(situation.condition, facts);
    case "decided by":
      return rule === situation.rule;
    case "beaten":
      return rule === situation.by && holds(situation.rule.when, facts);
    case "value outside its type":
      return !errors && isOutsideType(situation.field, readFact(facts, situation.field.fact));
  }
}

function covers({ when, exemptions }: Guarantee, facts: FactValues): boolean {
  return (!when || holds(when, facts)) && !exemptions.some((exemption) => holds(exemption.when, facts));
}

function isOutsideType({ kind, choices, least }: ResultField, value: Value): boolean {
  if (value === null) return false;
  if (choices) return !choices.bySpelling.has(value as string);
  return kind === "count" && (!Number.isInteger(value) || (least !== undefined && Number(value) < least));
}
