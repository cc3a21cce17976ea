/** The operators, with the types that each takes. They replace the engine's own, for which `5 > null` is true. */
import { HIGH_DATE } from "../calendar/days";
import type { Notice } from "../calendar/notice";
import { respelt } from "./choices";
import type { OperatorName } from "./format";
import type { Fact, Test, Type } from "./model";

interface Operator {
  description: string;
  /** The kinds of fact that it tests. Absent: any. */
  takes?: readonly Type["kind"][];
  /** What `value` must be. Absent: of the fact's own type. */
  value?: "list" | "boolean";
  /** The operator that differs from this one only on the boundary. */
  twin?: OperatorName;
  test(notice: Notice): Test;
}

const equal: Test = (a, b) => a !== null && a === b;
const isIn: Test = (a, list) => list !== null && (list as unknown[]).some((item) => item === a);
const less: Test = (a, b) => a !== null && b !== null && a < b;
const lessOrSame: Test = (a, b) => a !== null && b !== null && a <= b;
const more: Test = (a, b) => a !== null && b !== null && a > b;
const moreOrSame: Test = (a, b) => a !== null && b !== null && a >= b;

const SINGLE: Operator["takes"] = ["date", "money", "number", "boolean", "text"];
const LISTABLE: Operator["takes"] = ["text", "number"];

function forDates(description: string, test: Test): Operator {
  return { description, takes: ["date"], test: () => test };
}

function forNumbers(description: string, test: Test, twin: OperatorName): Operator {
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

export type Operand = Pick<Fact, "type" | "constant">;

/** An operator's test for these operands. Each side's spellings stand for its values on the other. */
export function testOf(name: OperatorName, left: Operand, right: Operand, notice: Notice): Test {
  const test = OPERATORS[name].test(notice);
  if (left.type.kind !== "text") return test;
  if (right.constant === undefined) {
    return (a, b) => test(respelt(a, right.type.choices), respelt(b, left.type.choices));
  }
  const value = respelt(right.constant, left.type.choices);
  return String(value) === String(right.constant) ? test : (a) => test(a, value);
}
