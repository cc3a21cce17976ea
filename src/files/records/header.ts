/** Finds a table's header, and works out what each column holds. */

import type { Field } from "../../ruleset/model";
import { type FieldMatch, isAccepted } from "../../runner/field-names";
import { assertDefined } from "../../support/assert";
import { indexOfName } from "../../support/loose-form";
import { suggestion } from "../../support/nearest";
import { joinWords, quote } from "../../support/text";
import { cellText, UntrustedFormula } from "../values/unreadable";
import { columnLetters } from "../workbook/ranges";
import type { Row } from "./csv-rows";
import {
  absentOwnFieldWarnings,
  fileError,
  headingMatcherFor,
  ignoredWarnings,
  isUnreadAnswer,
  NO_EXPECTED_COLUMN,
  NothingToRead,
  type ReadContext,
  unreadAnswerMessage,
} from "./read-context";

export const ROWS_SEARCHED = 50;

/** A row that names this many fields is surely the header. A title above it may name a few, such as the run date. */
export const FIELDS_IN_SURE_HEADER = 4;
const FIELDS_IN_LIKELY_HEADER = 2;

const orColumn = ({ tool }: ReadContext, mapping = "FIELD=HEADING"): string =>
  tool === "command" ? `, or give --column ${mapping}` : "";

export function noHeader(context: ReadContext): Error {
  const some = context.fields.filter(({ required }) => required).map(({ name }) => name);
  const fix = `Name the columns as a record's fields (${some.slice(0, 3).join(", ")} and so on)${orColumn(context)}.`;
  return new NothingToRead(context, `has no header in its first ${ROWS_SEARCHED} rows. ${fix}`);
}

const headingsOf = ({ cells }: Row): string[] => cells.map(cellText);

/** Whether a header has a column of expected answers, even under a heading that must first be mended. */
export function namesAnswers(header: Row, context: ReadContext): boolean {
  return headingsOf(header).some((heading) => {
    const match = headingMatcherFor(context)(heading);
    return match ? context.expectedFields?.includes(match.field) : isUnreadAnswer(heading, context);
  });
}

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
  // This is asked of every row with an error, so it starts with a quick look at the columns whose lookups are cached.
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
  const headings = headingsOf(header);
  return headings.flatMap((heading, column) => {
    const match = headingMatcherFor(context)(heading);
    if (!match || !isAccepted(match)) return [];
    // When `--column` gives a heading exactly, a column that only resembles it is some other column.
    const chosen = context.headings?.get(match.field.name);
    if (chosen !== undefined && chosen !== heading && headings.includes(chosen)) return [];
    return [{ ...match, column }];
  });
}

/**
 * Works out what each column holds, and refuses a header that would misread every record. `mayBeMissing` says which
 * required fields this file can do without.
 */
export function readHeader(header: Row, context: ReadContext, mayBeMissing: (field: Field) => boolean): Columns {
  const { supplied = [], keep = [], expectedFields } = context;
  const refuse = (message: string): Error => fileError(context, message, header.line);
  const headings = headingsOf(header);
  const columns = headings.map((heading, column) => ({ heading, column, match: headingMatcherFor(context)(heading) }));
  for (const [column, cell] of header.cells.entries()) {
    if (cell instanceof UntrustedFormula)
      throw refuse(`The heading in ${columnLetters(column)}${header.line} ${cell.why}`);
  }
  if (expectedFields && !namesAnswers(header, context)) throw new NothingToRead(context, NO_EXPECTED_COLUMN);

  function requireColumn(name: string, purpose: string): number {
    const column = indexOfName(headings, name);
    if (column >= 0) return column;
    throw refuse(`There is no column ${quote(name)} ${purpose}. ${suggestion(name, headings.filter(Boolean))}`);
  }
  const kept = keep.map((name) => requireColumn(name, "to keep"));
  for (const [name, heading] of context.headings ?? []) requireColumn(heading, `to read ${name} from`);

  const found = fieldColumns(header, context);
  for (const each of found) {
    const first = assertDefined(found.find(({ field }) => field === each.field));
    if (first === each) continue;
    const both = [first, each].map(({ column }) => `${quote(headings[column])} (column ${column + 1})`);
    throw refuse(`${joinWords(both)} both hold ${each.field.name}. Remove or rename one.`);
  }

  const absent = context.fields.filter(
    (field) => !found.some((each) => each.field === field) && !supplied.includes(field.name),
  );
  const ignored = columns.filter(
    ({ heading, column }) => heading && !kept.includes(column) && !found.some((each) => each.column === column),
  );
  for (const { heading, match } of ignored) {
    if (match && !match.field.yieldsToUserField && absent.includes(match.field))
      throw refuse(lookalikeMessage(heading, match.field, context));
    if (isUnreadAnswer(heading, context)) throw refuse(unreadAnswerMessage(heading, context));
  }
  const missing = absent.filter((field) => field.required && !mayBeMissing(field));
  if (missing.length > 0) throw refuse(missingColumnsMessage(missing, context));

  const warnings = absent.flatMap(({ name, whenAbsent }) =>
    whenAbsent ? [`There is no ${name} column, so ${whenAbsent}.`] : [],
  );
  warnings.push(...absentOwnFieldWarnings(absent, context));
  const ignoredHeadings = ignored.map(({ heading }) => heading);
  warnings.push(...ignoredWarnings("columns", ignoredHeadings, context));
  return { fields: found.filter(({ field }) => !supplied.includes(field.name)), kept, warnings };
}

function lookalikeMessage(heading: string, { name }: Field, context: ReadContext): string {
  const orKeep = context.keep ? "; or, if it is a column of your own, name it in --keep" : "";
  const fix = `Rename it${orColumn(context, quote(`${name}=${heading}`))}${orKeep}.`;
  return `The column ${quote(heading)} looks like ${name}, which is missing. ${fix}`;
}

function missingColumnsMessage(missing: Field[], context: ReadContext): string {
  const names = missing.map(({ name }) => name);
  const flags =
    context.tool === "command"
      ? { runDate: "--run-date", benefitMonth: "--benefit-month" }
      : { runDate: "One run date for every record" };
  const orOption = Object.entries(flags)
    .map(([name, flag]) => (names.includes(name) ? ` ${flag} can stand in for ${name}.` : ""))
    .join("");
  return `There is no column for ${joinWords(names, "or")}. Add or rename one${orColumn(context)}.${orOption}`;
}
