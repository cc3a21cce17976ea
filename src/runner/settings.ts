import { type Day, HIGH_DATE, isoDay, parseDay, parseMonth, todayInCalifornia } from "../calendar/days";
import { BUILT_IN } from "../ruleset/built-in";
import { ApplyDateError } from "../support/errors";
import { suggestion } from "../support/nearest";
import { isObject, quote } from "../support/text";
import { isBlank } from "./record";

/** A call's options, checked. */
export interface Settings {
  runDate: Day | null;
  benefitMonth: Day | null;
}

export const NO_SETTINGS: Settings = { runDate: null, benefitMonth: null };

/** The days that databases write for "no date". */
export const STAND_IN_DAYS = (BUILT_IN.fields.get("runDate")?.standIns ?? []).flatMap((text) => parseDay(text) ?? []);

/** The fields that these settings give, in place of each record's own. */
export function suppliedFields(settings: Settings): string[] {
  return Object.entries(settings).flatMap(([name, day]) => (day === null ? [] : [name]));
}

/** A misspelt option would be ignored and change every answer, so it is refused. */
export function checkOptions(options: unknown, known: string[]): Record<string, unknown> {
  if (options === undefined || options === null) return {};
  if (!isObject(options)) throw new ApplyDateError("usage", `Options must be an object with ${known.join(" or ")}.`);
  const unknownKey = Object.keys(options).find((key) => !known.includes(key));
  if (unknownKey === undefined) return options;
  throw new ApplyDateError("usage", `There is no option ${quote(unknownKey)} here. ${suggestion(unknownKey, known)}`);
}

export function parseSettings(options: unknown, known = ["runDate", "benefitMonth"]): Settings {
  const { runDate, benefitMonth } = checkOptions(options, known);
  return {
    runDate:
      runDate === "today"
        ? todayInCalifornia()
        : parseDayOption(runDate, "run date", parseDay, 'YYYY-MM-DD or "today"'),
    benefitMonth: parseDayOption(benefitMonth, "benefit month", parseMonth, "YYYY-MM"),
  };
}

/** An option that is true or false. */
export function parseFlag(name: string, value: unknown, otherwise: boolean): boolean {
  if (value === undefined || value === null) return otherwise;
  if (typeof value === "boolean") return value;
  throw new ApplyDateError("usage", `The option ${name} cannot be ${quote(value)}. Give true or false.`);
}

function parseDayOption(value: unknown, what: string, parse: (text: string) => Day | null, form: string): Day | null {
  if (isBlank(value)) return null;
  const day = typeof value === "string" ? parse(value) : null;
  if (STAND_IN_DAYS.some((each) => isoDay(each) === value)) {
    throw new ApplyDateError("usage", `The ${what} cannot be ${quote(value)}, a database's stand-in for no date.`);
  }
  if (day !== null && day !== HIGH_DATE) return day;
  throw new ApplyDateError("usage", `The ${what} cannot be ${quote(value)}. Write it as ${form}.`);
}
