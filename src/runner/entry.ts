import { RECORD_FIELDS } from "../ruleset/fields";
import { isObject, quote } from "../support/text";
import { matchField } from "./field-names";
import type { FieldError } from "./types";

/** A record on its way in, from an object or a file's row. */
export interface Entry {
  line: number;
  /** In the order of `RECORD_FIELDS`. Blank is null. */
  cells: unknown[];
  /** What was already found wrong in reading it. */
  errors: FieldError[] | undefined;
  /** The user's own columns, to copy into the result. */
  kept: unknown[] | undefined;
}

export const WHOLE_RECORD = "record";

const BLANK_CELLS: unknown[] = RECORD_FIELDS.map(() => null);

export function blankEntry(line: number): Entry {
  return { line, cells: BLANK_CELLS.slice(), errors: undefined, kept: undefined };
}

export function addError(entry: Entry, field: string, message: string): Entry {
  entry.errors = [...(entry.errors ?? []), { field, message }];
  return entry;
}

export function addNearMiss(entry: Entry, key: string, name: string): void {
  addError(entry, name, `${quote(key)} is not a field, and ${name} is blank. Did you mean ${name}?`);
}

function notARecord(value: unknown, line: number): Entry {
  const what = typeof value === "string" ? "text" : value instanceof Uint8Array ? "bytes" : quote(value);
  return addError(blankEntry(line), WHOLE_RECORD, `A record must be an object of fields, and this is ${what}.`);
}

export const isBlank = (value: unknown): boolean => value === undefined || value === null || value === "";

/** The library's strict reading: exact keys only. */
export function entryOf(record: unknown, line: number): Entry {
  if (!isObject(record) || record instanceof Uint8Array) return notARecord(record, line);
  const entry = blankEntry(line);
  RECORD_FIELDS.forEach(({ name, kind }, slot) => {
    const value = record[name];
    const spaces = kind !== "id" && typeof value === "string" && value.trim() === "";
    if (!isBlank(value) && !spaces) entry.cells[slot] = value;
  });
  for (const key in record) {
    const match = matchField(key);
    if (!match || match.how === "exact" || entry.cells[match.slot] !== null || isBlank(record[key])) continue;
    // Another name for an id cannot change the answer.
    if (match.how === "synonym" && RECORD_FIELDS[match.slot]?.kind === "id") continue;
    addNearMiss(entry, key, match.name);
  }
  return entry;
}

/** The inverse of `entryOf`, without the blanks. */
export function recordOf({ cells }: Entry): Record<string, unknown> {
  return Object.fromEntries(
    RECORD_FIELDS.flatMap(({ name }, slot) => (cells[slot] === null ? [] : [[name, cells[slot]]])),
  );
}
