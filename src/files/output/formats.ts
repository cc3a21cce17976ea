import { extname } from "node:path";
import { ApplyDateError } from "../../support/errors";
import { csvCell } from "./cells";
import { tableWriter } from "./table";

export const FORMATS = ["table", "ndjson", "json", "csv"] as const;
export type Format = (typeof FORMATS)[number];

/** How one kind of item looks in each format. `kept` is the user's own columns. */
export interface Layout<T> {
  json(item: T, kept?: unknown[]): string;
  csvColumns: string[];
  csv(item: T, kept?: unknown[]): string;
  tableColumns: string[];
  tableCells(item: T, kept?: unknown[]): unknown[];
}

/** Each call gives the next text to write. */
export interface Writer<T> {
  head: string;
  item(item: T, kept?: unknown[]): string;
  tail(): string;
}

const BY_EXTENSION: Record<string, Format> = {
  ".ndjson": "ndjson",
  ".jsonl": "ndjson",
  ".json": "json",
  ".csv": "csv",
  ".txt": "table",
};

export function chooseFormat(
  given: Format | undefined,
  path: string | undefined,
  otherwise: Format = "ndjson",
): Format {
  const extension = extname(path ?? "").toLowerCase();
  if (!given && /^\.(xls\w?|ods|tsv)$/.test(extension)) {
    throw new ApplyDateError("usage", `Cannot write a ${extension} file. Write a .csv, which spreadsheets open.`);
  }
  const toTerminal = (path === undefined || path === "-") && process.stdout.isTTY;
  return given ?? BY_EXTENSION[extension] ?? (toTerminal ? "table" : otherwise);
}

function jsonWriter<T>(format: "json" | "ndjson", json: Layout<T>["json"]): Writer<T> {
  if (format === "ndjson") return { head: "", item: (item, kept) => `${json(item, kept)}\n`, tail: () => "" };
  let count = 0;
  return {
    head: "[",
    item: (item, kept) => `${count++ === 0 ? "" : ","}\n${json(item, kept)}`,
    tail: () => (count === 0 ? "]\n" : "\n]\n"),
  };
}

export function createWriter<T>(format: Format, layout: Layout<T>, isTerminal: boolean): Writer<T> {
  if (format === "table") return tableWriter(layout);
  if (format !== "csv") return jsonWriter(format, layout.json);
  // Excel reads a CSV file as UTF-8 only when it starts with the mark.
  const [mark, end] = isTerminal ? ["", "\n"] : ["\ufeff", "\r\n"];
  return {
    head: `${mark}${layout.csvColumns.map(csvCell).join(",")}${end}`,
    item: (item, kept) => layout.csv(item, kept) + end,
    tail: () => "",
  };
}
