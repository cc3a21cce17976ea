/** Streams JSON and NDJSON. */

import { addError, blankEntry, type Entry, WHOLE_RECORD } from "../../runner/record";
import { unlessFaulty } from "../../support/errors";
import { withoutTexts } from "../../support/json";
import { isBlankLine, linesOf, TOO_LONG } from "../text/lines";
import { COMMENT, createItemCutter, type Item } from "./json-items";
import { createJsonRecordReader, fieldsIn } from "./json-record";
import type { Batches, Reading } from "./read-context";

const unread = ({ fields }: Reading, line: number, why: string): Entry =>
  addError(blankEntry(fields, line), WHOLE_RECORD, why);

export async function* readJson(texts: AsyncIterable<string>, reading: Reading): Batches {
  const { read, finish } = createJsonRecordReader(reading);
  const cut = createItemCutter(reading);
  const entryFrom = ({ line, text }: Item): Entry =>
    text === undefined ? unread(reading, line, COMMENT) : read(text, line);
  for await (const text of texts) yield cut(text).map(entryFrom);
  yield cut().map(entryFrom);
  finish();
}

/** The records on a line that is not one: objects with no line break between them, or a wrapper. */
export function recordsWithin(line: string, reading: Reading, isWhole = true): string[] | undefined {
  const cut = createItemCutter(reading);
  const texts = unlessFaulty(() => [...cut(line), ...(isWhole ? cut() : [])])?.map(({ text = "" }) => text);
  const isLone = texts?.length === 1 && line.trim().startsWith(texts[0] ?? "");
  return line.trim()[0] === "{" && !isLone && texts?.every((text) => fieldsIn(text, reading)?.length)
    ? texts
    : undefined;
}

export async function* readNdjson(texts: AsyncIterable<string>, reading: Reading): Batches {
  const { read, finish } = createJsonRecordReader(reading);
  let number = 0;
  let inComment = false;

  function opensComment(line: string): boolean {
    const marks = withoutTexts(inComment ? `/*${line}` : line);
    return marks.replace(/\/\*.*?\*\/|\/\/.*/g, "").includes("/*");
  }

  for await (const lines of linesOf(texts)) {
    const entries: Entry[] = [];
    for (const line of lines) {
      number++;
      if (line === null) {
        entries.push(unread(reading, number, TOO_LONG));
      } else if (line[0] === "{" || !isBlankLine(line)) {
        const entry = inComment ? unread(reading, number, COMMENT) : read(line, number);
        const isBroken = entry.errors?.at(-1)?.field === WHOLE_RECORD;
        const within = isBroken && !inComment ? recordsWithin(line, reading) : undefined;
        if (isBroken) inComment = opensComment(line);
        if (within) for (const text of within) entries.push(read(text, number));
        else entries.push(entry);
      }
    }
    yield entries;
  }
  finish();
}
