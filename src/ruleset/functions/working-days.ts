/** Dates that skip Saturdays, Sundays and an optional list of holidays. */

import type { Day } from "../../calendar/days";
import { addWorkingDays, formatDay, HIGH_DATE, nearestWorkingDay, parseDay } from "../../calendar/days";
import { memoByObject } from "../../support/memoize";
import { asText, joinWords, pluralize } from "../../support/text";
import type { Edit } from "../edits";
import { changeKeys } from "../edits";
import type { OperandJson } from "../format";
import { formatFactsWithLabels } from "../format-value";
import type { FactDefinition, FactValues, Value } from "../model";
import { readFact } from "../model";
import { readParameterValues } from "../resolve/parameter-values";
import type { Scope } from "../resolve/scope";
import { DATE, factOfType, readDay } from "../resolve/types";
import { factNameSchema, objectSchema, operandSchema } from "../schema/parts";
import { dateFormula, describeOffset, offByOne, resolveCount } from "./dates";
import type { FactFunction } from "./function";
import { explainFromInputs } from "./function";

type HolidayList = readonly (string | number)[];

/** A list parameter keeps its dates as text. */
export const parseHolidays = memoByObject(
  (list: HolidayList): ReadonlySet<Day> => new Set(list.flatMap((date) => parseDay(asText(date)) ?? [])),
);

export const NO_HOLIDAYS: HolidayList = [];

/** The list parameter that `holidays` names, if any. Each item of each of its values must be a date. */
function resolveHolidays(args: { holidays?: string }, scope: Scope): FactDefinition | undefined {
  if (args.holidays === undefined) return undefined;
  for (const { value: list } of readParameterValues(args.holidays, scope.definition, scope.faults)) {
    if (!Array.isArray(list)) continue;
    for (const [index, date] of list.entries()) readDay(asText(date), [list, index], scope.faults);
  }
  return factOfType({ kind: "list" }, args.holidays, [args, "holidays"], scope);
}

const HOLIDAYS_SCHEMA = factNameSchema("A parameter that lists more days to skip.");

const leavingOut = (holidays: string | undefined): string => (holidays ? `, leaving out ${holidays}` : "");

const dropHolidays = (args: { holidays?: string }): Edit[] =>
  args.holidays ? [changeKeys("drop the holidays", args, { holidays: undefined })] : [];

const addWorkingDaysFunction: FactFunction<{ to: string; days: OperandJson; holidays?: string }> = {
  schema: objectSchema(
    "A date moved by working days. The date itself is not counted.",
    {
      to: factNameSchema("A date."),
      days: operandSchema("Working days to add. Negative is earlier."),
      holidays: HOLIDAYS_SCHEMA,
    },
    ["to", "days"],
  ),
  resolve(args, _at, scope) {
    const date = factOfType(DATE, args.to, [args, "to"], scope);
    const count = resolveCount(args.days, [args, "days"], scope);
    const holidays = resolveHolidays(args, scope);
    function compute(facts: FactValues): Value {
      const day = readFact(facts, date);
      const days = readFact(facts, count);
      const list = holidays ? readFact(facts, holidays) : NO_HOLIDAYS;
      if (day === null || day === HIGH_DATE || days === null || list === null) return null;
      return addWorkingDays(day as Day, days as number, parseHolidays(list as HolidayList));
    }
    return { type: DATE, inputs: holidays ? [date, count, holidays] : [date, count], compute };
  },
  describe: ([date, _count, holidays], fact) => `${describeOffset(fact, "working day")} ${date}${leavingOut(holidays)}`,
  explain(fact, facts) {
    const [date, count, holidays] = fact.inputs as [FactDefinition, FactDefinition, FactDefinition?];
    const from = readFact(facts, date) as Day;
    const to = readFact(facts, fact) as Day;
    const days = readFact(facts, count) as number;
    const closed = parseHolidays(holidays ? (readFact(facts, holidays) as HolidayList) : NO_HOLIDAYS);
    const skipped = [...closed].filter((day) => day > Math.min(from, to) && day < Math.max(from, to)).map(formatDay);
    const span = `${pluralize(Math.abs(days), "working day")} ${days < 0 ? "before" : "after"}`;
    return `, ${span} the ${formatFactsWithLabels([date], facts)}${leavingOut(joinWords(skipped))}.`;
  },
  mutants: (args) => [...offByOne(args, "days", args.days, "working day"), ...dropHolidays(args)],
};

function nearestWorkingDayFunction(
  direction: 1 | -1,
  description: string,
  words: string,
): FactFunction<{ of: string; holidays?: string }> {
  const keys = { of: factNameSchema("A date."), holidays: HOLIDAYS_SCHEMA };
  return {
    schema: objectSchema(description, keys, ["of"]),
    resolve(args, _at, scope) {
      const holidays = resolveHolidays(args, scope);
      const date = factOfType(DATE, args.of, [args, "of"], scope);
      return dateFormula(date, holidays, (day, list: HolidayList = NO_HOLIDAYS) =>
        nearestWorkingDay(day, direction, parseHolidays(list)),
      );
    },
    describe: ([date, holidays]) => `${words} ${date}${leavingOut(holidays)}`,
    explain: explainFromInputs,
    mutants: dropHolidays,
  };
}

export const WORKING_DAY_FUNCTIONS = {
  workingDayOnOrAfter: nearestWorkingDayFunction(
    1,
    "The date, or the next day that is no Saturday, Sunday or holiday.",
    "the first working day on or after",
  ),
  workingDayOnOrBefore: nearestWorkingDayFunction(
    -1,
    "The date, or the last day before it that is no Saturday, Sunday or holiday.",
    "the last working day on or before",
  ),
  addWorkingDays: addWorkingDaysFunction,
};
