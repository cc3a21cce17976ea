/** Checks a record's cells against the declarations of its fields, and turns them into facts. */

import type { Day } from "../calendar/days";
import { FIRST_YEAR, HIGH_DATE, isoDay, LAST_YEAR, parseDay, parseMonth, startOfMonth } from "../calendar/days";
import { suggestChoice } from "../ruleset/choices";
import type { FactValues, Field, RuleSet, Value } from "../ruleset/model";
import { factNamed, isSameField, NO_SLOT } from "../ruleset/model";
import { memoByObject } from "../support/memoize";
import { roundToCent } from "../support/money";
import { asText, quote, withCommas } from "../support/text";
import type { InputRecord } from "./record";
import { cellNamed, isDate, WHOLE_RECORD } from "./record";
import type { Settings } from "./settings";
import { NO_SETTINGS } from "./settings";
import type { FieldError } from "./types";

type CheckedRecord = { facts: FactValues; errors: undefined } | { facts: undefined; errors: FieldError[] };

export function createRecordChecker(ruleSet: RuleSet): (record: InputRecord, settings: Settings) => CheckedRecord {
  const { fields } = ruleSet;
  const blankFacts: FactValues = ruleSet.facts.filter(({ slot }) => slot !== NO_SLOT).map(() => null);
  const runDateSlot = factNamed(ruleSet, "runDate").slot;
  const benefitMonthSlot = factNamed(ruleSet, "benefitMonth").slot;
  const errorFields = new Set([WHOLE_RECORD, ...fields.map(({ name }) => name)]);

  // For `diff`, a record is read with the fields of two rule sets, so its cells may be in another order than ours.
  const cellIndexesFor = memoByObject((recordFields: readonly Field[]) =>
    fields.map((ours) => recordFields.findIndex((field) => isSameField(field, ours))),
  );

  function mayBeBlank({ required, waiver }: Field, record: InputRecord): boolean {
    if (!required || !waiver) return !required;
    // The other field may come later, and so not be a fact yet.
    const other = fields[factNamed(ruleSet, waiver.field).slot] as Field;
    return waiver.codes.includes(parseCell(cellNamed(record, waiver.field), other) as string);
  }

  return (record, settings) => {
    // An error does not count in a field that only the other rule set has, or that an option replaces.
    let errors = record.errors?.filter(({ field }) => errorFields.has(field) && !isSetByOption(field, settings));
    if (errors?.some(({ field }) => field === WHOLE_RECORD)) return { facts: undefined, errors };

    const cellIndexes = cellIndexesFor(record.fields);
    const facts = blankFacts.slice();
    for (let slot = 0; slot < fields.length; slot++) {
      const field = fields[slot] as Field;
      // An option takes the cell's place, and is held to the same declaration.
      let cell = record.cells[cellIndexes[slot] as number] ?? null;
      if (slot === runDateSlot && settings.runDate !== null) cell = isoDay(settings.runDate);
      if (slot === benefitMonthSlot && settings.benefitMonth !== null) cell = isoDay(settings.benefitMonth);
      const value = cell === null ? null : parseCell(cell, field);
      if (value !== undefined && (value !== null || mayBeBlank(field, record))) {
        facts[slot] = value;
      } else {
        errors = withError(errors ?? [], cellError(field, cell, value));
      }
    }
    return errors?.length ? { facts: undefined, errors } : { facts, errors: undefined };
  };
}

function isSetByOption(field: string, settings: Settings): boolean {
  return (field === "runDate" || field === "benefitMonth") && settings[field] !== null;
}

/** A field gets one error. If the file's reader gave one, that is the more exact. */
function withError(errors: FieldError[], error: FieldError): FieldError[] {
  return errors.some(({ field }) => field === error.field) ? errors : [...errors, error];
}

/** A cell's value as a fact. High date gives null, a blank. A cell that is not valid for the field gives undefined. */
export function parseCell(cell: unknown, field: Field): Value | undefined {
  switch (field.kind) {
    case "date":
    case "month":
      return typeof cell === "string" ? parseDateCell(cell, field) : undefined;
    case "money":
      return isWithinBounds(cell, field) ? roundToCent(cell) : undefined;
    case "count":
      return isWithinBounds(cell, field) && Number.isInteger(cell) ? cell : undefined;
    case "boolean":
      return typeof cell === "boolean" ? cell : undefined;
    case "text":
      if (typeof cell !== "string") return undefined;
      return field.choices ? field.choices.bySpelling.get(cell) : cell;
    case "id":
      if (typeof cell === "string") return cell;
      return Number.isSafeInteger(cell) ? String(cell) : undefined;
  }
}

function isWithinBounds(cell: unknown, { least, most }: Field): cell is number {
  return typeof cell === "number" && cell >= least && cell <= most;
}

/** A month that is written with no day stands for its 1st. */
const dayInCell = (cell: string, kind: Field["kind"]): Day | null =>
  parseDay(cell) ?? (kind === "month" ? parseMonth(cell) : null);

function parseDateCell(cell: string, { kind, standIns }: Field): Day | null | undefined {
  const day = dayInCell(cell, kind);
  if (day === null) return undefined;
  for (const standIn of standIns) {
    if (day === standIn) return undefined;
  }
  if (day === HIGH_DATE) return null;
  return kind === "month" ? startOfMonth(day) : day;
}

/** `parsed` is what `parseCell` gave: null for a cell that is blank, and undefined for one that is not valid. */
export function cellError(field: Field, cell: unknown, parsed: Value | undefined): FieldError {
  const message = parsed === null ? missingCellMessage(field, cell) : invalidCellMessage(field, cell);
  return { field: field.name, message };
}

export const OPTION_ADVICE = " Give it in the record, or as an option.";

function missingCellMessage({ name }: Field, cell: unknown): string {
  if (cell !== null) return `${name} cannot be high date. Give the real date.`;
  return `${name} is missing.${name in NO_SETTINGS ? OPTION_ADVICE : ""}`;
}

export function invalidCellMessage(field: Field, cell: unknown): string {
  const { name, choices } = field;
  if (isDate(cell)) {
    return `${name} is a Date, which has no calendar day of its own. Give text, as YYYY-MM-DD.`;
  }
  if (choices) return `${quote(cell)} is no known ${choices.label}. ${suggestChoice(asText(cell), choices)}`;
  return `${name} cannot be ${quote(cell)}. ${whatToGive(field, cell)}`;
}

function whatToGive({ kind, least, most, standIns, required }: Field, cell: unknown): string {
  const range = `from ${withCommas(least)} to ${withCommas(most)}`;
  if (kind === "money") return `Give dollars as a number, ${range}.`;
  if (kind === "count") return `Give a whole number ${range}.`;
  if (kind === "boolean") return "Give true or false.";
  if (kind === "id" || kind === "text") return "Give it as text.";
  if (standIns.some((day) => day === dayInCell(asText(cell), kind))) {
    return `That is a database's stand-in for no date. Give the real date${required ? "" : ", or leave it blank"}.`;
  }
  const form = kind === "date" ? "day, as YYYY-MM-DD" : "month, as YYYY-MM";
  return `Give a real ${form}, from ${FIRST_YEAR} to ${LAST_YEAR}.`;
}
