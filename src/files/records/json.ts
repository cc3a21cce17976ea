/** Streams records from JSON and from NDJSON. */

import type { Field } from "../../ruleset/model";
import { isAccepted } from "../../runner/field-names";
import type { InputRecord } from "../../runner/record";
import { addError, blankRecord, WHOLE_RECORD } from "../../runner/record";
import { tryOrUndefined } from "../../support/errors";
import { withoutStrings } from "../../support/json";
import { isBlankLine, linesOf, TOO_LONG } from "../text/lines";
import type { Item } from "./json-items";
import { COMMENT, ItemSplitter } from "./json-items";
import { createMemberReader } from "./json-key-order";
import { visitMembers } from "./json-members";
import { createKeyedRecordReader } from "./keyed-record";
import type { ReadContext, RecordBatches } from "./read-context";
import { headingMatcherFor } from "./read-context";

const errorRecord = ({ fields }: ReadContext, line: number, message: string): InputRecord =>
  addError(blankRecord(fields, line), WHOLE_RECORD, message);

/** The fields that an object's own keys name. Undefined if the text is not a JSON object. */
export function fieldsNamedByKeys(text: string, context: ReadContext): Field[] | undefined {
  const fields: Field[] = [];
  const error = visitMembers(text, (key) => {
    const match = headingMatcherFor(context)(key);
    if (match && isAccepted(match)) fields.push(match.field);
  });
  return error ? undefined : fields;
}

export async function* readJson(chunks: AsyncIterable<string>, context: ReadContext): RecordBatches {
  const { read, finish } = createKeyedRecordReader(context, createMemberReader);
  const splitter = new ItemSplitter(context);
  const toRecord = ({ line, text }: Item): InputRecord =>
    text === undefined ? errorRecord(context, line, COMMENT) : read(text, line);
  for await (const chunk of chunks) yield splitter.push(chunk).map(toRecord);
  yield splitter.end().map(toRecord);
  finish();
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

/** Whether a block comment is open at the end of this line. */
function endsInComment(line: string, startsInComment: boolean): boolean {
  const code = withoutStrings(startsInComment ? `/*${line}` : line);
  return code.replace(/\/\*.*?\*\/|\/\/.*/g, "").includes("/*");
}

export async function* readNdjson(chunks: AsyncIterable<string>, context: ReadContext): RecordBatches {
  const { read, finish } = createKeyedRecordReader(context, createMemberReader);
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
  finish();
}
