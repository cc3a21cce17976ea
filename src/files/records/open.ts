/** Opens a file of records, whatever its format. The content decides which, since names often mislead. */
import { createReadStream, statSync } from "node:fs";
import { ApplyDateError } from "../../support/errors";
import { inPlainWords, withPlainErrors } from "../system-errors";
import { createDecoder } from "../text/decode";
import { lookAhead } from "../text/look-ahead";
import { isZip, whatElse } from "../text/signatures";
import { readCsv } from "./csv";
import { readJson } from "./json";
import { readNdjson } from "./ndjson";
import { type Batches, type Reading, refusal } from "./reading";

export const INPUT_FORMATS = ["json", "ndjson", "csv", "xlsx"] as const;
export type InputFormat = (typeof INPUT_FORMATS)[number];

const TEXT_READERS = { json: readJson, ndjson: readNdjson, csv: readCsv };
const SIGNATURE_BYTES = 8;
const MOST_PIECES_SNIFFED = 16;

export interface RecordFile {
  batches: Batches;
  /** From 0 to 1. Undefined when the size is not known, as in a pipe. */
  fractionRead(): number | undefined;
}

/** No path is standard input. A file that cannot be used at all is refused here, before any output. */
export async function openRecords(
  path: string | undefined,
  format: InputFormat | undefined,
  options: Omit<Reading, "name">,
): Promise<RecordFile> {
  const reading = { ...options, name: path ?? "Standard input" };
  if (path === undefined && process.stdin.isTTY) {
    throw new ApplyDateError("usage", "Name a file of records, or pipe one in.");
  }
  const size = path === undefined ? 0 : withPlainErrors("input", path, () => statSync(path).size);
  let bytesRead = 0;
  async function* chunks(): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of path === undefined ? process.stdin : createReadStream(path)) {
        bytesRead += chunk.length;
        yield chunk;
      }
    } catch (error) {
      throw inPlainWords(error, "input", reading.name);
    }
  }

  const enough = (some: Buffer[]): boolean =>
    Buffer.concat(some).length >= SIGNATURE_BYTES || some.some((each) => each.includes("\n"));
  const [seen, bytes] = await lookAhead(chunks(), enough);
  const head = Buffer.concat(seen);
  const isWorkbook = isZip(head) && (format ?? "xlsx") === "xlsx";
  const source = isWorkbook
    ? (await import("../workbook/xlsx")).readXlsx(bytes, reading)
    : readText(head, bytes, path, format, reading);
  const [, batches] = await lookAhead(source, (some) => some.length > 0);
  return { batches, fractionRead: () => (size > 0 && !isWorkbook ? bytesRead / size : undefined) };
}

async function* readText(
  head: Buffer,
  bytes: AsyncIterable<Buffer>,
  path: string | undefined,
  format: InputFormat | undefined,
  reading: Reading,
): Batches {
  const other = whatElse(head);
  if (other) throw refusal(reading, `is ${other}.`);
  if (format === "xlsx" || reading.sheet !== undefined) {
    throw refusal(reading, `is not an .xlsx workbook. Leave out ${format === "xlsx" ? "--input-format" : "--sheet"}.`);
  }
  let warned = false;
  const decode = createDecoder(head, () => {
    if (!warned) reading.warn(`${reading.name} is not UTF-8, and was read as Windows-1252. Check any accented text.`);
    warned = true;
  });
  async function* pieces(): AsyncGenerator<string> {
    for await (const chunk of bytes) yield decode(chunk);
    yield decode();
  }
  const [seen, texts] = await lookAhead(
    pieces(),
    (some) => some.length >= MOST_PIECES_SNIFFED || some.join("").trimStart().includes("\n"),
  );
  const start = seen.join("");
  // A host that opens a pipe and has nothing to ask has made no mistake.
  const mayBeEmpty = (path === undefined && format === "ndjson") || seen.length >= MOST_PIECES_SNIFFED;
  if (start.trim() === "" && !mayBeEmpty) throw refusal(reading, "is empty.");
  yield* TEXT_READERS[format ?? formatOf(start, reading)](texts, reading);
}

function formatOf(start: string, reading: Reading): keyof typeof TEXT_READERS {
  const [first = "", second = ""] = start
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
  if (/^\[\s*([[\]{"\d]|null|$)/.test(first)) return first.endsWith("]") && second.startsWith("{") ? "ndjson" : "json";
  if (/^[[{]$/.test(second) && !first.startsWith("{")) throw refusal(reading, "has text before its JSON. Remove it.");
  if (!first.startsWith("{")) return second.startsWith("{") || /\.(nd)?jsonl?$/i.test(reading.name) ? "ndjson" : "csv";
  if (first.endsWith("}") || (second.startsWith("{") && !first.endsWith("},"))) return "ndjson";
  return second !== "" || /[{,]$/.test(first) ? "json" : "ndjson";
}
