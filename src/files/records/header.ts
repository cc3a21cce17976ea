/** Finds a table's header, and works out what each column holds. */
import { RECORD_FIELDS } from "../../ruleset/fields";
import { matchField } from "../../runner/field-names";
import { suggestion } from "../../support/nearest";
import { fold, listOf, quote } from "../../support/text";
import type { Row } from "./csv-rows";
import { ignoredMessage } from "./json-record";
import { type Reading, refusal } from "./reading";

export const ROWS_SEARCHED = 50;
export const NO_HEADER = `has no header in its first ${ROWS_SEARCHED} rows. Name the columns as a record's fields: program, reportDate, beginDate and so on.`;

/** A title row, which may give the program and the run date, names fewer. */
export const SURE_HEADER = 4;
const LIKELY_HEADER = 2;

const WHEN_ABSENT: Record<string, string> = {
  verifiedDate: "every record counts as not verified",
  previousAmount: "every record counts as a new source of income, so none is a drop",
};

const headingsOf = ({ cells }: Row): string[] => cells.map((cell) => String(cell ?? "").trim());

export function fieldsNamedIn(row: Row): number {
  return new Set(headingsOf(row).flatMap((heading) => matchField(heading)?.name ?? [])).size;
}

export function findHeader(rows: Row[]): Row | undefined {
  const searched = rows.slice(0, ROWS_SEARCHED);
  const naming = (least: number): Row | undefined => searched.find((row) => fieldsNamedIn(row) >= least);
  return naming(SURE_HEADER) ?? naming(LIKELY_HEADER);
}

export function isOtherHeader(row: Row, header: Row, { fields }: Columns): boolean {
  // Cells that repeat are quick to look up, so those are tried first.
  const repeating = fields.filter(({ name }) => name === "program" || name === "reportDate");
  if (!repeating.some(({ column }) => matchField(String(row.cells[column]).trim()))) return false;
  const order = (each: Row): string =>
    headingsOf(each)
      .map((heading) => matchField(heading)?.name)
      .join();
  return fieldsNamedIn(row) >= SURE_HEADER && order(row) !== order(header);
}

export interface Columns {
  /** Each field that is read, with its column. */
  fields: { name: string; slot: number; column: number }[];
  kept: number[];
  warnings: string[];
}

/** Refuses a header that would misread every record. `optional` are required fields that this file can do without. */
export function readHeader(header: Row, reading: Reading, optional: (columns: Columns) => string[]): Columns {
  const refuse = (message: string): Error => refusal(reading, message, header.line);
  const headings = headingsOf(header);
  const kept = reading.keep.map((name) => {
    const column = headings.findIndex((heading) => fold(heading) === fold(name));
    if (column >= 0) return column;
    throw refuse(`There is no column ${quote(name)} to keep. ${suggestion(name, headings.filter(Boolean))}`);
  });

  const matches = headings.map((heading, column) => ({ heading, column, match: matchField(heading) }));
  const found = new Map<string, (typeof matches)[number]>();
  for (const each of matches) {
    if (!each.match || each.match.how === "near") continue;
    const first = found.get(each.match.name);
    if (first) {
      const both = [first, each].map(({ heading, column }) => `${quote(heading)} (column ${column + 1})`);
      throw refuse(`${listOf(both)} both hold ${each.match.name}. Remove or rename one.`);
    }
    found.set(each.match.name, each);
  }
  const has = (name: string): boolean => found.has(name) || reading.supplied.includes(name);

  const others = matches.filter(
    ({ heading, column, match }) => heading && !kept.includes(column) && (!match || match.how === "near"),
  );
  const slip = others.find(({ match }) => match && !has(match.name));
  if (slip?.match) {
    const fix = "Rename it; or, if it is a column of your own, name it in --keep.";
    throw refuse(`The column ${quote(slip.heading)} looks like ${slip.match.name}, which is missing. ${fix}`);
  }

  const fields = [...found.values()].flatMap(({ match, column }) =>
    match && !reading.supplied.includes(match.name) ? [{ name: match.name, slot: match.slot, column }] : [],
  );
  const warnings = Object.entries(WHEN_ABSENT)
    .filter(([name]) => !has(name))
    .map(([name, effect]) => `There is no ${name} column, so ${effect}.`);
  if (others.length > 0)
    warnings.push(
      ignoredMessage(
        "columns",
        others.map(({ heading }) => heading),
      ),
    );

  const columns = { fields, kept, warnings };
  const spared = optional(columns);
  const missing = RECORD_FIELDS.filter(({ name, required }) => required && !has(name) && !spared.includes(name));
  if (missing.length === 0) return columns;
  const names = missing.map(({ name }) => name);
  const orOption = names.includes("runDate") ? " --run-date can stand in for runDate." : "";
  throw refuse(`There is no column for ${listOf(names, "or")}. Add or rename one.${orOption}`);
}
