/** Turns a file's cells into the strict forms that the runner takes. What it passes on unchanged, the runner checks. */

import { parseDay } from "../../calendar/days";
import { type Field, RECORD_FIELDS } from "../../ruleset/fields";
import type { Choices, Vocabulary } from "../../ruleset/model";
import { typeOfField } from "../../ruleset/resolve/types";
import { addError, type Entry, isBlank } from "../../runner/entry";
import { memoByText } from "../../support/memo";
import { fold, quote } from "../../support/text";
import { type DateOrder, readDate } from "./dates";
import { readMoney } from "./money";
import { Unreadable } from "./unreadable";

interface Dialect {
  dateOrder?: DateOrder | undefined;
  decimalComma?: boolean;
}

const BLANK = /^(?:null|\(null\)|n\/a)?$/i;
const EXCEL_ERROR = /^#(?:N\/A|[A-Z_/0]+[!?]|#{2,})$/;
const AN_ERROR_CELL = new Unreadable("is a spreadsheet's error, not a value. Mend the cell.");
const BOOLEANS = new Map([
  ...["y", "yes", "t", "true", "1"].map((word) => [word, true] as const),
  ...["n", "no", "f", "false", "0"].map((word) => [word, false] as const),
]);

type CellValue = string | number | boolean | null | Unreadable;

function choiceReader({ bySpelling }: Choices): (text: string) => CellValue {
  const byFolded = new Map([...bySpelling].map(([spelling, code]) => [fold(spelling), code]));
  return (text) => byFolded.get(fold(text)) ?? text;
}

function textReader({ kind }: Field, vocabulary: Vocabulary, dialect: Dialect): (text: string) => CellValue {
  const { choices } = typeOfField(kind, vocabulary);
  if (choices) return choiceReader(choices);
  if (kind === "date" || kind === "month") return (text) => readDate(text, kind, dialect.dateOrder);
  if (kind === "money") return (text) => readMoney(text, dialect.decimalComma === true);
  if (kind === "count") return (text) => (/^\d+(?:[.,]00?)?$/.test(text) ? Number.parseInt(text, 10) : text);
  return (text) => BOOLEANS.get(text.toLowerCase()) ?? new Unreadable("is neither yes nor no. Write Y or N.");
}

function cellReader(field: Field, vocabulary: Vocabulary, dialect: Dialect): (text: string) => CellValue {
  if (field.kind === "id") return (text) => (text[0] === "#" && EXCEL_ERROR.test(text) ? AN_ERROR_CELL : text);
  const read = textReader(field, vocabulary, dialect);
  const readPadded = (padded: string): CellValue => {
    const text = padded.replace(/[\u200b-\u200f]/g, "").trim();
    return BLANK.test(text) ? null : EXCEL_ERROR.test(text) ? AN_ERROR_CELL : read(text);
  };
  // Amounts seldom repeat; all else does.
  if (field.kind === "money") return (text) => plainDollars(text) ?? readPadded(text);
  const remembered = memoByText(readPadded);
  return field.kind === "date" ? (text) => (parseDay(text) === null ? remembered(text) : text) : remembered;
}

/** The common case, with no pattern matching: digits, and perhaps one or two decimals. */
function plainDollars(text: string): number | undefined {
  let cents = 0;
  let scale = 1;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9) cents = cents * 10 + digit;
    else if (text[at] === "." && scale === 1 && at > 0 && at >= text.length - 3) scale = 10 ** (text.length - 1 - at);
    else return undefined;
  }
  return text.length <= 12 && !text.endsWith(".") ? cents / scale : undefined;
}

/** Puts one cell of a file in its slot of the entry, or an error in its place. */
export type CellSetter = (entry: Entry, slot: number, cell: unknown) => void;

export function createCellSetter(vocabulary: Vocabulary, dialect: Dialect): CellSetter {
  const readers = RECORD_FIELDS.map((field) => cellReader(field, vocabulary, dialect));
  // A JSON or workbook number can spell these too: 20200301, or 1 for yes.
  const spelledByNumbers = RECORD_FIELDS.map(({ kind }) => kind === "date" || kind === "month" || kind === "boolean");

  return (entry, slot, cell) => {
    if (isBlank(cell)) return;
    const isText = typeof cell === "string" || (typeof cell === "number" && spelledByNumbers[slot]);
    const value = isText ? readers[slot]?.(String(cell)) : cell;
    if (value instanceof Unreadable) {
      const { name = "" } = RECORD_FIELDS[slot] ?? {};
      addError(entry, name, `${name} ${isText ? `${quote(cell)} ` : ""}${value.why}`);
    } else {
      entry.cells[slot] = value;
    }
  };
}
