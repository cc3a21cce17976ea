/** Whether a condition holds for one record. Cases, guarantees, explanations and the cache all ask here. */

import type { Day } from "../calendar/days";
import type { Notice } from "../calendar/notice";
import type { Case, Condition, FactDefinition, FactValues, Test, ValueOption } from "./model";
import { readFact, readNotice } from "./model";

/** `test.compare` comes from `createCompare`, which also decides the tests inside json-rules-engine. */
export function passes(test: Test, facts: FactValues): boolean {
  return test.compare(readFact(facts, test.left), readFact(facts, test.right), noticeOfTest(test, facts));
}

/** Only an operator that counts notice is given it, and only such an operator reads it. */
export function noticeOfTest({ notice }: Test, facts: FactValues): Notice {
  return (notice && readNotice(facts, notice)) as Notice;
}

/** Of a parameter's values, the last that fits this record. */
export function valueThatHolds(
  { values = [], on }: Pick<FactDefinition, "values" | "on">,
  facts: FactValues,
): ValueOption<FactDefinition> | undefined {
  const day = on ? (readFact(facts, on) as Day | null) : null;
  return values.findLast((value) => valueFits(value, day, facts));
}

/** `day` is the date that the parameter's values are held against. */
export function valueFits(
  { from, needsDate, when }: ValueOption<unknown> & { needsDate?: boolean },
  day: Day | null,
  facts: FactValues,
): boolean {
  if (needsDate && (day === null || day < from)) return false;
  return !when || holds(when, facts);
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
