/** Walks a rule set to find what reads what. */

import { NOTICE_PARAMETERS } from "./format";
import type { Condition, FactDefinition, Guarantee, Rule, RuleSet, Test, ValueOption } from "./model";

export function testsIn(condition: Condition): Test[] {
  return condition.form === "test" ? [condition] : condition.parts.flatMap(testsIn);
}

export function factsReadBy(condition: Condition): FactDefinition[] {
  return testsIn(condition).flatMap(({ left, right, notice }) => (notice ? [left, right, notice] : [left, right]));
}

/** What a rule's condition and its event read. */
export function factsReadByRule({ when, assignments }: Rule): FactDefinition[] {
  return [...factsReadBy(when), ...assignments.map(({ source }) => source)];
}

/** Each named condition that this one uses, however deep, with its name. */
export function namedConditionsIn(condition: Condition): [name: string, Condition][] {
  if (condition.form === "test") return [];
  const name = condition.json.condition;
  const [named] = condition.parts;
  const inner = condition.parts.flatMap(namedConditionsIn);
  return name !== undefined && named ? [[name, named], ...inner] : inner;
}

/** The given facts and all that they rest on. */
export function withInputs(facts: Iterable<FactDefinition>): Set<FactDefinition> {
  const all = new Set(facts);
  // A loop over a Set also visits what is added during the loop.
  for (const fact of all) {
    for (const input of fact.inputs) all.add(input);
  }
  return all;
}

/** Each constant that a literal or a parameter can be. Any other fact has none. */
export function possibleConstants(fact: FactDefinition): FactDefinition[] {
  if (fact.values) return fact.values.map(({ value }) => value);
  return fact.constant === undefined ? [] : [fact];
}

/** All that a result can rest on. The other facts serve only explanations and guarantees. */
export function factsForResult({ rules, warnings, results }: RuleSet): Set<FactDefinition> {
  return withInputs([...[...rules, ...warnings].flatMap(factsReadByRule), ...results.map(({ fact }) => fact)]);
}

/** The conditions that choose a fact's value: those of its cases, or of a parameter's values. */
export function conditionsOfFact({ cases = [], values = [], noticeOptions }: FactDefinition): Condition[] {
  const noticeValues = noticeOptions
    ? NOTICE_PARAMETERS.flatMap((name): ValueOption<unknown>[] => [...noticeOptions[name]])
    : [];
  return [...cases, ...values, ...noticeValues].flatMap(({ when }) => when ?? []);
}

/** The condition of each rule and each warning, and those that choose a fact's value. */
export function allConditions({ rules, warnings, facts }: RuleSet): Condition[] {
  return [...[...rules, ...warnings].map(({ when }) => when), ...facts.flatMap(conditionsOfFact)];
}

export function conditionsOfGuarantee({ when, require, exemptions }: Guarantee): Condition[] {
  return [...(when ? [when] : []), require, ...exemptions.map((exemption) => exemption.when)];
}
