/** Streams records from JSON and from NDJSON. */

import type { InputRecord } from "../../runner/record";
import { addError, blankRecord, WHOLE_RECORD } from "../../runner/record";
import { tryOrUndefined } from "../../support/errors";
import { withoutStrings } from "../../support/json";
import { isBlankLine, linesOf, TOO_LONG } from "../text/lines";
import { lookAhead } from "../text/look-ahead";
import { RECORDS_SAMPLED, refuseDayFirst } from "./day-first";
import type { Item } from "./json-items";
import { COMMENT, fieldsNamedByKeys, ItemSplitter } from "./json-items";
import { createMemberReader } from "./json-key-order";
import type { KeyedRecordReader } from "./keyed-record";
import { createKeyedRecordReader } from "./keyed-record";
import type { ReadContext, RecordBatches } from "./read-context";

const errorRecord = ({ fields }: ReadContext, line: number, message: string): InputRecord =>
  addError(blankRecord(fields, line), WHOLE_RECORD, message);

type RecordReader = KeyedRecordReader<string>;

/** Holds the first records back until their dates are known not to be day first. */
async function* checkedForDayFirst(source: RecordBatches, reader: RecordReader, context: ReadContext): RecordBatches {
  const [, batches] = await lookAhead(source, (some) => some.flat().length >= RECORDS_SAMPLED);
  refuseDayFirst(reader.firstDates, context);
  yield* batches;
}

export async function* readJson(chunks: AsyncIterable<string>, context: ReadContext): RecordBatches {
  const reader = createKeyedRecordReader(context, createMemberReader);
  yield* checkedForDayFirst(readItems(chunks, reader, context), reader, context);
  reader.finish();
}

/** On a pipe, each line must be answered at once, so none can be held back. */
export async function* readNdjson(chunks: AsyncIterable<string>, context: ReadContext, isPipe: boolean): RecordBatches {
  const reader = createKeyedRecordReader(context, createMemberReader);
  const batches = readLines(chunks, reader, context);
  yield* isPipe ? batches : checkedForDayFirst(batches, reader, context);
  reader.finish();
}

async function* readItems(chunks: AsyncIterable<string>, { read }: RecordReader, context: ReadContext): RecordBatches {
  const splitter = new ItemSplitter(context);
  const toRecord = ({ line, text }: Item): InputRecord =>
    text === undefined ? errorRecord(context, line, COMMENT) : read(text, line);
  for await (const chunk of chunks) yield splitter.push(chunk).map(toRecord);
  yield splitter.end().map(toRecord);
}

/**
 * For a line that holds several records, side by side or in a wrapper: the text of each. Undefined for any other line.
 * `isWhole` is false when this is only the start of the line.
 */
export function recordsWithin(line: string, context: ReadContext, isWhole = true): string[] | undefined {
  const trimmed = line.trim();
  if (trimmed[0] !== "{") return undefined;
  const splitter = new ItemSplitter(context);
  const items = tryOrUndefined(() => [...splitter.push(line), ...(isWhole ? splitter.end() : [])]);
  if (!items) return undefined;
  const texts = items.map(({ text = "" }) => text);
  const isOnePlainObject = texts.length === 1 && trimmed.startsWith(texts.join());
  const areAllRecords = texts.every((text) => fieldsNamedByKeys(text, context)?.length);
  return areAllRecords && !isOnePlainObject ? texts : undefined;
}

// A comment starts a line, or follows a whole record. Elsewhere, the mark may be text in a line that was cut off.
const OPENS_COMMENT = /^\s*(?:\{[^"]*\}[\s,]*)?\/\*/;

/** Whether a block comment is open at the end of this line. */
function endsInComment(line: string, startsInComment: boolean): boolean {
  const code = withoutStrings(startsInComment ? `/*${line}` : line);
  return OPENS_COMMENT.test(code.replace(/\/\*.*?\*\/|\/\/.*/g, ""));
}

async function* readLines(chunks: AsyncIterable<string>, { read }: RecordReader, context: ReadContext): RecordBatches {
  let lineNumber = 0;
  let inComment = false;

  for await (const lines of linesOf(chunks)) {
    const records: InputRecord[] = [];
    for (const line of lines) {
      lineNumber++;
      if (line === null) {
        records.push(errorRecord(context, lineNumber, TOO_LONG));
        continue;
      }
      if (line[0] !== "{" && isBlankLine(line)) continue;
      const record = inComment ? errorRecord(context, lineNumber, COMMENT) : read(line, lineNumber);
      const isUnreadable = record.errors?.at(-1)?.field === WHOLE_RECORD;
      const innerTexts = isUnreadable && !inComment ? recordsWithin(line, context) : undefined;
      if (isUnreadable) inComment = endsInComment(line, inComment);
      if (innerTexts) for (const text of innerTexts) records.push(read(text, lineNumber));
      else records.push(record);
    }
    yield records;
  }
}
