/** A record on its way in, before its cells are checked. */
import type { Field } from "../ruleset/model";
import { isObject, quote } from "../support/text";
import { fieldMatcherFor } from "./field-names";
import type { FieldError } from "./types";

/** One record, from a caller's object or from a file's row. */
export interface InputRecord {
  /** The fields that it was read with. When two rule sets decide one file, these are the fields of both. */
  fields: readonly Field[];
  /** Its line in a file, or its position in a list, counted from 1. */
  line: number;
  /** One for each of `fields`, so the id and the case id come first. Null and undefined are both blank. */
  cells: unknown[];
  /** What the reader has already found wrong with it. */
  errors: FieldError[] | undefined;
  /** The user's own columns that `--keep` copies into the result. */
  kept: unknown[] | undefined;
}

/** The `field` of an error for which no single field is at fault. */
export const WHOLE_RECORD = "record";

export function blankRecord(fields: readonly Field[], line: number): InputRecord {
  return { fields, line, cells: new Array(fields.length), errors: undefined, kept: undefined };
}

export function addError(record: InputRecord, field: string, message: string): InputRecord {
  record.errors = [...(record.errors ?? []), { field, message }];
  return record;
}

export const nearMissMessage = (key: string, name: string): string =>
  `${quote(key)} is not a field, and ${name} is blank. Did you mean ${name}?`;

export const isBlank = (value: unknown): boolean => value === undefined || value === null || value === "";

/** Reads a caller's object strictly: only a key that is exactly a field's name is read. */
export function recordFromObject(fields: readonly Field[], object: unknown, line = 1): InputRecord {
  const record = blankRecord(fields, line);
  if (!isObject(object) || object instanceof Uint8Array) {
    const message = `A record must be an object of fields, and this is ${describeNonObject(object)}.`;
    return addError(record, WHOLE_RECORD, message);
  }
  fields.forEach(({ name, kind }, slot) => {
    const value = object[name];
    const isOnlySpaces = kind !== "id" && typeof value === "string" && value.trim() === "";
    if (!isBlank(value) && !isOnlySpaces) record.cells[slot] = value;
  });
  reportMisspeltKeys(record, object);
  return record;
}

/** Text and bytes may be a whole confidential record, so they are not quoted. */
function describeNonObject(value: unknown): string {
  if (typeof value === "string") return "text";
  return value instanceof Uint8Array ? "bytes" : quote(value);
}

/** A misspelt key would leave its field blank and change the answer, so it is an error. */
function reportMisspeltKeys(record: InputRecord, object: Record<string, unknown>): void {
  const matchField = fieldMatcherFor(record.fields);
  for (const key in object) {
    const match = matchField(key);
    if (!match || match.how === "exact" || !isBlank(record.cells[match.slot]) || isBlank(object[key])) continue;
    // A lookalike may be the caller's own key, and the library has no option with which to say so.
    if (match.how === "lookalike") continue;
    // A missing id cannot change the answer.
    if (match.how === "synonym" && match.field.kind === "id") continue;
    addError(record, match.field.name, nearMissMessage(key, match.field.name));
  }
}

/** The inverse of `recordFromObject`. Blank fields are left out. */
export function recordToObject({ fields, cells }: InputRecord): Record<string, unknown> {
  const object: Record<string, unknown> = {};
  for (const [slot, { name }] of fields.entries()) {
    if (!isBlank(cells[slot])) object[name] = cells[slot];
  }
  return object;
}
