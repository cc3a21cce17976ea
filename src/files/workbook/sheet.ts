/** Reads a sheet's rows. The libraries that do this give an error cell as a blank, which would mean "not verified". */

import type { Row } from "../records/csv-rows";
import { cellText, Unreadable } from "../values/unreadable";
import type { XmlCell } from "./cell-values";
import { cellValue, NO_SAVED_VALUE } from "./cell-values";
import type { Workbook } from "./parts";
import type { CellRange } from "./ranges";
import { columnOf, parseRange } from "./ranges";
import type { SheetSettings } from "./sheet-settings";
import { RichText, readXml } from "./xml";
import type { Part } from "./zip";

/** A merged range, with the value of its first cell, which is the one that a spreadsheet shows. */
interface Merge {
  range: CellRange;
  value: unknown;
}

const isEmpty = (cell: unknown): boolean => !(cell instanceof Unreadable) && cellText(cell) === "";

/** A value merged downward holds for each row. One merged across may be meant for either column, or for both. */
function applyMerge({ range, value }: Merge, cells: unknown[]): void {
  for (let column = range.firstColumn; column <= range.lastColumn; column++) {
    const isShownValue =
      column === range.firstColumn && (isEmpty(cells[column]) || String(cells[column]) === String(value));
    if (isShownValue) cells[column] = value;
    else if (!isEmpty(value) || !isEmpty(cells[column])) {
      cells[column] = new Unreadable(`is hidden in the merged cells ${range.name}. Unmerge them, and fill in each.`);
    }
  }
}

export async function* rowsOf(xml: Part, book: Workbook, settings: SheetSettings): AsyncGenerator<Row[]> {
  const rows: Row[] = [];
  const inline = new RichText();
  let merges: Merge[] = [];
  /** An array formula is written only in the first cell of its range, and gives the values of all of them. */
  let formulaRanges: CellRange[] = [];
  let row: Row = { line: 0, cells: [] };
  let column = -1;
  let cell: XmlCell | undefined;
  let inValue = false;

  function startRow(line: number): void {
    row = { line, cells: [], hasOnlyFormulas: true };
    column = -1;
    merges = merges.filter(({ range }) => range.lastRow >= line);
    formulaRanges = formulaRanges.filter(({ lastRow }) => lastRow >= line);
  }

  function endCell(ended: XmlCell): void {
    ended.inlineText = inline.take();
    ended.hasFormula ||= formulaRanges.some(
      ({ firstColumn, lastColumn }) => column >= firstColumn && column <= lastColumn,
    );
    const value = cellValue(ended, book, settings.whyUncalculated);
    if (value !== undefined) row.cells[column] = value;
    if (row.hasOnlyFormulas && !ended.hasFormula && !isEmpty(value)) row.hasOnlyFormulas = false;
  }

  function endRow(): void {
    const { line, cells } = row;
    // Some libraries leave the other cells of an array formula out of the file.
    for (const { firstColumn, lastColumn } of formulaRanges) {
      for (let each = firstColumn; each <= lastColumn; each++) cells[each] ??= NO_SAVED_VALUE;
    }
    const isFilled = !cells.every(isEmpty);
    for (const range of settings.merges.get(line) ?? []) merges.push({ range, value: cells[range.firstColumn] });
    for (const merge of merges) applyMerge(merge, cells);
    if (isFilled) rows.push({ ...row, cells: Array.from(cells) });
  }

  const pieces = readXml(xml, {
    open(tag, attribute) {
      if (tag === "row") {
        startRow(Number(attribute("r") ?? row.line + 1));
      } else if (tag === "c") {
        const cellName = attribute("r");
        column = cellName ? columnOf(cellName) : column + 1;
        const style = Number(attribute("s") ?? 0);
        cell = { type: attribute("t"), style, hasFormula: false, value: undefined, inlineText: undefined };
      } else if (cell && tag === "f") {
        cell.hasFormula = true;
        const range = attribute("ref");
        // A shared formula has a range too, but each cell that uses it says so itself.
        if (range && attribute("t") !== "shared") formulaRanges.push(parseRange(range));
      } else if (cell) {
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
      if (tag === "row") endRow();
      if (tag !== "c" || !cell) return;
      endCell(cell);
      cell = undefined;
    },
  });
  for (const _ of pieces) yield rows.splice(0);
}
