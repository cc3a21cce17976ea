import { parseCell } from "../../runner/check-record";
import { blankRecord } from "../../runner/record";
import { type Line, linesOf } from "../text/lines";
import { lookAhead } from "../text/look-ahead";
import { createCellSetter } from "../values/cells";
import { createRowSplitter, type Row, type RowShape } from "./csv-rows";
import { countNamedFields, fieldColumns, findHeader, noHeader } from "./header";
import { fileError, type ReadContext, type RecordBatches } from "./read-context";
import { readTable } from "./table";

const DELIMITERS = [",", ";", "\t", "|"];
const LINES_SNIFFED = 100;

export async function* readCsv(texts: AsyncIterable<string>, context: ReadContext): RecordBatches {
  const [seen, batches] = await lookAhead(linesOf(texts), (some) => some.flat().length >= LINES_SNIFFED);
  const head = seen.flat().slice(0, LINES_SNIFFED);
  // Excel lets a first line such as "sep=;" name the delimiter. Otherwise the one that finds the most fields wins.
  const declared = /^"?sep=(.)"?\s*$/i.exec(head[0] ?? "")?.[1];
  const [best] = (declared ? [declared] : DELIMITERS)
    .flatMap((delimiter) => headerWith(delimiter, head, context))
    .sort((a, b) => countNamedFields(b.header, context) - countNamedFields(a.header, context));
  if (!best) {
    const firstLine = head.find((line) => line?.trim());
    if (firstLine?.trimStart().startsWith("<")) throw fileError(context, "is HTML or XML. Save it as .xlsx or CSV.");
    throw noHeader(context);
  }

  const split = createRowSplitter(best.delimiter, shapeOf(best.header, context));
  async function* rows(): AsyncGenerator<Row[]> {
    for await (const lines of batches) yield split(lines);
    yield split();
  }
  yield* readTable(rows(), context, best.delimiter);
}

function headerWith(delimiter: string, head: Line[], context: ReadContext): { delimiter: string; header: Row }[] {
  const split = createRowSplitter(delimiter);
  const header = findHeader([...split(head), ...split()], context);
  return header ? [{ delimiter, header }] : [];
}

function shapeOf(header: Row, context: ReadContext): RowShape {
  const required = fieldColumns(header, context).filter(({ field }) => field.required);
  const setCell = createCellSetter(context.fields, { dateOrder: context.dateOrder });
  function isRecord(cells: string[]): boolean {
    const record = blankRecord(context.fields, 0);
    for (const { slot, column } of required) setCell(record, slot, cells[column]);
    // A line of a note may fit a few columns by chance, but not most of them.
    const fitting = required.filter(({ slot, field }) => parseCell(record.cells[slot], field) !== undefined);
    return fitting.length > required.length * 0.6;
  }
  return { width: header.cells.length, isRecord };
}
