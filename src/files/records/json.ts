/** Streams a JSON array, one object, or objects one after another, by finding where each item ends. */
import type { Entry } from "../../runner/entry";
import { withCommas } from "../../support/text";
import { isBlankLine, LONGEST_LINE } from "../text/lines";
import { DEEPEST_JSON } from "./json-members";
import { createJsonRecordReader } from "./json-record";
import { type Batches, type Reading, refusal } from "./reading";

export async function* readJson(texts: AsyncIterable<string>, reading: Reading): Batches {
  const { read, finish } = createJsonRecordReader(reading);
  let line = 1;
  let inArray = false;
  let inString = false;
  let escaped = false;
  let depth = 0;
  /** The item being gathered: its text in earlier pieces, and its first line. */
  let item: { before: string; line: number } | undefined;

  for await (const text of texts) {
    const entries: Entry[] = [];
    let start = 0;
    const endItem = (end: number): void => {
      if (item) entries.push(read(item.before + text.slice(start, end), item.line));
      item = undefined;
    };
    for (let at = 0; at < text.length; at++) {
      const char = text[at] as string;
      // JSON text cannot span lines, so a line end also closes a quote that was left open.
      if (char === "\n") [line, inString, escaped] = [line + 1, false, false];
      if (inString) {
        inString = escaped || char !== '"';
        escaped = !escaped && char === "\\";
      } else if (depth === 0 && (char === "," || char === "]" || isBlankLine(char))) {
        endItem(at);
        if (char === "]") inArray = false;
      } else if (depth === 0 && char === "[" && !inArray) {
        endItem(at);
        inArray = true;
      } else {
        if (!item) [item, start] = [{ before: "", line }, at];
        if (char === '"') inString = true;
        else if (char === "{" || char === "[") depth++;
        else if ((char === "}" || char === "]") && depth > 0 && --depth === 0) endItem(at + 1);
        if (depth > DEEPEST_JSON)
          throw refusal(reading, `JSON is nested over ${DEEPEST_JSON} deep. Records are flat.`, line);
      }
    }
    if (item) item.before += text.slice(start);
    yield entries;
    if (item && item.before.length > LONGEST_LINE) {
      const message = `One JSON item runs past ${withCommas(LONGEST_LINE)} characters. Give an array of flat records, or NDJSON.`;
      throw refusal(reading, message, item.line);
    }
  }
  if (inArray || depth > 0) {
    const message = "A bracket is never closed, so records may be missing. Mend it, or fetch the whole file again.";
    throw refusal(reading, message, item?.line ?? line);
  }
  if (item) yield [read(item.before, item.line)];
  finish();
}
