/** Whether a condition holds for one record. Cases, guarantees, explanations and the cache all ask here. */
import type { Case, Condition, FactValues, Test } from "./model";
import { readFact } from "./model";

/** `test.compare` comes from `createCompare`, which also decides the tests inside json-rules-engine. */
export function passes(test: Test, facts: FactValues): boolean {
  return test.compare(readFact(facts, test.left), readFact(facts, test.right), test.notice);
}

export function holds(condition: Condition, facts: FactValues): boolean {
  if (condition.form === "test") return passes(condition, facts);
  const { form, parts } = condition;
  if (form === "any") return anyHolds(parts, facts);
  return form === "not" ? !allHold(parts, facts) : allHold(parts, facts);
}

export function firstFittingCase(cases: readonly Case[], facts: FactValues): Case | undefined {
  for (const each of cases) {
    if (holds(each.when, facts)) return each;
  }
  return undefined;
}

// These are loops because `some` and `every` would make a closure for each condition of each record.
function anyHolds(parts: readonly Condition[], facts: FactValues): boolean {
  for (const part of parts) {
    if (holds(part, facts)) return true;
  }
  return false;
}

function allHold(parts: readonly Condition[], facts: FactValues): boolean {
  for (const part of parts) {
    if (!holds(part, facts)) return false;
  }
  return true;
}
