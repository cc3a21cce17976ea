/** A record on its way in, before its cells are checked. */
import type { Field } from "../ruleset/model";
import { isObject, quote } from "../support/text";
import { fieldMatcherFor, judgeKey } from "./field-names";
import type { FieldError } from "./types";

/** One record, from a caller's object or from a file's row. */
export interface InputRecord {
  /** The fields that it was read with. When two rule sets decide one file, these are the fields of both. */
  fields: readonly Field[];
  /** Its line in a file, or its position in a list, counted from 1. */
  line: number;
  /** Its sheet, when several of a workbook's are read. */
  sheet?: string;
  /** One for each of `fields`. Null and undefined are both blank. */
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

export function cellNamed({ fields, cells }: InputRecord, name: string): unknown {
  return cells[fields.findIndex((field) => field.name === name)];
}

export function addError(record: InputRecord, field: string, message: string): InputRecord {
  record.errors = [...(record.errors ?? []), { field, message }];
  return record;
}

export const nearMissMessage = (key: string, name: string): string =>
  `${quote(key)} is not a field, and ${name} is blank. Did you mean ${name}?`;

export const isBlank = (value: unknown): boolean => value === undefined || value === null || value === "";

/** Reads one of a caller's objects. `line` is its position among them. */
export type ObjectReader = (object: unknown, line: number) => InputRecord;

/** Reads a caller's object strictly: only a key that is exactly a field's name is read. */
export function recordFromObject(fields: readonly Field[], object: unknown, line = 1): InputRecord {
  const record = blankRecord(fields, line);
  if (!isRecordObject(object)) return addError(record, WHOLE_RECORD, notAnObjectMessage(object));
  for (let slot = 0; slot < fields.length; slot++) {
    const { name, kind } = fields[slot] as Field;
    const value = object[name];
    if (isBlank(value)) continue;
    const isOnlySpaces = typeof value === "string" && kind !== "id" && value.trim() === "";
    if (!isOnlySpaces) record.cells[slot] = value;
  }
  reportMisspeltKeys(record, object);
  return record;
}

/** Not `instanceof` alone, which fails for a Date from another realm, such as a jest sandbox. */
export function isDate(value: unknown): value is Date {
  if (typeof value !== "object" || value === null) return false;
  return value instanceof Date || Object.prototype.toString.call(value) === "[object Date]";
}

export function isRecordObject(value: unknown): value is Record<string, unknown> {
  return isObject(value) && !(value instanceof Uint8Array);
}

/** Text and bytes may be a whole confidential record, so they are not quoted. */
export function notAnObjectMessage(value: unknown): string {
  const say = (what: string): string => `A record must be an object of fields, and this is ${what}.`;
  if (typeof value === "string") return say("text");
  return say(value instanceof Uint8Array ? "bytes" : quote(value));
}

function reportMisspeltKeys(record: InputRecord, object: Record<string, unknown>): void {
  const matchField = fieldMatcherFor(record.fields);
  for (const key in object) {
    const match = matchField(key);
    if (!match || judgeKey(match, "strict") !== "suspect") continue;
    if (isBlank(record.cells[match.slot]) && !isBlank(object[key])) {
      addError(record, match.field.name, nearMissMessage(key, match.field.name));
    }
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
