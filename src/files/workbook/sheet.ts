/** Reads a sheet's rows. The libraries that do this give an error cell as a blank, which would mean "not verified". */
import { isoDay } from "../../calendar/days";
import type { Row } from "../records/csv-rows";
import { Unreadable } from "../values/unreadable";
import { Verbatim } from "../values/verbatim";
import { isTrue, type Workbook } from "./parts";
import { dayOfSerial } from "./serials";
import { RichText, readXml, textsOf, unescaped } from "./xml";
import { DamagedWorkbook, type Part } from "./zip";

const MAX_COLUMNS = 16_384;
const NEVER_CALCULATED = new Unreadable(
  "is a formula with no saved value: it was never calculated. Open the workbook, recalculate it, and save it again.",
);

interface Cell {
  type: string | undefined;
  style: number;
  hasFormula: boolean;
  value: string | undefined;
}

/** For each row that starts a cell merged downward: its column and last row. */
export type Merges = Map<number, [column: number, last: number][]>;

function columnOf(reference: string): number {
  const letters = reference.toUpperCase().replace(/\$|\d+$/g, "");
  const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
  if (!(column >= 1 && column <= MAX_COLUMNS)) throw new DamagedWorkbook();
  return column - 1;
}

function cellValue({ type, style, hasFormula, value }: Cell, inline: string | undefined, book: Workbook): unknown {
  const text = type === "inlineStr" ? (inline ?? value) : (value ?? inline);
  if (hasFormula && (book.uncalculated || text === undefined || (text === "" && type !== "str")))
    return NEVER_CALCULATED;
  if (!text) return undefined;
  if (text === inline) return text;
  const written = text.trim();
  if (type === "s") {
    if (book.texts[Number(written)] === undefined) throw new DamagedWorkbook();
    return book.texts[Number(written)];
  }
  if (type === "b") return isTrue(written);
  const number = written === "" ? Number.NaN : Number(written);
  if ((type !== undefined && type !== "n") || !Number.isFinite(number)) return unescaped(text);
  const shown = book.styles[style];
  if (Math.abs(number) > Number.MAX_SAFE_INTEGER) return /^[1-9]/.test(written) ? new Verbatim(written) : written;
  if (typeof shown === "number" && Number.isInteger(number)) return String(number).padStart(shown, "0");
  const day = shown === "date" ? dayOfSerial(number, book.uses1904) : null;
  return day === null ? number : isoDay(day);
}

/** Reads the whole part, so that a failed checksum is known before any record is decided. Merges follow the rows. */
export async function mergesIn(xml: Part, book: Workbook, pause?: () => Promise<void>): Promise<Merges> {
  const merges: Merges = new Map();
  let hasMerges = false;
  // The word may be split between two pieces of text.
  let endOfLastPiece = "";
  for (const piece of textsOf(xml)) {
    const text = endOfLastPiece + piece;
    hasMerges ||= text.includes("mergeCell");
    endOfLastPiece = text.slice(-"mergeCell".length);
    await pause?.();
  }
  await book.read(hasMerges ? xml : undefined, {
    open(tag, attribute) {
      if (tag !== "mergeCell") return;
      const [, letters, firstRow, lastRow] = /^(\D+)(\d+):\D+(\d+)$/.exec(attribute("ref") ?? "") ?? [];
      if (!letters) return;
      const earlier = merges.get(Number(firstRow)) ?? [];
      merges.set(Number(firstRow), [...earlier, [columnOf(letters), Number(lastRow)]]);
    },
  });
  return merges;
}

export async function* rowsOf(xml: Part, book: Workbook, merges: Merges): AsyncGenerator<Row[]> {
  let activeMerges: { column: number; last: number; value: unknown }[] = [];
  const rows: Row[] = [];
  const inline = new RichText();
  let row: Row = { line: 0, cells: [] };
  let column = -1;
  let cell: Cell | undefined;
  let inValue = false;

  function endRow({ line, cells }: Row): void {
    const filled = cells.some((value) => String(value).trim() !== "");
    // A merged cell shows its value on every row that it spans.
    activeMerges = activeMerges.filter(({ last }) => last >= line);
    for (const each of activeMerges) cells[each.column] ??= each.value;
    for (const [from, last] of merges.get(line) ?? []) activeMerges.push({ column: from, last, value: cells[from] });
    if (filled) rows.push({ line, cells: Array.from(cells) });
  }

  const pieces = readXml(xml, {
    open(tag, attribute) {
      if (tag === "row") {
        row = { line: Number(attribute("r") ?? row.line + 1), cells: [] };
        column = -1;
      } else if (tag === "c") {
        const reference = attribute("r");
        column = reference ? columnOf(reference) : column + 1;
        cell = { type: attribute("t"), style: Number(attribute("s") ?? 0), hasFormula: false, value: undefined };
      } else if (cell) {
        cell.hasFormula ||= tag === "f";
        inValue = tag === "v";
        if (inValue) cell.value = "";
        inline.open(tag);
      }
    },
    text(piece) {
      if (cell && inValue) cell.value += piece;
      else inline.text(piece);
    },
    close(tag) {
      inValue = false;
      inline.close(tag);
      if (tag === "row") endRow(row);
      if (tag !== "c" || !cell) return;
      const value = cellValue(cell, inline.take(), book);
      if (value !== undefined) row.cells[column] = value;
      cell = undefined;
    },
  });
  for (const _ of pieces) yield rows.splice(0);
}
