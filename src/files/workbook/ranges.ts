/** A sheet's names for its cells, such as D2, and for its ranges, such as D2:E3. */
import { DamagedWorkbook } from "./zip";

const MAX_COLUMNS = 16_384;
const CHAR_CODE_OF_A = 65;

/** Columns are counted from 0, and rows from 1. */
export interface CellRange {
  name: string;
  firstColumn: number;
  lastColumn: number;
  firstRow: number;
  lastRow: number;
}

/** A column's name: 0 is A, and 26 is AA. */
export function columnLetters(column: number): string {
  const before = column >= 26 ? columnLetters(Math.floor(column / 26) - 1) : "";
  return before + String.fromCharCode(CHAR_CODE_OF_A + (column % 26));
}

export function columnOf(cellName: string): number {
  const letters = cellName.toUpperCase().replace(/\$|\d+$/g, "");
  const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - CHAR_CODE_OF_A + 1, 0);
  if (!(column >= 1 && column <= MAX_COLUMNS)) throw new DamagedWorkbook();
  return column - 1;
}

/** A single cell is a range too. */
export function parseRange(name: string): CellRange {
  const [, left, top, right = left, bottom = top] =
    /^([a-z]+)(\d+)(?::([a-z]+)(\d+))?$/i.exec(name.replaceAll("$", "")) ?? [];
  if (!left || !right) throw new DamagedWorkbook();
  return {
    name,
    firstColumn: columnOf(left),
    lastColumn: columnOf(right),
    firstRow: Number(top),
    lastRow: Number(bottom),
  };
}
