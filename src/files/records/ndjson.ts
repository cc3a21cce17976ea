import { addError, blankEntry, type Entry, WHOLE_RECORD } from "../../runner/entry";
import { isBlankLine, linesOf, TOO_LONG } from "../text/lines";
import { createJsonRecordReader } from "./json-record";
import type { Batches, Reading } from "./reading";

export async function* readNdjson(texts: AsyncIterable<string>, reading: Reading): Batches {
  const { read, finish } = createJsonRecordReader(reading);
  let number = 0;
  for await (const lines of linesOf(texts)) {
    const entries: Entry[] = [];
    for (const line of lines) {
      number++;
      if (line === null) entries.push(addError(blankEntry(number), WHOLE_RECORD, TOO_LONG));
      else if (line[0] === "{" || !isBlankLine(line)) entries.push(read(line, number));
    }
    yield entries;
  }
  finish();
}
