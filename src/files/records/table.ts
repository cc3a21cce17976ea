/** Rows under a header, from a CSV file or a sheet, as records. */

import { addError, blankRecord, type InputRecord, isBlank, WHOLE_RECORD } from "../../runner/record";
import { assertDefined } from "../../support/assert";
import { pluralize, quote } from "../../support/text";
import { lookAhead } from "../text/look-ahead";
import { createCellSetter } from "../values/cells";
import { MaskedNumber } from "../values/masked-number";
import { Unreadable } from "../values/unreadable";
import { columnLetters } from "../workbook/ranges";
import type { Row } from "./csv-rows";
import { RECORDS_SAMPLED, refuseDayFirst } from "./day-first";
import { dateCellsIn, isPadded, isUnderline, isWaivedIn, unreadData, widthOf } from "./first-rows";
import { findHeader, isOtherHeader, noHeader, ROWS_SEARCHED, readHeader } from "./header";
import { fileError, type ReadContext, type RecordBatches } from "./read-context";

// What SQL Server, Oracle and PostgreSQL print under a result.
const FOOTER =
  /^(?:\(\d+ row(?:s|\(s\))?(?: affected)?\)|(?:\d+|no) rows? selected\.?|Completion time: \S+|Elapsed: \S+)$/i;
const COMMENTED =
  "This line is commented out, and was not decided. Remove it; or, if it is a record, put its first cell in quotes.";

const trimmed = (cell: unknown): unknown => (typeof cell === "string" ? cell.trim() : cell);

function isFooter({ cells }: Row): boolean {
  const hasOneCell = cells.length === 1 || (isBlank(cells[1]) && cells.slice(1).every(isBlank));
  return hasOneCell && FOOTER.test(String(cells[0]).trim());
}

/** A tool that prints in pages repeats its header, and any line under it, on each. */
const isRepeatOf = ({ cells }: Row, first: Row): boolean =>
  first.cells.every((cell, column) => trimmed(cell) === trimmed(cells[column])) && cells.length === first.cells.length;

function wrongWidthMessage(cellCount: number, width: number, delimiter: string | undefined): string {
  const fix =
    cellCount > width
      ? `Put quotes around any cell that holds ${quote(delimiter)}.`
      : "Add the missing ones, even if blank.";
  return `This row has ${pluralize(cellCount, "cell")}, and should have ${width}. ${fix}`;
}

/** A sheet has no `delimiter`. Each of its cells knows its own column, so a row cannot have the wrong width. */
export async function* readTable(
  source: AsyncIterable<Row[]>,
  context: ReadContext,
  delimiter?: string,
): RecordBatches {
  const [seen, batches] = await lookAhead(source, (some) => some.flat().length >= ROWS_SEARCHED + RECORDS_SAMPLED);
  const head = seen.flat();
  const header = findHeader(head, context);
  if (!header) throw noHeader(context);
  const body = head.slice(head.indexOf(header) + 1).filter((row) => !isFooter(row));
  const underline = body[0] && isUnderline(body[0]) ? body.shift() : undefined;
  const isRepeat = (row: Row): boolean =>
    isRepeatOf(row, header) || (underline !== undefined && isRepeatOf(row, underline));
  const sample = body.filter((row) => !isRepeat(row)).slice(0, RECORDS_SAMPLED);

  const columns = readHeader(header, context, (field) => isWaivedIn(sample, field, header, context));
  refuseDayFirst(dateCellsIn(sample, columns), context);
  for (const warning of [...columns.warnings, ...unreadData(head, header, sample)]) context.warn(warning);

  const { fields, kept } = columns;
  const setCell = createCellSetter(context.fields, { ...context, decimalComma: delimiter === ";" });
  const width = delimiter === undefined ? undefined : widthOf(header, sample);
  const ids = fields.filter(({ field }) => field.kind === "id");
  const echoed = [...ids.map(({ column }) => column), ...kept];
  const padded = isPadded(header);

  const warnedColumns = new Set<number>();

  function keptValue(cell: unknown, column: number, line: number): unknown {
    if (cell instanceof MaskedNumber) return cell.shown;
    if (!(cell instanceof Unreadable)) return isBlank(cell) ? null : cell;
    if (!warnedColumns.has(column)) {
      context.warn(
        `The kept cell ${columnLetters(column)}${line} is left blank, as is any like it in its column. It ${cell.why}`,
      );
    }
    warnedColumns.add(column);
    return null;
  }

  // A formula is often filled down past the last record.
  const isSpare = ({ cells, hasOnlyFormulas }: Row): boolean =>
    hasOnlyFormulas === true && fields.every(({ column }) => isBlank(cells[column]));

  function toRecord({ line, cells, error, isComment }: Row): InputRecord {
    const record = blankRecord(context.fields, line);
    if (isComment) return addError(record, WHOLE_RECORD, COMMENTED);
    if (padded) for (const column of echoed) cells[column] = trimmed(cells[column]);
    if (error === undefined && (width === undefined || cells.length === width)) {
      for (const { slot, column } of fields) setCell(record, slot, cells[column]);
      if (kept.length > 0) record.kept = kept.map((column) => keptValue(cells[column], column, line));
      return record;
    }
    // The row cannot be read. Its error still names it by any ids that start the row, which cannot have been displaced.
    for (const [index, { slot, column }] of ids.entries()) {
      if (column === index && cells.length > 1) setCell(record, slot, cells[column]);
    }
    return addError(record, WHOLE_RECORD, error ?? wrongWidthMessage(cells.length, assertDefined(width), delimiter));
  }

  // Where two extracts were joined, the rows after the second header could be read into the wrong fields.
  function toCheckedRecord(row: Row): InputRecord {
    const record = toRecord(row);
    if (record.errors && header && isOtherHeader(row, header, columns, context)) {
      throw fileError(context, "A second header, with other columns, starts here. Run each part on its own.", row.line);
    }
    return record;
  }

  const lastHeadLine = (underline ?? header).line;
  const holdsRecord = (row: Row): boolean =>
    row.line > lastHeadLine && !isFooter(row) && !isSpare(row) && !isRepeat(row);
  for await (const rows of batches) yield rows.filter(holdsRecord).map(toCheckedRecord);
}
