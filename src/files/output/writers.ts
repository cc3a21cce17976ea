import { csvCell, plainCsvCell } from "./cells";
import type { KeptCells, Layout, Writer } from "./layout";
import { displayCells } from "./layout";
import { tableWriter } from "./table";

function jsonWriter<T>(format: "json" | "ndjson", json: Layout<T>["json"]): Writer<T> {
  if (format === "ndjson") return { head: "", item: (item, kept) => `${json(item, kept)}\n`, tail: () => "" };
  let count = 0;
  return {
    head: "[",
    item: (item, kept) => `${count++ === 0 ? "" : ","}\n${json(item, kept)}`,
    tail: () => (count === 0 ? "]\n" : "\n]\n"),
  };
}

function csvWriter<T>({ columns, csv }: Layout<T>, isTerminal: boolean): Writer<T> {
  // Excel reads a CSV file as UTF-8 only when it starts with a byte-order mark.
  const mark = isTerminal ? "" : "\ufeff";
  const end = isTerminal ? "\n" : "\r\n";
  const line = csv ?? ((item: T, kept: KeptCells) => displayCells(columns, item, kept).map(csvCell).join());
  return {
    head: `${mark}${columns.map(({ name }) => csvCell(name)).join()}${end}`,
    item: (item, kept) => line(item, kept) + end,
    tail: () => "",
  };
}

function plainCsvWriter<T>({ columns }: Layout<T>, isTerminal: boolean): Writer<T> {
  const line = (cells: unknown[]): string => `${cells.map((cell) => plainCsvCell(cell, isTerminal)).join()}\n`;
  return {
    head: line(columns.map(({ name }) => name)),
    item: (item, kept) => line(columns.map(({ cell }) => cell(item, kept))),
    tail: () => "",
  };
}

export function textWriter<T>(
  format: "table" | "ndjson" | "json" | "csv" | "plain-csv",
  layout: Layout<T>,
  isTerminal = false,
): Writer<T> {
  if (format === "table") return tableWriter(layout.table ?? layout.columns);
  if (format === "csv") return csvWriter(layout, isTerminal);
  if (format === "plain-csv") return plainCsvWriter(layout, isTerminal);
  return jsonWriter(format, layout.json);
}
