/** Date arithmetic. A blank input or high date gives a blank. */

import type { Day } from "../../calendar/days";
import { endOfMonth, HIGH_DATE, monthsBetween, startOfMonth } from "../../calendar/days";
import { assertDefined } from "../../support/assert";
import { pluralize, withCommas } from "../../support/text";
import type { Edit } from "../edits";
import { changeKeys } from "../edits";
import type { OperandJson } from "../format";
import { formatFactsWithLabels, standsForMonth } from "../format-value";
import type { FactDefinition, FactValues, Value } from "../model";
import { readFact } from "../model";
import type { JsonLocation } from "../parse/locations";
import type { Scope } from "../resolve/scope";
import { DATE, factOfType, NUMBER } from "../resolve/types";
import { factNameSchema, objectSchema, operandSchema, pairSchema } from "../schema/parts";
import type { FactFunction, Formula } from "./function";
import { checkFixedNumber, explainFromInputs, resolveListOf } from "./function";

const MAX_COUNT = 1200;

/** A date worked out from another, and perhaps from a second fact such as a count of days. */
export function dateFormula<Second>(
  date: FactDefinition,
  second: FactDefinition | undefined,
  shift: (day: Day, second: Second) => Day,
): Formula {
  function compute(facts: FactValues): Value {
    const day = readFact(facts, date);
    const secondValue = second && readFact(facts, second);
    if (day === null || day === HIGH_DATE || secondValue === null) return null;
    return shift(day as Day, secondValue as Second);
  }
  return { type: DATE, inputs: second ? [date, second] : [date], compute };
}

/** A count of days or months. */
export function resolveCount(json: OperandJson, at: JsonLocation, scope: Scope): FactDefinition {
  const fact = scope.operand(json, at);
  checkFixedNumber(fact, at, scope, {
    fits: (value) => Number.isInteger(value) && Math.abs(value) <= MAX_COUNT,
    purpose: "count days or months",
    words: `a whole number up to ${withCommas(MAX_COUNT)}`,
  });
  return fact;
}

/** For example: "10 days after", or "2 months before". The count is the fact's second input. */
export function describeOffset(fact: FactDefinition, unit: string): string {
  const count = assertDefined(fact.inputs[1]);
  if (count.values) return `${count.label} ${unit}s after`;
  const number = Number(count.constant);
  const parameter = count.origin === "parameter" ? ` (${count.label})` : "";
  return `${pluralize(Math.abs(number), unit)}${parameter} ${number < 0 ? "before" : "after"}`;
}

/** "The month of the run date", but only "the Submit Month". The date is the fact's first input. */
export function describeMonthOf(dateWords: string | undefined, { inputs }: FactDefinition): string {
  const date = assertDefined(inputs[0]);
  const namesMonth = standsForMonth(date) && /month/i.test(date.label);
  return namesMonth ? assertDefined(dateWords) : `the month of ${dateWords}`;
}

function describeShiftedMonth(dateWords: string | undefined, fact: FactDefinition): string {
  const { origin, constant } = assertDefined(fact.inputs[1]);
  if (origin === "literal" && constant === 0) return describeMonthOf(dateWords, fact);
  if (origin === "literal" && constant === 1) return `the month after ${dateWords}`;
  if (origin === "literal" && constant === -1) return `the month before ${dateWords}`;
  return `the month that is ${describeOffset(fact, "month")} ${dateWords}`;
}

/** A count that is written out, one too low and one too high. A parameter has mutants of its own. */
export function offByOne(args: object, key: string, count: OperandJson, unit: string): Edit[] {
  if (typeof count !== "number") return [];
  return [
    changeKeys(`make it a ${unit} earlier`, args, { [key]: count - 1 }),
    changeKeys(`make it a ${unit} later`, args, { [key]: count + 1 }),
  ];
}

function edgeOfMonth(
  dayName: string,
  edge: (day: Day, plusMonths: number) => Day,
): FactFunction<{ of: string; plusMonths?: OperandJson }> {
  const keys = { of: factNameSchema("A date."), plusMonths: operandSchema("Months to move by. Negative is earlier.") };
  return {
    schema: objectSchema(`The ${dayName} of a date's month.`, keys, ["of"]),
    resolve(args, _at, scope) {
      const date = factOfType(DATE, args.of, [args, "of"], scope);
      return dateFormula(date, resolveCount(args.plusMonths ?? 0, [args, "plusMonths"], scope), edge);
    },
    describe: ([date], fact) => `the ${dayName} of ${describeShiftedMonth(date, fact)}`,
    explain: explainFromInputs,
    mutants: (args) => offByOne(args, "plusMonths", args.plusMonths ?? 0, "month"),
  };
}

const addDays: FactFunction<{ to: string; days: OperandJson }> = {
  schema: objectSchema(
    "A date moved by days.",
    { to: factNameSchema("A date."), days: operandSchema("Days to add.") },
    ["to", "days"],
  ),
  resolve(args, _at, scope) {
    const date = factOfType(DATE, args.to, [args, "to"], scope);
    return dateFormula(date, resolveCount(args.days, [args, "days"], scope), (day, days: number) => day + days);
  },
  describe: ([date], fact) => `${describeOffset(fact, "day")} ${date}`,
  explain: explainFromInputs,
  mutants: (args) => offByOne(args, "days", args.days, "day"),
};

/** The second date less the first. It is negative if the second is earlier. */
function countBetween(unit: string, count: (from: Day, to: Day) => number): FactFunction<string[]> {
  return {
    schema: pairSchema(`The ${unit} from the first date to the second.`, factNameSchema("A date.")),
    resolve(names, _at, scope) {
      const { inputs } = resolveListOf(DATE, names, scope);
      const [first, second] = inputs as [FactDefinition, FactDefinition];
      function compute(facts: FactValues): Value {
        const from = readFact(facts, first);
        const to = readFact(facts, second);
        if (from === null || from === HIGH_DATE || to === null || to === HIGH_DATE) return null;
        return count(from as Day, to as Day);
      }
      return { type: NUMBER, inputs, compute };
    },
    describe: ([from, to]) => `the ${unit} from ${from} to ${to}`,
    explain({ inputs }, facts) {
      const [from, to] = inputs.map((input) => formatFactsWithLabels([input], facts));
      return `, the ${unit} from the ${from} to the ${to}.`;
    },
    mutants: (names) => [{ description: "swap the two dates", replacements: [[names, names.toReversed()]] }],
  };
}

export const DATE_FUNCTIONS = {
  startOfMonth: edgeOfMonth("1st", startOfMonth),
  endOfMonth: edgeOfMonth("last day", endOfMonth),
  addDays,
  daysBetween: countBetween("days", (from, to) => to - from),
  monthsBetween: countBetween("calendar months", monthsBetween),
};
