import { type Day, HIGH_DATE, isoDay, isoMonth, monthsBetween, startOfMonth } from "../../calendar/days";
import { type Field, isDated, type Value } from "../../ruleset/model";
import type { InputRecord } from "../../runner/record";

/** A made-up record: a value for each of a rule set's fields, with dates as days. */
export type Sample = Value[];

export function sampleToRecord(fields: readonly Field[], sample: Sample): InputRecord {
  const cells = fields.map((field, slot) => {
    const value = sample[slot] ?? null;
    if (value === null || !isDated(field)) return value;
    // A month's cell may hold any day of the month, and one that is a stand-in must be written as it is.
    const day = value as Day;
    return field.kind === "month" && day === startOfMonth(day) ? isoMonth(day) : isoDay(day);
  });
  return { fields, line: 1, cells, errors: undefined, kept: undefined };
}

export function datesInSample(fields: readonly Field[], sample: Sample): Day[] {
  return sample.filter(
    (value, slot) => value !== null && value !== HIGH_DATE && isDated(fields[slot] as Field),
  ) as Day[];
}

/** The same record with all its dates shifted, so that `from` falls on `to`. */
export function shiftSample(fields: readonly Field[], sample: Sample, from: Day, to: Day): Sample {
  return sample.map((value, slot) => {
    const { kind } = fields[slot] as Field;
    if (value === null || value === HIGH_DATE || (kind !== "date" && kind !== "month")) return value;
    return kind === "month" ? startOfMonth(value as Day, monthsBetween(from, to)) : (value as Day) + to - from;
  });
}
