import { cellValue } from "../../runner/check-record";
import { blankEntry } from "../../runner/record";
import { type Line, linesOf } from "../text/lines";
import { lookAhead } from "../text/look-ahead";
import { createCellSetter } from "../values/cells";
import { createRowSplitter, type Row, type RowShape } from "./csv-rows";
import { fieldColumns, fieldsNamedIn, findHeader, noHeader } from "./header";
import { type Batches, type Reading, refusal } from "./read-context";
import { readTable } from "./table";

const DELIMITERS = [",", ";", "\t", "|"];
const LINES_SNIFFED = 100;

export async function* readCsv(texts: AsyncIterable<string>, reading: Reading): Batches {
  const [seen, batches] = await lookAhead(linesOf(texts), (some) => some.flat().length >= LINES_SNIFFED);
  const head = seen.flat().slice(0, LINES_SNIFFED);
  const declared = /^"?sep=(.)"?\s*$/i.exec(head[0] ?? "")?.[1];
  const [best] = (declared ? [declared] : DELIMITERS)
    .flatMap((delimiter) => headerWith(delimiter, head, reading))
    .sort((a, b) => fieldsNamedIn(b.header, reading) - fieldsNamedIn(a.header, reading));
  if (!best) {
    const markup = head.find((line) => line?.trim())?.trimStart()[0] === "<";
    throw markup ? refusal(reading, "is HTML or XML. Save it as .xlsx or CSV.") : noHeader(reading);
  }

  const split = createRowSplitter(best.delimiter, shapeOf(best.header, reading));
  async function* rows(): AsyncGenerator<Row[]> {
    for await (const lines of batches) yield split(lines);
    yield split();
  }
  yield* readTable(rows(), reading, best.delimiter);
}

function headerWith(delimiter: string, head: Line[], reading: Reading): { delimiter: string; header: Row }[] {
  const split = createRowSplitter(delimiter);
  const header = findHeader([...split(head), ...split()], reading);
  return header ? [{ delimiter, header }] : [];
}

function shapeOf(header: Row, reading: Reading): RowShape {
  const required = fieldColumns(header, reading).filter(({ field }) => field.required);
  const setCell = createCellSetter(reading.fields, { dateOrder: reading.dateOrder });
  function isRecord(cells: string[]): boolean {
    const entry = blankEntry(reading.fields, 0);
    for (const { slot, column } of required) setCell(entry, slot, cells[column]);
    // A note's line of amounts or of dates fits a few columns by chance, but not most.
    const fitting = required.filter(({ slot, field }) => cellValue(entry.cells[slot], field) !== undefined);
    return fitting.length > required.length * 0.6;
  }
  return { width: header.cells.length, isRecord };
}
