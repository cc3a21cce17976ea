/** Bytes to records, whatever their format. The content decides which, since names often mislead. The page uses this too. */
import type { InputRecord } from "../../runner/record";
import { pluralize } from "../../support/text";
import { concatBytes } from "../text/bytes";
import { createDecoder } from "../text/decode";
import { MAX_LINE_LENGTH } from "../text/lines";
import { lookAhead } from "../text/look-ahead";
import { detectBinaryFormat, isZip } from "../text/signatures";
import { readCsv } from "./csv";
import { readJson, readNdjson, recordsWithin } from "./json";
import { fileError, NothingToRead, type ReadContext, type RecordBatches } from "./read-context";

export const INPUT_FORMATS = ["json", "ndjson", "csv", "xlsx"] as const;
export type InputFormat = (typeof INPUT_FORMATS)[number];

const SIGNATURE_BYTES = 8;
const LINE_END = 10;
const MAX_PIECES_SNIFFED = 16;

export interface RecordFile {
  batches: RecordBatches;
  /** The first records, which `batches` gives again. */
  first: InputRecord[];
  /** From 0 to 1. Undefined when it is not known, as in a pipe. */
  fractionRead(): number | undefined;
}

interface ByteStream {
  chunks: AsyncIterable<Uint8Array>;
  /** Undefined for a pipe. */
  size: number | undefined;
  /** Its writer may wait for each record's answer before it sends the next. */
  isPipe?: boolean;
  format?: InputFormat | undefined;
}

/** A file that cannot be used at all is refused here, before any output. */
export async function readRecords(source: ByteStream, given: ReadContext): Promise<RecordFile> {
  let bytesRead = 0;
  let zoneShifts = 0;
  const context: ReadContext = { ...given, onZoneShift: () => zoneShifts++ };
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of source.chunks) {
      bytesRead += chunk.length;
      yield chunk;
    }
  }
  const enough = (some: Uint8Array[]): boolean =>
    concatBytes(some).length >= SIGNATURE_BYTES || some.some((each) => each.includes(LINE_END));
  const [seen, bytes] = await lookAhead(chunks(), enough);
  const head = concatBytes(seen);
  const isWorkbook = isZip(head) && (source.format ?? "xlsx") === "xlsx";

  async function* readBatches(): RecordBatches {
    yield* isWorkbook
      ? (await import("../workbook/xlsx")).readXlsx(bytes, context)
      : readText(head, bytes, source, context);
    if (zoneShifts === 0) return;
    context.warn(
      `Times with Z or an offset were read as days in California. That changed ${pluralize(zoneShifts, "day")}.`,
    );
  }
  const [first, batches] = await lookAhead(readBatches(), (some) => some.some((batch) => batch.length > 0));
  return {
    batches,
    first: first.flat(),
    fractionRead: () => (source.size && !isWorkbook ? bytesRead / source.size : undefined),
  };
}

async function* readText(
  head: Uint8Array,
  bytes: AsyncIterable<Uint8Array>,
  { format, size, isPipe }: ByteStream,
  context: ReadContext,
): RecordBatches {
  const other = detectBinaryFormat(head);
  if (other) throw fileError(context, `is ${other}.`);
  if (format === "xlsx" || context.sheets !== undefined) {
    throw fileError(
      context,
      `is not an .xlsx workbook. Leave out ${format === "xlsx" ? "--input-format" : "--sheet"}.`,
    );
  }
  let warned = false;
  const decode = createDecoder(head, () => {
    if (!warned) context.warn(`${context.name} is not UTF-8, and was read as Windows-1252. Check any accented text.`);
    warned = true;
  });
  async function* pieces(): AsyncGenerator<string> {
    for await (const chunk of bytes) yield decode(chunk);
    yield decode();
  }
  const [seen, texts] = await lookAhead(
    pieces(),
    (some) => some.length >= MAX_PIECES_SNIFFED || some.join("").trimStart().includes("\n"),
  );
  const start = seen.join("");
  // A host that opens a pipe and has nothing to ask has made no mistake.
  const mayBeEmpty = (size === undefined && format === "ndjson") || seen.length >= MAX_PIECES_SNIFFED;
  if (start.trim() === "" && !mayBeEmpty) throw new NothingToRead(context, "is empty.");
  const detected = format ?? detectFormat(start, context);
  if (detected === "csv") yield* readCsv(texts, context);
  else if (detected === "json") yield* readJson(texts, context);
  else yield* readNdjson(texts, context, isPipe === true);
}

/** Tells the format from the first two lines that are not blank. */
function detectFormat(start: string, context: ReadContext): "json" | "ndjson" | "csv" {
  const lines = start.split("\n").map((line) => line.trim());
  const [first = "", second = ""] = lines.filter(Boolean);
  const secondIsObject = second.startsWith("{");

  // A CSV heading may start with a bracket too, so what follows the bracket counts.
  const startsJsonArray = /^\[\s*([[\]{"\d]|null|\/[/*]|$)/.test(first);
  if (startsJsonArray) return first.endsWith("]") && secondIsObject ? "ndjson" : "json";

  if (!first.startsWith("{")) {
    if (second === "[" || second === "{") throw fileError(context, "has text before its JSON. Remove it.");
    return secondIsObject || /\.(nd)?jsonl?$/i.test(context.name) ? "ndjson" : "csv";
  }

  // A line that is too long for the NDJSON reader can still be streamed as JSON, if it holds many records.
  const mayBeTooLong = first.length > MAX_LINE_LENGTH || !start.trimStart().includes("\n");
  const recordsInFirst = mayBeTooLong ? recordsWithin(first, context, false) : undefined;
  if ((recordsInFirst && recordsInFirst.length > 1) || first.endsWith("[")) return "json";

  const hasOneObjectPerLine = first.endsWith("}") || (secondIsObject && !first.endsWith("},"));
  if (hasOneObjectPerLine) return "ndjson";
  const continuesOnNextLine = second !== "" || /[{,]$/.test(first);
  return continuesOnNextLine ? "json" : "ndjson";
}
