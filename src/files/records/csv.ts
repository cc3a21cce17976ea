import { type Line, linesOf } from "../text/lines";
import { lookAhead } from "../text/look-ahead";
import { createRowSplitter, type Row } from "./csv-rows";
import { fieldsNamedIn, findHeader, NO_HEADER } from "./header";
import { type Batches, type Reading, refusal } from "./reading";
import { readTable } from "./table";

const DELIMITERS = [",", ";", "\t", "|"];
const LINES_SNIFFED = 100;

export async function* readCsv(texts: AsyncIterable<string>, reading: Reading): Batches {
  const [seen, batches] = await lookAhead(linesOf(texts), (some) => some.flat().length >= LINES_SNIFFED);
  const head = seen.flat().slice(0, LINES_SNIFFED);
  const declared = /^"?sep=(.)"?\s*$/i.exec(head[0] ?? "")?.[1];
  const [best] = (declared ? [declared] : DELIMITERS)
    .flatMap((delimiter) => headerWith(delimiter, head))
    .sort((a, b) => fieldsNamedIn(b.header) - fieldsNamedIn(a.header));
  if (!best) {
    const markup = head.find((line) => line?.trim())?.trimStart()[0] === "<";
    throw refusal(reading, markup ? "is HTML or XML. Save it as .xlsx or CSV." : NO_HEADER);
  }

  const split = createRowSplitter(best.delimiter, best.header.cells.length);
  async function* rows(): AsyncGenerator<Row[]> {
    for await (const lines of batches) yield split(lines);
    yield split();
  }
  yield* readTable(rows(), reading, { delimiter: best.delimiter });
}

function headerWith(delimiter: string, head: Line[]): { delimiter: string; header: Row }[] {
  const split = createRowSplitter(delimiter);
  const header = findHeader([...split(head), ...split()]);
  return header ? [{ delimiter, header }] : [];
}
