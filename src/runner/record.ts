import type { Field } from "../ruleset/model";
import { isObject, quote } from "../support/text";
import { matcherFor } from "./field-names";
import type { FieldError } from "./types";

/** A record on its way in, from an object or a file's row. */
export interface Entry {
  /** What it was read with. A file that two rule sets decide is read once, with the fields of both. */
  fields: readonly Field[];
  line: number;
  /** In the order of `fields`, so the id and the case id come first. Blank is null, and absent is undefined. */
  cells: unknown[];
  /** What was already found wrong in reading it. */
  errors: FieldError[] | undefined;
  /** The user's own columns, to copy into the result. */
  kept: unknown[] | undefined;
}

export const WHOLE_RECORD = "record";

export function blankEntry(fields: readonly Field[], line: number): Entry {
  return { fields, line, cells: new Array(fields.length), errors: undefined, kept: undefined };
}

export function addError(entry: Entry, field: string, message: string): Entry {
  entry.errors = [...(entry.errors ?? []), { field, message }];
  return entry;
}

export const nearMissMessage = (key: string, name: string): string =>
  `${quote(key)} is not a field, and ${name} is blank. Did you mean ${name}?`;

export const isBlank = (value: unknown): boolean => value === undefined || value === null || value === "";

/** The library's strict reading: exact keys only. */
export function entryOf(fields: readonly Field[], record: unknown, line = 1): Entry {
  const entry = blankEntry(fields, line);
  if (!isObject(record) || record instanceof Uint8Array) {
    const what = typeof record === "string" ? "text" : record instanceof Uint8Array ? "bytes" : quote(record);
    return addError(entry, WHOLE_RECORD, `A record must be an object of fields, and this is ${what}.`);
  }
  fields.forEach(({ name, kind }, slot) => {
    const value = record[name];
    const spaces = kind !== "id" && typeof value === "string" && value.trim() === "";
    if (!isBlank(value) && !spaces) entry.cells[slot] = value;
  });
  const matchField = matcherFor(fields);
  for (const key in record) {
    const match = matchField(key);
    if (!match || match.how === "exact" || !isBlank(entry.cells[match.slot]) || isBlank(record[key])) continue;
    // Another name for an id cannot change the answer. And a program has no --keep with which to claim a lookalike.
    if (match.how === "lookalike" || (match.how === "synonym" && match.field.kind === "id")) continue;
    addError(entry, match.field.name, nearMissMessage(key, match.field.name));
  }
  return entry;
}

/** The inverse of `entryOf`, without the blanks. */
export function recordOf({ fields, cells }: Entry): Record<string, unknown> {
  const record: Record<string, unknown> = {};
  for (const [slot, { name }] of fields.entries()) if (!isBlank(cells[slot])) record[name] = cells[slot];
  return record;
}
