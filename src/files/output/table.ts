import { printable } from "../../support/text";
import { plainText } from "./cells";
import type { Column, Writer } from "./layout";

const PAGE = 500;
const WIDEST = 40;

/** Columns are sized to a page of rows, so a long table still streams. One that fits a page drops its blank columns. */
export function tableWriter<T>(columns: Column<T>[]): Writer<T> {
  const rows = [columns.map(({ name }) => printable(name))];
  const widths = columns.map(() => 0);
  let started = false;

  function flush(shown: (column: number) => boolean): string {
    const page = rows.splice(0);
    started = true;
    for (const row of page) {
      for (const [column, cell] of row.entries())
        widths[column] = Math.max(widths[column] ?? 0, Math.min(cell.length, WIDEST));
    }
    const line = (row: string[]): string =>
      row.flatMap((cell, column) => (shown(column) ? [cell.padEnd(widths[column] ?? 0)] : [])).join("  ");
    return page.map((row) => `${line(row).trimEnd()}\n`).join("");
  }

  return {
    head: "",
    item(item, kept) {
      rows.push(columns.map(({ cell }) => printable(plainText(cell(item, kept)))));
      return rows.length > PAGE ? flush(() => true) : "";
    },
    tail() {
      const body = rows.slice(1);
      const whole = !started && body.length > 0;
      const filled = columns.map(({ always }, column) => always || body.some((row) => row[column]));
      return flush((column) => !whole || filled[column] === true);
    },
  };
}
