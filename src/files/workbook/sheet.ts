/** A sheet's rows. Read here, because read-excel-file gives an error cell as a blank: "not verified", silently. */
import { dayOf, HIGH_DATE, isoDay } from "../../calendar/days";
import type { Row } from "../records/csv-rows";
import { Unreadable } from "../spelling/unreadable";
import { unescaped, type Workbook } from "./parts";
import { DamagedWorkbook, readXmlInPieces } from "./xml";

const MOST_COLUMNS = 16_384;
const DAY_SECONDS = 86_400;
// Serial numbers count a February 29 in 1900, so they are true only from March.
const FIRST_TRUE_SERIAL = 61;
const EPOCH_1900 = (dayOf(1900, 3, 1) ?? 0) - FIRST_TRUE_SERIAL;
const EPOCH_1904 = dayOf(1904, 1, 1) ?? 0;
const NEVER_CALCULATED = new Unreadable("is a formula with no saved value. Open the workbook, and save it again.");

interface Cell {
  type: string | undefined;
  style: number;
  hasFormula: boolean;
  text: string | undefined;
}

function columnOf(reference: string): number {
  const column = [...reference.replace(/\d+$/, "")].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
  if (!(column >= 1 && column <= MOST_COLUMNS)) throw new DamagedWorkbook();
  return column - 1;
}

function cellValue({ type, style, hasFormula, text }: Cell, { texts, styles, uses1904 }: Workbook): unknown {
  if (!text) return hasFormula && (text === undefined || type !== "str") ? NEVER_CALCULATED : undefined;
  if (type === "s") {
    if (texts[Number(text)] === undefined) throw new DamagedWorkbook();
    return texts[Number(text)];
  }
  if (type === "b") return text === "1";
  const number = Number(text);
  if ((type !== undefined && type !== "n") || !Number.isFinite(number)) return unescaped(text);
  const shown = styles[style];
  if (typeof shown === "number" && Number.isInteger(number)) return String(number).padStart(shown, "0");
  if (shown !== "date" || number < FIRST_TRUE_SERIAL) return number;
  // To the second first, because midnight is often stored as 0.99999999 of the day before.
  const day = Math.floor(Math.round(number * DAY_SECONDS) / DAY_SECONDS) + (uses1904 ? EPOCH_1904 : EPOCH_1900);
  return day > HIGH_DATE ? number : isoDay(day);
}

/** For each row that starts a cell merged downward: its column and last row. They are listed after all the rows. */
function mergesIn(xml: Uint8Array): Map<number, [column: number, last: number][]> {
  const bytes = Buffer.from(xml.buffer, xml.byteOffset, xml.length);
  const tail = bytes.toString("latin1", Math.max(0, bytes.lastIndexOf("sheetData>")));
  const merges = new Map<number, [number, number][]>();
  for (const [, column = "", first, last] of tail.matchAll(/mergeCell ref="([A-Z]+)(\d+):[A-Z]+(\d+)"/g)) {
    merges.set(Number(first), [...(merges.get(Number(first)) ?? []), [columnOf(column), Number(last)]]);
  }
  return merges;
}

export function* rowsOf(xml: Uint8Array, workbook: Workbook): Generator<Row[]> {
  const merges = mergesIn(xml);
  let merged: { column: number; last: number; value: unknown }[] = [];
  const rows: Row[] = [];
  let row: Row = { line: 0, cells: [] };
  let column = -1;
  let cell: Cell | undefined;
  let inValue = false;

  function endRow({ line, cells }: Row): void {
    const filled = cells.some((value) => String(value).trim() !== "");
    // A merged cell shows its value on every row that it spans.
    merged = merged.filter(({ last }) => last >= line);
    for (const each of merged) cells[each.column] ??= each.value;
    for (const [from, last] of merges.get(line) ?? []) merged.push({ column: from, last, value: cells[from] });
    if (filled) rows.push({ line, cells: Array.from(cells) });
  }

  const pieces = readXmlInPieces(xml, {
    open(tag, attribute) {
      if (tag === "row") {
        row = { line: Number(attribute("r") ?? row.line + 1), cells: [] };
        column = -1;
      } else if (tag === "c") {
        const reference = attribute("r");
        column = reference ? columnOf(reference) : column + 1;
        cell = { type: attribute("t"), style: Number(attribute("s") ?? 0), hasFormula: false, text: undefined };
      } else if (cell) {
        cell.hasFormula ||= tag === "f";
        inValue = tag === "v" || tag === "t";
        if (inValue) cell.text ??= "";
      }
    },
    text(piece) {
      if (cell && inValue) cell.text += piece;
    },
    close(tag) {
      inValue = false;
      if (tag === "row") endRow(row);
      if (tag !== "c" || !cell) return;
      const value = cellValue(cell, workbook);
      if (value !== undefined) row.cells[column] = value;
      cell = undefined;
    },
  });
  for (const _ of pieces) yield rows.splice(0);
}
