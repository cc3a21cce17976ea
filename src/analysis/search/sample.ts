import { type Day, isoDay, isoMonth } from "../../calendar/days";
import { RECORD_FIELDS } from "../../ruleset/fields";
import type { Value } from "../../ruleset/model";
import type { Entry } from "../../runner/entry";

/** A made-up record: a value for each of `RECORD_FIELDS`, with dates as days. */
export type Sample = Value[];

export function entryFor(sample: Sample): Entry {
  const cells = RECORD_FIELDS.map(({ kind }, slot) => {
    const value = sample[slot] ?? null;
    if (value === null || (kind !== "date" && kind !== "month")) return value;
    return kind === "date" ? isoDay(value as Day) : isoMonth(value as Day);
  });
  return { line: 1, cells, errors: undefined, kept: undefined };
}
