/** A condition in its own words, with one record's values. For people to read: it decides nothing. */
import { type Day, HIGH_DATE, spokenDay } from "../calendar/days";
import type { Notice } from "../calendar/notice";
import { type Condition, type Facts, type Leaf, leavesOf, valueIn } from "../ruleset/model";
import type { Criterion } from "../runner/types";
import { joined, leafWords, spokenFact } from "./words";

export function holds(condition: Condition, facts: Facts): boolean {
  if (condition.form === "leaf") return condition.test(valueIn(facts, condition.left), valueIn(facts, condition.right));
  if (condition.form === "any") return condition.parts.some((part) => holds(part, facts));
  return condition.parts.every((part) => holds(part, facts)) !== (condition.form === "not");
}

/** The sentence that the analyst wrote. */
export const sentenceOf = (condition: Condition): string => condition.json.name ?? joined(condition, sentenceOf);

/** The things that must each be true, down to the first level that has a name. */
export function requirementsOf(condition: Condition): Condition[] {
  const opens = condition.json.name === undefined && (condition.form === "all" || condition.form === "condition");
  return opens ? condition.parts.flatMap(requirementsOf) : [condition];
}

/** The tests that settled a condition: those of the parts that came out as the whole did. */
function settling(condition: Condition, facts: Facts): Leaf[] {
  if (condition.form === "leaf") return [condition];
  const outcome = holds(condition, facts) !== (condition.form === "not");
  return condition.parts.filter((part) => holds(part, facts) === outcome).flatMap((part) => settling(part, facts));
}

function valuesOf({ left, operator, right }: Leaf, facts: Facts, notice: Notice): string[] {
  // A yes, a no or a blank under isGiven would only repeat the sentence.
  if (left.type.kind === "boolean" || (operator === "isGiven" && valueIn(facts, left) === null)) return [];
  const values = [left, right]
    .filter((fact) => fact.origin !== "literal")
    .map((fact) => `${fact.label} ${spokenFact(fact, facts)}`);
  const month = valueIn(facts, right);
  if (operator !== "givesTimelyNoticeFor" || month === null || month === HIGH_DATE) return values;
  return [...values.slice(0, 1), `deadline ${spokenDay(notice.deadlineFor(month as Day))}`];
}

export function criteriaOf(condition: Condition, facts: Facts, notice: Notice): Criterion[] {
  return requirementsOf(condition).map((part) => ({
    text: sentenceOf(part),
    met: holds(part, facts),
    values: [...new Set(leavesOf(part).flatMap((leaf) => valuesOf(leaf, facts, notice)))],
    test: [...new Set(settling(part, facts).map((leaf) => leafWords(leaf, facts, notice)))].join("; "),
  }));
}

export const criterionText = ({ text, test }: Criterion): string => `${text} (${test}).`;
