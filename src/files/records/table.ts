/** Rows under a header, from a CSV file or a sheet, to entries. */
import { RECORD_FIELDS } from "../../ruleset/fields";
import { addError, blankEntry, type Entry, WHOLE_RECORD } from "../../runner/entry";
import { counted, quote } from "../../support/text";
import { type CellSetter, createCellSetter } from "../spelling/cells";
import { onlyOrderOf } from "../spelling/dates";
import { Unreadable } from "../spelling/unreadable";
import { lookAhead } from "../text/look-ahead";
import type { Row } from "./csv-rows";
import { type Columns, findHeader, isOtherHeader, NO_HEADER, ROWS_SEARCHED, readHeader, SURE_HEADER } from "./header";
import { type Batches, type Reading, refusal } from "./reading";

const ROWS_SAMPLED = 100;

const isFilled = (cell: unknown): boolean => String(cell ?? "").trim() !== "";
const trimmed = (cell: unknown): unknown => (typeof cell === "string" ? cell.trim() : cell);
const kindOf = (slot: number): string | undefined => RECORD_FIELDS[slot]?.kind;

/** A sheet has no delimiter: each of its cells knows its column, so their count tells nothing. */
export async function* readTable(
  source: AsyncIterable<Row[]> | Iterable<Row[]>,
  reading: Reading,
  { delimiter }: { delimiter?: string },
): Batches {
  const [seen, batches] = await lookAhead(source, (some) => some.flat().length >= ROWS_SEARCHED + ROWS_SAMPLED);
  const head = seen.flat();
  const header = findHeader(head);
  if (!header) throw refusal(reading, NO_HEADER);
  const body = head.slice(head.indexOf(header) + 1);
  // SQL*Plus underlines its headings.
  const underline = body[0]?.cells.every((cell) => /^-*$/.test(String(cell ?? "").trim())) ? body.shift() : undefined;
  const sample = body.slice(0, ROWS_SAMPLED);

  const setCell = createCellSetter(reading.vocabulary, {
    dateOrder: reading.dateOrder,
    decimalComma: delimiter === ";",
  });
  const columns = readHeader(header, reading, (found) =>
    needNoReason(sample, found, reading, setCell) ? ["changeReason"] : [],
  );
  if (!reading.dateOrder) refuseDayFirst(sample, columns, reading);
  for (const warning of [...columns.warnings, ...unreadData(head, header, sample)]) reading.warn(warning);

  const { fields, kept } = columns;
  const width = delimiter === undefined ? undefined : widthOf(header, sample);
  const ids = fields.filter(({ slot }) => kindOf(slot) === "id");
  const echoed = [...ids.map(({ column }) => column), ...kept];
  // These are echoed untouched, unless padded headings show that the spaces are the file's layout.
  const padded = header.cells.filter((cell) => isFilled(cell) && cell !== String(cell).trim()).length > 1;

  function entryFrom({ line, cells, problem }: Row): Entry {
    const entry = blankEntry(line);
    if (padded) for (const column of echoed) cells[column] = trimmed(cells[column]);
    if (problem === undefined && (width === undefined || cells.length === width)) {
      for (const { slot, column } of fields) setCell(entry, slot, cells[column]);
      if (kept.length > 0) entry.kept = kept.map((column) => keptValue(cells[column]));
      return entry;
    }
    // Only leading ids are sure to be in their own columns.
    for (const [place, { slot, column }] of ids.entries())
      if (column === place && cells.length > 1) setCell(entry, slot, cells[column]);
    const fix =
      cells.length > (width ?? 0)
        ? `Put quotes around any cell that holds ${quote(delimiter)}.`
        : "Add the missing ones, even if blank.";
    return addError(
      entry,
      WHOLE_RECORD,
      problem ?? `This row has ${counted(cells.length, "cell")}, and should have ${width}. ${fix}`,
    );
  }

  // Rows that follow another header would be read into the wrong fields, where two extracts were joined.
  function checked(row: Row): Entry {
    const entry = entryFrom(row);
    if (entry.errors && header && isOtherHeader(row, header, columns)) {
      throw refusal(reading, "A second header, with other columns, starts here. Run each part on its own.", row.line);
    }
    return entry;
  }

  const lastHeadLine = (underline ?? header).line;
  for await (const rows of batches) yield rows.filter(({ line }) => line > lastHeadLine).map(checked);
}

const keptValue = (cell: unknown): unknown =>
  cell === undefined || cell === "" || cell instanceof Unreadable ? null : cell;

/** The header's width, less any blank headings at its end that all the rows leave out. Never more: 1,200 adds a cell. */
function widthOf({ cells }: Row, sample: Row[]): number {
  const named = cells.findLastIndex(isFilled) + 1;
  return sample.every((row) => row.cells.length === named) ? named : cells.length;
}

function needNoReason(sample: Row[], { fields }: Columns, reading: Reading, setCell: CellSetter): boolean {
  const program = fields.find(({ name }) => name === "program");
  const excused = ({ cells, line }: Row): boolean => {
    const entry = blankEntry(line);
    if (program) setCell(entry, program.slot, cells[program.column]);
    return entry.cells.some((cell) => reading.withoutReason.has(cell));
  };
  return sample.length > 0 && sample.every(excused);
}

function refuseDayFirst(sample: Row[], { fields }: Columns, reading: Reading): void {
  const dated = fields.filter(({ slot }) => kindOf(slot) === "date" || kindOf(slot) === "month");
  const dates = sample.flatMap(({ line, cells }) =>
    dated.map(({ name, column }) => ({ line, name, cell: cells[column], order: onlyOrderOf(String(cells[column])) })),
  );
  const dayFirst = dates.find(({ order }) => order === "dmy");
  if (!dayFirst || dates.some(({ order }) => order === "mdy")) return;
  const message = `${dayFirst.name} ${quote(dayFirst.cell)} can only be day first. If all the dates are, give --date-order dmy.`;
  throw refusal(reading, message, dayFirst.line);
}

/** Warnings for what looks like data and is not read. */
function unreadData(head: Row[], header: Row, sample: Row[]): string[] {
  const above = head.slice(0, head.indexOf(header)).find(({ cells }) => cells.filter(isFilled).length > SURE_HEADER);
  const unnamed = header.cells.findIndex(
    (heading, column) => !isFilled(heading) && sample.some(({ cells }) => isFilled(cells[column])),
  );
  return [
    ...(above ? [`Line ${above.line} is above the header, and was taken for a title.`] : []),
    ...(unnamed >= 0 ? [`Column ${unnamed + 1} has no heading, and was ignored.`] : []),
  ];
}
