/** Dates that skip Saturdays, Sundays and an optional list of holidays. */

import type { Day } from "../../calendar/days";
import { nearestWorkingDay, parseDay } from "../../calendar/days";
import { memoByObject } from "../../support/memo";
import { asText } from "../../support/text";
import { changeKeys } from "../edits";
import type { FactDefinition } from "../model";
import { readParameterValues } from "../resolve/dated-values";
import type { Scope } from "../resolve/scope";
import { DATE, factOfType, readDay } from "../resolve/types";
import { factNameSchema, objectSchema } from "../schema/parts";
import { dateFormula } from "./dates";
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

function nearestWorkingDayFunction(
  direction: 1 | -1,
  description: string,
  words: string,
): FactFunction<{ of: string; holidays?: string }> {
  const keys = { of: factNameSchema("A date."), holidays: factNameSchema("A parameter that lists more days to skip.") };
  return {
    schema: objectSchema(description, keys, ["of"]),
    resolve(args, _at, scope) {
      const holidays = resolveHolidays(args, scope);
      const date = factOfType(DATE, args.of, [args, "of"], scope);
      return dateFormula(date, holidays, (day, list: HolidayList = NO_HOLIDAYS) =>
        nearestWorkingDay(day, direction, parseHolidays(list)),
      );
    },
    describe: ([date, holidays]) => `${words} ${date}${holidays ? `, leaving out ${holidays}` : ""}`,
    explain: explainFromInputs,
    mutants: (args) => (args.holidays ? [changeKeys("drop the holidays", args, { holidays: undefined })] : []),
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
};
