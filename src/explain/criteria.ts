/** A condition in its own words, with one record's values. For people to read: it decides nothing. */
import { type Day, formatDay, HIGH_DATE } from "../calendar/days";
import type { Notice } from "../calendar/notice";
import { type Condition, type FactValues, readFact, type Test, testsIn } from "../ruleset/model";
import type { Criterion } from "../runner/types";
import { formatFact, joined, leafWords } from "./words";

export function holds(condition: Condition, facts: FactValues): boolean {
  if (condition.form === "leaf")
    return condition.compare(readFact(facts, condition.left), readFact(facts, condition.right));
  if (condition.form === "any") return condition.parts.some((part) => holds(part, facts));
  return condition.parts.every((part) => holds(part, facts)) !== (condition.form === "not");
}

/** The sentence that the analyst wrote. */
export const conditionText = (condition: Condition): string => condition.json.name ?? joined(condition, conditionText);

/** The things that must each be true, down to the first level that has a name. */
export function requirementsOf(condition: Condition): Condition[] {
  const opens = condition.json.name === undefined && (condition.form === "all" || condition.form === "condition");
  return opens ? condition.parts.flatMap(requirementsOf) : [condition];
}

/** The tests that settled a condition: those of the parts that came out as the whole did. */
function settling(condition: Condition, facts: FactValues): Test[] {
  if (condition.form === "leaf") return [condition];
  const outcome = holds(condition, facts) !== (condition.form === "not");
  return condition.parts.filter((part) => holds(part, facts) === outcome).flatMap((part) => settling(part, facts));
}

function valuesOf({ left, operator, right }: Test, facts: FactValues, notice: Notice): string[] {
  // A yes, a no or a blank under isGiven would only repeat the sentence.
  if (left.type.kind === "boolean" || (operator === "isGiven" && readFact(facts, left) === null)) return [];
  const values = [left, right]
    .filter((fact) => fact.origin !== "literal")
    .map((fact) => `${fact.label} ${formatFact(fact, facts)}`);
  const month = readFact(facts, right);
  if (operator !== "givesTimelyNoticeFor" || month === null || month === HIGH_DATE) return values;
  return [...values.slice(0, 1), `deadline ${formatDay(notice.deadlineFor(month as Day))}`];
}

export function criteriaOf(condition: Condition, facts: FactValues, notice: Notice): Criterion[] {
  return requirementsOf(condition).map((part) => ({
    text: conditionText(part),
    met: holds(part, facts),
    values: [...new Set(testsIn(part).flatMap((test) => valuesOf(test, facts, notice)))],
    test: [...new Set(settling(part, facts).map((test) => leafWords(test, facts, notice)))].join("; "),
  }));
}

export const criterionText = ({ text, test }: Criterion): string => `${text} (${test}).`;
