/** One value as JSON, as a CSV cell or in a table. Users' text stays text in each. */
import { realDate } from "../../runner/result";
import { printable } from "../../support/text";

const PLAIN = /^[\w.][\w ./:-]*$/;
const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/;
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?$/;

export function jsonText(value: unknown): string {
  return typeof value === "string" && PLAIN.test(value) ? `"${value}"` : printable(JSON.stringify(value ?? null));
}

export function plainText(value: unknown): string {
  return value === null || value === undefined ? "" : typeof value === "object" ? JSON.stringify(value) : String(value);
}

export const shownDate = (date: string | null): string => realDate(date) ?? "";

export function csvCell(value: unknown): string {
  const text = plainText(value);
  if (text === "" || PLAIN.test(text)) return text;
  const safe = text.replace(/[^\n\t]+/g, printable);
  const guarded = FORMULA.test(safe) && !NEGATIVE_NUMBER.test(safe) ? `'${safe}` : safe;
  // A semicolon too: it is Excel's delimiter in much of the world.
  return /[",;\n\t]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}
