/** Values and tests in words. They are made from the test itself, so no edit can leave them saying something else. */
import { type Day, formatDay, formatMonth, HIGH_DATE } from "../calendar/days";
import type { Notice } from "../calendar/notice";
import { canonical } from "../ruleset/choices";
import type { OperatorName } from "../ruleset/format";
import {
  type Condition,
  type FactDefinition,
  type FactValues,
  readFact,
  type Test,
  type Value,
  type ValueType,
} from "../ruleset/model";
import { joinWords, withCommas } from "../support/text";

/** What is so when the test holds, and when it fails though neither side is blank. */
const WORDS: Record<Exclude<OperatorName, "isGiven">, [holds: string, fails: string]> = {
  equal: ["is", "is not"],
  notEqual: ["is not", "is"],
  in: ["is one of", "is none of"],
  notIn: ["is none of", "is one of"],
  lessThan: ["is below", "is not below"],
  lessThanInclusive: ["is at or below", "is above"],
  greaterThan: ["is above", "is not above"],
  greaterThanInclusive: ["is at or above", "is below"],
  before: ["is before", "is not before"],
  onOrBefore: ["is on or before", "is after"],
  after: ["is after", "is not after"],
  onOrAfter: ["is on or after", "is before"],
  givesTimelyNoticeFor: ["is by the deadline", "is after the deadline"],
};

export function formatValue(type: ValueType, value: Value | undefined): string {
  if (value === null || value === undefined || (type.kind === "date" && value === HIGH_DATE)) return "blank";
  if (Array.isArray(value)) return joinWords(value.map((item) => formatValue(type, item))) || "nothing";
  if (type.kind === "date") return type.month ? formatMonth(value as Day) : formatDay(value as Day);
  if (type.kind === "boolean") return value ? "yes" : "no";
  if (type.kind !== "money") return String(value);
  const dollars = withCommas(Math.abs(Number(value)).toFixed(2)).replace(/\.00$/, "");
  return `${Number(value) < 0 ? "-" : ""}$${dollars}`;
}

export const formatFact = (fact: FactDefinition, facts: FactValues): string =>
  formatValue(fact.type, readFact(facts, fact));

/** Inside a test a month is its 1st, and high date is no blank. */
function operandWords(type: ValueType, value: Value): string {
  if (type.kind === "date" && value === HIGH_DATE) return "high date";
  return formatValue({ kind: type.kind }, canonical(value, type.choices));
}

function verb({ operator, right }: Test, holds: boolean, value: Value | undefined): string {
  const words = operator === "isGiven" ? "is" : WORDS[operator][holds ? 0 : 1];
  if (right.origin !== "literal" && (operator === "equal" || operator === "notEqual")) return `${words} the same as`;
  return Array.isArray(value) && value.length === 1 ? words.replace(" one of", "").replace("none of", "not") : words;
}

/** What is true of one record, whether or not that meets the test: "$2,960 is at or above $2,960". */
export function leafWords(test: Test, facts: FactValues, notice: Notice): string {
  const { left, operator, right } = test;
  const [a, b] = [readFact(facts, left), readFact(facts, right)];
  const own = operandWords(left.type, a);
  const isFlag = left.type.kind === "boolean" && (operator === "isGiven" || right.origin === "literal");
  if (a === null) return `${left.label} is blank`;
  if (isFlag) return `${left.label}: ${own}`;
  if (operator === "isGiven") return `${left.label}: ${own}`;
  const byDeadline = operator === "givesTimelyNoticeFor";
  if (b === null || (byDeadline && b === HIGH_DATE)) return `${right.label} is blank`;
  const words = verb(test, test.compare(a, b), b);
  if (byDeadline) return `${own} ${words}, ${formatDay(notice.deadlineFor(b as Day))}`;
  const other = operandWords(left.type, b);
  if (words === "is" && right.origin === "literal") return `${left.label} is ${own}`;
  // An amount, a date or a name of several words says by itself what it is. A code does not.
  const isPlain = left.type.kind === "money" || own.includes(" ");
  return `${isPlain ? "" : `${left.label} `}${own} ${words} ${other}`;
}

/** Each part's words, joined as the group joins them. */
export function joined(condition: Condition, wordsOf: (part: Condition) => string): string {
  const parts = condition.form === "leaf" ? [] : condition.parts.map(wordsOf);
  const bracketed = (words: string): string => (/ (AND|OR) /.test(words) ? `(${words})` : words);
  if (condition.form === "not") return `NOT ${bracketed(parts[0] ?? "")}`;
  return parts.length === 1 ? parts.join() : parts.map(bracketed).join(condition.form === "any" ? " OR " : " AND ");
}

/** A condition's tests, for no record in particular: "new amount is above previous amount". */
export function testWords(condition: Condition): string {
  if (condition.form !== "leaf") return joined(condition, testWords);
  const { left, operator, right } = condition;
  if (operator === "isGiven" && right.origin === "literal")
    return `${left.label} is ${right.constant ? "given" : "blank"}`;
  if (operator === "isGiven") return `${left.label} is given just when ${right.label}`;
  const other = right.origin === "literal" ? operandWords(left.type, right.constant ?? null) : right.label;
  const words = verb(condition, true, right.origin === "literal" ? right.constant : undefined);
  return `${left.label} ${words}${operator === "givesTimelyNoticeFor" ? " for the month of" : ""} ${other}`;
}
