/** Streams JSON and NDJSON. */

import { addError, blankRecord, type InputRecord, WHOLE_RECORD } from "../../runner/record";
import { tryOrUndefined } from "../../support/errors";
import { withoutStrings } from "../../support/json";
import { isBlankLine, linesOf, TOO_LONG } from "../text/lines";
import { COMMENT, createItemSplitter, type Item } from "./json-items";
import { createJsonRecordReader, fieldsNamedByKeys } from "./json-record";
import type { ReadContext, RecordBatches } from "./read-context";

const unread = ({ fields }: ReadContext, line: number, why: string): InputRecord =>
  addError(blankRecord(fields, line), WHOLE_RECORD, why);

export async function* readJson(texts: AsyncIterable<string>, context: ReadContext): RecordBatches {
  const { read, finish } = createJsonRecordReader(context);
  const cut = createItemSplitter(context);
  const entryFrom = ({ line, text }: Item): InputRecord =>
    text === undefined ? unread(context, line, COMMENT) : read(text, line);
  for await (const text of texts) yield cut(text).map(entryFrom);
  yield cut().map(entryFrom);
  finish();
}

/** The records on a line that is not one: objects with no line break between them, or a wrapper. */
export function recordsWithin(line: string, context: ReadContext, isWhole = true): string[] | undefined {
  const cut = createItemSplitter(context);
  const texts = tryOrUndefined(() => [...cut(line), ...(isWhole ? cut() : [])])?.map(({ text = "" }) => text);
  const isLone = texts?.length === 1 && line.trim().startsWith(texts[0] ?? "");
  return line.trim()[0] === "{" && !isLone && texts?.every((text) => fieldsNamedByKeys(text, context)?.length)
    ? texts
    : undefined;
}

export async function* readNdjson(texts: AsyncIterable<string>, context: ReadContext): RecordBatches {
  const { read, finish } = createJsonRecordReader(context);
  let number = 0;
  let inComment = false;

  function opensComment(line: string): boolean {
    const marks = withoutStrings(inComment ? `/*${line}` : line);
    return marks.replace(/\/\*.*?\*\/|\/\/.*/g, "").includes("/*");
  }

  for await (const lines of linesOf(texts)) {
    const records: InputRecord[] = [];
    for (const line of lines) {
      number++;
      if (line === null) {
        records.push(unread(context, number, TOO_LONG));
      } else if (line[0] === "{" || !isBlankLine(line)) {
        const record = inComment ? unread(context, number, COMMENT) : read(line, number);
        const isBroken = record.errors?.at(-1)?.field === WHOLE_RECORD;
        const within = isBroken && !inComment ? recordsWithin(line, context) : undefined;
        if (isBroken) inComment = opensComment(line);
        if (within) for (const text of within) records.push(read(text, number));
        else records.push(record);
      }
    }
    yield records;
  }
  finish();
}
