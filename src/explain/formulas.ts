/** Facts and outcomes in words, for no record in particular. */

import { canonical } from "../ruleset/choices";
import { formatValue } from "../ruleset/format-value";
import { functionOf } from "../ruleset/functions/all";
import type { FactDefinition, Outcome } from "../ruleset/model";
import { capitalize } from "../support/text";

// How many levels of a formula an outcome spells out, before it falls back on labels.
const OUTCOME_DEPTH = 2;

/** A literal's value, read as the type of `target`; or another fact's label. */
export function describeOperand(fact: FactDefinition, target = fact): string {
  if (fact.origin === "literal") return formatValue(target.type, canonical(fact.constant, target.type.choices));
  return fact.origin === "parameter" ? fact.label : `the ${fact.label}`;
}

/** A fact's formula, with the formulas of its inputs down to `depth` levels. */
export function describeFormula(fact: FactDefinition, depth: number, target = fact): string {
  const factFunction = functionOf(fact);
  if (!factFunction) return describeOperand(fact, target);
  const inputs = fact.inputs.map((input) =>
    input.functionName && depth > 0 ? `(${describeFormula(input, depth - 1)})` : describeOperand(input),
  );
  return factFunction.describe(inputs, fact);
}

/** One line for each thing that a rule's event sets. */
export function describeEvent({ assignments, rejection }: Outcome): string[] {
  if (rejection) return [`The record is an error: ${rejection.message}`];
  return assignments.map(({ target, source }) => {
    const value = source.cases ? `the fact "${source.label}"` : describeFormula(source, OUTCOME_DEPTH, target);
    return `${capitalize(target.label)}: ${value}`;
  });
}
