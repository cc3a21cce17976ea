/** Turns a file's cells into the strict forms that the runner takes. Anything else is left for the runner to refuse. */

import { type Field, isDated } from "../../ruleset/model";
import { addError, type InputRecord, isBlank } from "../../runner/record";
import { standsForBlank } from "../../support/blank-words";
import { looseForm } from "../../support/loose-form";
import { memoByText } from "../../support/memoize";
import { CHAR_CODE_OF_ZERO, quote } from "../../support/text";
import { type DateDialect, readDate } from "./dates";
import { ZoneShiftedDate } from "./instants";
import { MaskedNumber } from "./masked-number";
import { plainNumber, readMoney } from "./money";
import { Unreadable } from "./unreadable";
import { Verbatim } from "./verbatim";

export interface Dialect extends DateDialect {
  decimalComma?: boolean;
  /** Told of each instant whose day in California is not the day written. */
  onZoneShift?(): void;
}

const MAX_COMPARED = 12;
const EXCEL_ERROR = /^#(?:N\/A|[A-Z_/0]+[!?]|#{2,})$/;
const AN_ERROR_CELL = new Unreadable("is a spreadsheet's error, not a value. Mend the cell.");
const ROUNDED = new Unreadable("is in scientific notation, which drops digits. Give it as text.");
const BOOLEANS = new Map([
  ...["y", "yes", "t", "true", "1"].map((word) => [word, true] as const),
  ...["n", "no", "f", "false", "0"].map((word) => [word, false] as const),
]);

type CellValue = string | number | boolean | null | Unreadable | ZoneShiftedDate;

function textReader(field: Field, dialect: Dialect): (text: string) => CellValue {
  const { kind, choices } = field;
  if (kind === "date" || kind === "month") return (text) => readDate(text, kind, dialect);
  if (kind === "money") return (text) => readMoney(text, dialect.decimalComma === true, field.least < 0);
  if (kind === "count") return (text) => (/^-?\d+(?:[.,]00?)?$/.test(text) ? Number.parseInt(text, 10) : text);
  if (kind === "boolean") {
    const neither = new Unreadable("is neither yes nor no. Write Y or N.");
    return (text) => BOOLEANS.get(text.toLowerCase().replace(/^([01])[.,]0+$/, "$1")) ?? neither;
  }
  const byLooseForm = new Map([...(choices?.bySpelling ?? [])].map(([spelling, code]) => [looseForm(spelling), code]));
  // A text that is all punctuation matches only itself.
  byLooseForm.delete("");
  return (text) => choices?.bySpelling.get(text) ?? byLooseForm.get(looseForm(text)) ?? text;
}

function cellReader(field: Field, dialect: Dialect): (text: string) => CellValue {
  if (field.kind === "id") return (text) => (text[0] === "#" && EXCEL_ERROR.test(text) ? AN_ERROR_CELL : text);
  const read = textReader(field, dialect);
  const readPadded = (padded: string): CellValue => {
    const text = padded.replace(/[\u200b-\u200f]/g, "").trim();
    if (standsForBlank(text) && !field.choices?.bySpelling.has(text)) return null;
    return EXCEL_ERROR.test(text) ? AN_ERROR_CELL : read(text);
  };
  // Amounts seldom repeat, so only the other kinds are worth caching.
  if (field.kind === "money") return (text) => plainNumber(text) ?? readPadded(text);
  const remembered = memoByText(readPadded);
  if (isDated(field)) return (text) => (isIsoShaped(text, field) ? text : remembered(text));
  // Comparing with a few codes is quicker than looking a text up.
  const codes = field.choices?.codes.slice(0, MAX_COMPARED) ?? [];
  return (text) => {
    for (const code of codes) if (code.length === text.length && code === text) return code;
    return remembered(text);
  };
}

/** Whether the text looks like YYYY-MM-DD, or YYYY-MM for a month. The runner checks that there is such a day. */
function isIsoShaped(text: string, { kind }: Field): boolean {
  const hasRightLength = text.length === 10 ? text[7] === "-" : text.length === 7 && kind === "month";
  return (
    hasRightLength && text[4] === "-" && isDigitAt(text, 0) && isDigitAt(text, 5) && isDigitAt(text, text.length - 1)
  );
}

function isDigitAt(text: string, index: number): boolean {
  const digit = text.charCodeAt(index) - CHAR_CODE_OF_ZERO;
  return digit >= 0 && digit <= 9;
}

/** Turns a value that stands for text into that text: 20200301 for a date, 1 for yes, or Jackson's [2020,3,1]. */
function asTextIfMeant(cell: unknown, field: Field): unknown {
  const { kind } = field;
  if (cell instanceof MaskedNumber)
    return kind === "id" || kind === "text" ? cell.shown : asTextIfMeant(cell.value, field);
  if (cell instanceof Verbatim) {
    const value: unknown = JSON.parse(cell.json);
    if (typeof value !== "number" || (kind !== "id" && kind !== "text")) return asTextIfMeant(value, field);
    return /e/i.test(cell.json) ? ROUNDED : cell.json;
  }
  if (typeof cell === "number") return kind === "money" || kind === "count" || kind === "id" ? cell : String(cell);
  const isParts = Array.isArray(cell) && cell.length >= 2 && cell.length <= 7 && cell.every(Number.isInteger);
  return isParts && isDated(field) && cell[0] >= 1000 ? cell.slice(0, 3).join("-") : cell;
}

/** Puts one cell of a file in its slot of the record, or an error in its place. */
export type CellSetter = (record: InputRecord, slot: number, cell: unknown) => void;

export function createCellSetter(fields: readonly Field[], dialect: Dialect): CellSetter {
  const readers = fields.map((field) => cellReader(field, dialect));
  return (record, slot, cell) => {
    const field = fields[slot] as Field;
    const text = typeof cell === "string" ? cell : asTextIfMeant(cell, field);
    let value = text;
    if (isBlank(text)) value = null;
    else if (typeof text === "string") value = readers[slot]?.(text);

    if (typeof value !== "object" || value === null) {
      record.cells[slot] = value;
    } else if (value instanceof Unreadable) {
      record.cells[slot] = null;
      const subject = typeof text === "string" ? `${field.name} ${quote(cell)}` : field.name;
      addError(record, field.name, `${subject} ${value.why}`);
    } else if (value instanceof ZoneShiftedDate) {
      record.cells[slot] = value.date;
      dialect.onZoneShift?.();
    } else {
      record.cells[slot] = value;
    }
  };
}
