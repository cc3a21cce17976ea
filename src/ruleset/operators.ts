/** The operators, with the types that each takes. They replace the engine's own, for which `5 > null` is true. */
import { HIGH_DATE } from "../calendar/days";
import type { Notice } from "../calendar/notice";
import { canonical } from "./choices";
import type { OperatorName } from "./format";
import type { Compare, FactDefinition, ValueType } from "./model";

interface Operator {
  description: string;
  /** The kinds of fact that it tests. Absent: any. */
  takes?: readonly ValueType["kind"][];
  /** What `value` must be. Absent: of the fact's own type. */
  value?: "list" | "boolean";
  /** The operator that differs from this one only on the boundary. */
  twin?: OperatorName;
  test(notice: Notice): Compare;
}

const equal: Compare = (a, b) => a !== null && a === b;
const isIn: Compare = (a, list) => list !== null && (list as unknown[]).some((item) => item === a);
const less: Compare = (a, b) => a !== null && b !== null && a < b;
const lessOrSame: Compare = (a, b) => a !== null && b !== null && a <= b;
const more: Compare = (a, b) => a !== null && b !== null && a > b;
const moreOrSame: Compare = (a, b) => a !== null && b !== null && a >= b;

const SINGLE: Operator["takes"] = ["date", "money", "number", "boolean", "text"];
const LISTABLE: Operator["takes"] = ["text", "number"];

function forDates(description: string, test: Compare): Operator {
  return { description, takes: ["date"], test: () => test };
}

function forNumbers(description: string, test: Compare, twin: OperatorName): Operator {
  return { description, takes: ["money", "number"], twin, test: () => test };
}

export const OPERATORS: Record<OperatorName, Operator> = {
  equal: { description: "Is the same as the value.", takes: SINGLE, test: () => equal },
  notEqual: { description: "Is blank or another value.", takes: SINGLE, test: () => (a, b) => !equal(a, b) },
  in: { description: "Is one of the list.", takes: LISTABLE, value: "list", test: () => isIn },
  notIn: { description: "Is none of the list.", takes: LISTABLE, value: "list", test: () => (a, b) => !isIn(a, b) },
  isGiven: {
    description: "With true: is not blank. With false: is blank.",
    value: "boolean",
    test: () => (a, given) => (a !== null) === given,
  },
  lessThan: forNumbers("Is below the amount.", less, "lessThanInclusive"),
  lessThanInclusive: forNumbers("Is at or below the amount.", lessOrSame, "lessThan"),
  greaterThan: forNumbers("Is above the amount.", more, "greaterThanInclusive"),
  greaterThanInclusive: forNumbers("Is at or above the amount.", moreOrSame, "greaterThan"),
  before: forDates("Is an earlier day.", less),
  onOrBefore: forDates("Is the same or an earlier day.", lessOrSame),
  after: forDates("Is a later day.", more),
  onOrAfter: forDates("Is the same or a later day.", moreOrSame),
  givesTimelyNoticeFor: {
    description: "A notice mailed on this date is in time for the month of the value.",
    takes: ["date"],
    test: (notice) => (mailed, day) =>
      mailed !== null && day !== null && day !== HIGH_DATE && (mailed as number) <= notice.deadlineFor(day as number),
  },
};

export const OPERATOR_NAMES = Object.keys(OPERATORS) as OperatorName[];

export type Operand = Pick<FactDefinition, "type" | "constant">;

/** An operator's test for these operands. Each side's spellings stand for its values on the other. */
export function testOf(name: OperatorName, left: Operand, right: Operand, notice: Notice): Compare {
  const test = OPERATORS[name].test(notice);
  if (left.type.kind !== "text") return test;
  if (right.constant === undefined) {
    return (a, b) => test(canonical(a, right.type.choices), canonical(b, left.type.choices));
  }
  const value = canonical(right.constant, left.type.choices);
  return String(value) === String(right.constant) ? test : (a) => test(a, value);
}
