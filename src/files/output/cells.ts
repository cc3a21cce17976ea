/** One value as JSON, as a CSV cell, in XML or in a table. Users' text stays text in each. */
import { blankHighDate } from "../../runner/result";
import { printable } from "../../support/text";
import { Verbatim } from "../values/verbatim";

// Text that needs no quotes or escapes, in JSON or in CSV.
const PLAIN = /^[\w.][\w ./:-]*$/;
// Text that a spreadsheet would run as a formula. It is written with a ' in front.
const FORMULA = /^\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|^[\t\r\n]/;
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?$/;

export function jsonText(value: unknown): string {
  if (typeof value === "string" && PLAIN.test(value)) return `"${value}"`;
  if (typeof value === "number") return JSON.stringify(value);
  return printable(value instanceof Verbatim ? value.json : JSON.stringify(value ?? null));
}

export function plainText(value: unknown): string {
  if (value === null || value === undefined) return "";
  return typeof value === "object" && !(value instanceof Verbatim) ? JSON.stringify(value) : String(value);
}

/** A result's value as people read it: high date is a blank, and a list is joined. */
export function displayValue(value: unknown, kind: string | undefined): unknown {
  if (Array.isArray(value)) return value.join(";");
  return kind === "date" ? blankHighDate(value) : value;
}

export const xmlText = (text: string): string =>
  printable(text)
    .replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`)
    .replace(/[\ufffe\uffff]/g, "?");

export function csvCell(value: unknown): string {
  const text = plainText(value);
  if (text === "" || PLAIN.test(text)) return text;
  // A carriage return is kept only as part of a line break. On its own, it would overwrite a terminal's line.
  const safe = text.replace(/(?:(?!\r\n)[^\n\t])+/g, printable);
  const guarded = FORMULA.test(safe) && !NEGATIVE_NUMBER.test(safe) ? `'${safe}` : safe;
  // A semicolon too: it is Excel's delimiter in much of the world.
  return /[",;\n\t]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** For a database loader, which must store each value exactly as it is. Only a terminal gets escapes. */
export function plainCsvCell(value: unknown, isTerminal: boolean): string {
  const exact = Array.isArray(value) ? value.join(";") : plainText(value);
  const text = isTerminal ? printable(exact) : exact;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
