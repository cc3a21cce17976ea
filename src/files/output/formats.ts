import { extname } from "node:path";
import { ApplyDateError } from "../../support/errors";
import type { Layout, Writer } from "./layout";
import { textWriter } from "./writers";

export const FORMATS = ["table", "ndjson", "json", "csv", "plain-csv", "xlsx"] as const;
export type Format = (typeof FORMATS)[number];

const BY_EXTENSION: Record<string, Format> = {
  ".ndjson": "ndjson",
  ".jsonl": "ndjson",
  ".json": "json",
  ".csv": "csv",
  ".xlsx": "xlsx",
  ".txt": "table",
};

export function chooseFormat(
  given: Format | undefined,
  path: string | undefined,
  otherwise: Format = "ndjson",
): Format {
  const extension = extname(path ?? "").toLowerCase();
  if (!given && /^\.(xls[^x]?|ods|tsv)$/.test(extension)) {
    throw new ApplyDateError(
      "usage",
      `Cannot write a ${extension} file. Write an .xlsx or a .csv, which spreadsheets open.`,
    );
  }
  const toTerminal = (path === undefined || path === "-") && process.stdout.isTTY;
  return given ?? BY_EXTENSION[extension] ?? (toTerminal ? "table" : otherwise);
}

export async function createWriter<T>(format: Format, layout: Layout<T>, isTerminal: boolean): Promise<Writer<T>> {
  if (format !== "xlsx") return textWriter(format, layout, isTerminal);
  if (isTerminal) throw new ApplyDateError("usage", "A workbook cannot be shown on a terminal. Give -o FILE.xlsx.");
  return (await import("./workbook")).workbookWriter(layout.columns);
}
