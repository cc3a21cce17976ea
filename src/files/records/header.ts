/** Finds a table's header, and works out what each column holds. */
import type { Field } from "../../ruleset/model";
import { type FieldMatch, isAccepted } from "../../runner/field-names";
import { suggestion } from "../../support/nearest";
import { joinWords, normalize, quote } from "../../support/text";
import type { Row } from "./csv-rows";
import {
  fileError,
  headingMatcherFor,
  ignoredMessage,
  NO_EXPECTED_COLUMN,
  NothingToRead,
  type ReadContext,
} from "./read-context";

export const ROWS_SEARCHED = 50;

/** A title row, which may give the program and the run date, names fewer. */
export const FIELDS_IN_SURE_HEADER = 4;
const FIELDS_IN_LIKELY_HEADER = 2;

export function noHeader(context: ReadContext): Error {
  const some = context.fields.filter(({ required }) => required).map(({ name }) => name);
  const fix = `Name the columns as a record's fields (${some.slice(0, 3).join(", ")} and so on), or give --column FIELD=HEADING.`;
  return new NothingToRead(context, `has no header in its first ${ROWS_SEARCHED} rows. ${fix}`);
}

const headingsOf = ({ cells }: Row): string[] => cells.map((cell) => String(cell ?? "").trim());

const namesIn = (row: Row, context: ReadContext): (string | undefined)[] =>
  headingsOf(row).map((heading) => headingMatcherFor(context)(heading)?.field.name);

export const countNamedFields = (row: Row, context: ReadContext): number =>
  new Set(namesIn(row, context).filter(Boolean)).size;

export function findHeader(rows: Row[], context: ReadContext): Row | undefined {
  const searched = rows.slice(0, ROWS_SEARCHED);
  const naming = (least: number): Row | undefined => searched.find((row) => countNamedFields(row, context) >= least);
  return naming(FIELDS_IN_SURE_HEADER) ?? naming(FIELDS_IN_LIKELY_HEADER);
}

export function isOtherHeader(row: Row, header: Row, { fields }: Columns, context: ReadContext): boolean {
  // Cells that repeat are quick to look up, so those are tried first.
  const repeating = fields.filter(({ field }) => field.required && field.kind !== "money");
  if (!repeating.some(({ column }) => headingMatcherFor(context)(String(row.cells[column]).trim()))) return false;
  return (
    countNamedFields(row, context) >= FIELDS_IN_SURE_HEADER &&
    namesIn(row, context).join() !== namesIn(header, context).join()
  );
}

export interface Columns {
  /** Each field that is read, with its column. */
  fields: (FieldMatch & { column: number })[];
  kept: number[];
  warnings: string[];
}

/** Each column that names a field, whether or not the header can be used. */
export function fieldColumns(header: Row, context: ReadContext): Columns["fields"] {
  return headingsOf(header).flatMap((heading, column) => {
    const match = headingMatcherFor(context)(heading);
    return match && isAccepted(match) ? [{ ...match, column }] : [];
  });
}

/** Refuses a header that would misread every record. `isSpared` says which required fields this file can do without. */
export function readHeader(header: Row, context: ReadContext, isSpared: (field: Field) => boolean): Columns {
  const { supplied = [], expectedFields } = context;
  const refuse = (message: string): Error => fileError(context, message, header.line);
  const headings = headingsOf(header);
  const matches = headings.map((heading, column) => ({ heading, column, match: headingMatcherFor(context)(heading) }));
  if (expectedFields && !matches.some(({ match }) => match && expectedFields.includes(match.field))) {
    throw new NothingToRead(context, NO_EXPECTED_COLUMN);
  }
  const columnOf = (name: string, use: string): number => {
    const column = headings.findIndex((heading) => normalize(heading) === normalize(name));
    if (column >= 0) return column;
    throw refuse(`There is no column ${quote(name)} ${use}. ${suggestion(name, headings.filter(Boolean))}`);
  };
  const kept = (context.keep ?? []).map((name) => columnOf(name, "to keep"));
  for (const [name, heading] of context.headings ?? []) columnOf(heading, `to read ${name} from`);

  const found = fieldColumns(header, context);
  for (const each of found) {
    const first = found.find(({ field }) => field === each.field) ?? each;
    if (first === each) continue;
    const both = [first, each].map(({ column }) => `${quote(headings[column])} (column ${column + 1})`);
    throw refuse(`${joinWords(both)} both hold ${each.field.name}. Remove or rename one.`);
  }
  const lacks = (wanted: Field): boolean =>
    !found.some(({ field }) => field === wanted) && !supplied.includes(wanted.name);

  const others = matches.filter(
    ({ heading, column, match }) => heading && !kept.includes(column) && !isAccepted(match),
  );
  for (const { heading, match } of others) {
    if (!match || !lacks(match.field)) continue;
    const { name } = match.field;
    const own = context.keep ? "; or, if it is a column of your own, name it in --keep" : "";
    throw refuse(
      `The column ${quote(heading)} looks like ${name}, which is missing. Rename it, or give --column ${quote(`${name}=${heading}`)}${own}.`,
    );
  }

  const absent = context.fields.filter(lacks);
  const missing = absent.filter((field) => field.required && !isSpared(field)).map(({ name }) => name);
  if (missing.length > 0) {
    const orOption = missing.includes("runDate") ? " --run-date can stand in for runDate." : "";
    throw refuse(
      `There is no column for ${joinWords(missing, "or")}. Add or rename one, or give --column FIELD=HEADING.${orOption}`,
    );
  }
  const warnings = [
    ...absent.flatMap(({ name, whenAbsent }) => (whenAbsent ? [`There is no ${name} column, so ${whenAbsent}.`] : [])),
    ...(others.length > 0
      ? [
          ignoredMessage(
            "columns",
            others.map(({ heading }) => heading),
            context,
          ),
        ]
      : []),
  ];
  return { fields: found.filter(({ field }) => !supplied.includes(field.name)), kept, warnings };
}
