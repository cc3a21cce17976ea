/** Values as people read them, in explanations and in the Rulebook. */

import type { Day } from "../calendar/days";
import { formatDay, formatMonth, HIGH_DATE } from "../calendar/days";
import { joinWords, withCommas } from "../support/text";
import type { FactDefinition, FactValues, Value, ValueType } from "./model";
import { readFact } from "./model";

export function formatValue(type: ValueType, value: Value | undefined): string {
  if (value === null || value === undefined || (type.kind === "date" && value === HIGH_DATE)) return "blank";
  if (Array.isArray(value)) return joinWords(value.map((item) => formatValue(type, item))) || "nothing";
  switch (type.kind) {
    case "date":
      return type.month ? formatMonth(value as Day) : formatDay(value as Day);
    case "boolean":
      return value ? "yes" : "no";
    case "money":
      return formatDollars(Number(value));
    default:
      return String(value);
  }
}

export function formatDollars(amount: number): string {
  const digits = withCommas(Math.abs(amount).toFixed(2)).replace(/\.00$/, "");
  return `${amount < 0 ? "-" : ""}$${digits}`;
}

export const formatFact = (fact: FactDefinition, facts: FactValues): string =>
  formatValue(fact.type, readFact(facts, fact));

/** Whether a date fact is always the 1st of a month, so that its words can speak of the month itself. */
export function standsForMonth({ type, functionName, cases, otherwise }: FactDefinition): boolean {
  if (!cases) return type.month === true || functionName === "startOfMonth" || functionName === "firstMonthWithNotice";
  return [...cases.map(({ use }) => use), ...(otherwise ? [otherwise] : [])].every(standsForMonth);
}

/** For example: "run date (February 10, 2020) and begin date (March 1, 2020)". */
export function formatFactsWithLabels(some: readonly FactDefinition[], facts: FactValues): string {
  return joinWords(some.map((fact) => `${fact.label} (${formatFact(fact, facts)})`));
}
