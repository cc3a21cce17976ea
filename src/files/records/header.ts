/** Finds a table's header, and works out what each column holds. */
import type { Field } from "../../ruleset/model";
import { type FieldMatch, isRead } from "../../runner/field-names";
import { suggestion } from "../../support/nearest";
import { fold, listOf, quote } from "../../support/text";
import type { Row } from "./csv-rows";
import { ignoredMessage, matcherOf, NO_ANSWERS, NothingToRead, type Reading, refusal } from "./read-context";

export const ROWS_SEARCHED = 50;

/** A title row, which may give the program and the run date, names fewer. */
export const SURE_HEADER = 4;
const LIKELY_HEADER = 2;

export function noHeader(reading: Reading): Error {
  const some = reading.fields.filter(({ required }) => required).map(({ name }) => name);
  const fix = `Name the columns as a record's fields (${some.slice(0, 3).join(", ")} and so on), or give --column FIELD=HEADING.`;
  return new NothingToRead(reading, `has no header in its first ${ROWS_SEARCHED} rows. ${fix}`);
}

const headingsOf = ({ cells }: Row): string[] => cells.map((cell) => String(cell ?? "").trim());

const namesIn = (row: Row, reading: Reading): (string | undefined)[] =>
  headingsOf(row).map((heading) => matcherOf(reading)(heading)?.field.name);

export const fieldsNamedIn = (row: Row, reading: Reading): number =>
  new Set(namesIn(row, reading).filter(Boolean)).size;

export function findHeader(rows: Row[], reading: Reading): Row | undefined {
  const searched = rows.slice(0, ROWS_SEARCHED);
  const naming = (least: number): Row | undefined => searched.find((row) => fieldsNamedIn(row, reading) >= least);
  return naming(SURE_HEADER) ?? naming(LIKELY_HEADER);
}

export function isOtherHeader(row: Row, header: Row, { fields }: Columns, reading: Reading): boolean {
  // Cells that repeat are quick to look up, so those are tried first.
  const repeating = fields.filter(({ field }) => field.required && field.kind !== "money");
  if (!repeating.some(({ column }) => matcherOf(reading)(String(row.cells[column]).trim()))) return false;
  return fieldsNamedIn(row, reading) >= SURE_HEADER && namesIn(row, reading).join() !== namesIn(header, reading).join();
}

export interface Columns {
  /** Each field that is read, with its column. */
  fields: (FieldMatch & { column: number })[];
  kept: number[];
  warnings: string[];
}

/** Each column that names a field, whether or not the header can be used. */
export function fieldColumns(header: Row, reading: Reading): Columns["fields"] {
  return headingsOf(header).flatMap((heading, column) => {
    const match = matcherOf(reading)(heading);
    return match && isRead(match) ? [{ ...match, column }] : [];
  });
}

/** Refuses a header that would misread every record. `isSpared` says which required fields this file can do without. */
export function readHeader(header: Row, reading: Reading, isSpared: (field: Field) => boolean): Columns {
  const { supplied = [], answers } = reading;
  const refuse = (message: string): Error => refusal(reading, message, header.line);
  const headings = headingsOf(header);
  const matches = headings.map((heading, column) => ({ heading, column, match: matcherOf(reading)(heading) }));
  if (answers && !matches.some(({ match }) => match && answers.includes(match.field))) {
    throw new NothingToRead(reading, NO_ANSWERS);
  }
  const columnOf = (name: string, use: string): number => {
    const column = headings.findIndex((heading) => fold(heading) === fold(name));
    if (column >= 0) return column;
    throw refuse(`There is no column ${quote(name)} ${use}. ${suggestion(name, headings.filter(Boolean))}`);
  };
  const kept = (reading.keep ?? []).map((name) => columnOf(name, "to keep"));
  for (const [name, heading] of reading.headings ?? []) columnOf(heading, `to read ${name} from`);

  const found = fieldColumns(header, reading);
  for (const each of found) {
    const first = found.find(({ field }) => field === each.field) ?? each;
    if (first === each) continue;
    const both = [first, each].map(({ column }) => `${quote(headings[column])} (column ${column + 1})`);
    throw refuse(`${listOf(both)} both hold ${each.field.name}. Remove or rename one.`);
  }
  const lacks = (wanted: Field): boolean =>
    !found.some(({ field }) => field === wanted) && !supplied.includes(wanted.name);

  const others = matches.filter(({ heading, column, match }) => heading && !kept.includes(column) && !isRead(match));
  for (const { heading, match } of others) {
    if (!match || !lacks(match.field)) continue;
    const { name } = match.field;
    const own = reading.keep ? "; or, if it is a column of your own, name it in --keep" : "";
    throw refuse(
      `The column ${quote(heading)} looks like ${name}, which is missing. Rename it, or give --column ${quote(`${name}=${heading}`)}${own}.`,
    );
  }

  const absent = reading.fields.filter(lacks);
  const missing = absent.filter((field) => field.required && !isSpared(field)).map(({ name }) => name);
  if (missing.length > 0) {
    const orOption = missing.includes("runDate") ? " --run-date can stand in for runDate." : "";
    throw refuse(
      `There is no column for ${listOf(missing, "or")}. Add or rename one, or give --column FIELD=HEADING.${orOption}`,
    );
  }
  const warnings = [
    ...absent.flatMap(({ name, whenAbsent }) => (whenAbsent ? [`There is no ${name} column, so ${whenAbsent}.`] : [])),
    ...(others.length > 0
      ? [
          ignoredMessage(
            "columns",
            others.map(({ heading }) => heading),
            reading,
          ),
        ]
      : []),
  ];
  return { fields: found.filter(({ field }) => !supplied.includes(field.name)), kept, warnings };
}
