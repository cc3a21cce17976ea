import { assertDefined } from "../../support/assert";
import { printable } from "../../support/text";
import { plainText } from "./cells";
import type { Column, Writer } from "./layout";
import { displayCells } from "./layout";

const ROWS_PER_PAGE = 500;
const MAX_COLUMN_WIDTH = 40;

/**
 * A table for a terminal. It is written a page of rows at a time, so that a long one still streams. A table that fits
 * on one page leaves out its empty columns.
 */
export function tableWriter<T>(columns: Column<T>[]): Writer<T> {
  const rows = [columns.map(({ name }) => printable(name))];
  let widths = columns.map(() => 0);
  let isFirstPage = true;

  function writePage(isShown: (column: number) => boolean): string {
    const page = rows.splice(0);
    isFirstPage = false;
    widths = widths.map((width, column) =>
      Math.max(width, ...page.map((row) => Math.min(assertDefined(row[column]).length, MAX_COLUMN_WIDTH))),
    );
    const lines = page.map((row) => {
      const cells = row.map((cell, column) => cell.padEnd(assertDefined(widths[column])));
      return cells.filter((_, column) => isShown(column)).join("  ");
    });
    return lines.map((line) => `${line.trimEnd()}\n`).join("");
  }

  return {
    head: "",
    item(item, kept) {
      rows.push(displayCells(columns, item, kept).map((cell) => printable(plainText(cell))));
      return rows.length > ROWS_PER_PAGE ? writePage(() => true) : "";
    },
    tail() {
      const body = rows.slice(1);
      if (!isFirstPage || body.length === 0) return writePage(() => true);
      const isWorthShowing = columns.map(({ always }, column) => always || body.some((row) => row[column]));
      return writePage((column) => isWorthShowing[column] === true);
    },
  };
}
