import { csvCell } from "./cells";
import type { KeptCells, Layout, Writer } from "./layout";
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

export function textWriter<T>(
  format: "table" | "ndjson" | "json" | "csv",
  layout: Layout<T>,
  isTerminal = false,
): Writer<T> {
  const { columns } = layout;
  if (format === "table") return tableWriter(layout.table ?? columns);
  if (format !== "csv") return jsonWriter(format, layout.json);
  // Excel reads a CSV file as UTF-8 only when it starts with a byte-order mark.
  const mark = isTerminal ? "" : "\ufeff";
  const end = isTerminal ? "\n" : "\r\n";
  const line =
    layout.csv ?? ((item: T, kept: KeptCells) => columns.map(({ cell }) => csvCell(cell(item, kept))).join());
  return {
    head: `${mark}${columns.map(({ name }) => csvCell(name)).join()}${end}`,
    item: (item, kept) => line(item, kept) + end,
    tail: () => "",
  };
}
