/** Checks a record's cells against its fields' declarations, and turns them into facts. */
import { FIRST_YEAR, HIGH_DATE, LAST_YEAR, parseDay, parseMonth, startOfMonth } from "../calendar/days";
import { suggestChoice } from "../ruleset/choices";
import { type FactValues, type Field, factNamed, NO_SLOT, type RuleSet, type Value } from "../ruleset/model";
import { memoByObject } from "../support/memo";
import { roundToCent } from "../support/money";
import { asText, quote, withCommas } from "../support/text";
import { type InputRecord, WHOLE_RECORD } from "./record";
import type { Settings } from "./settings";
import type { FieldError } from "./types";

type RecordReader = (record: InputRecord, settings: Settings) => FactValues | { errors: FieldError[] };

export function createRecordReader(ruleSet: RuleSet): RecordReader {
  const { fields } = ruleSet;
  const blanks: FactValues = ruleSet.facts.filter(({ slot }) => slot !== NO_SLOT).map(() => null);
  const slotOf = (name: string): number => factNamed(ruleSet, name).slot;
  const [runDate, benefitMonth] = [slotOf("runDate"), slotOf("benefitMonth")];
  const names = new Set([WHOLE_RECORD, ...fields.map(({ name }) => name)]);
  const columnsIn = memoByObject((read: readonly Field[]) =>
    fields.map(({ name }) => read.findIndex((field) => field.name === name)),
  );
  const isNeeded = ({ required, waiver }: Field, facts: FactValues): boolean =>
    required && !waiver?.codes.includes(facts[slotOf(waiver.field)] as string);

  return (record, settings) => {
    // What is wrong with a field that these rules do not have is no concern of theirs.
    let errors = record.errors?.filter(({ field }) => names.has(field));
    if (errors?.some(({ field }) => field === WHOLE_RECORD)) return { errors };
    const columns = columnsIn(record.fields);
    const facts = blanks.slice();
    facts[runDate] = settings.runDate;
    facts[benefitMonth] = settings.benefitMonth;

    for (let slot = 0; slot < fields.length; slot++) {
      const field = fields[slot] as Field;
      const cell = record.cells[columns[slot] as number] ?? null;
      if ((cell === null && !field.required) || facts[slot] !== null) continue;
      const value = cell === null ? null : parseCell(cell, field);
      if (value !== undefined && value !== null) {
        facts[slot] = value;
      } else if (
        (value === undefined || isNeeded(field, facts)) &&
        !errors?.some((each) => each.field === field.name)
      ) {
        const message = value === null ? blankMessage(field, cell) : invalidCellMessage(field, cell);
        errors = [...(errors ?? []), { field: field.name, message }];
      }
    }
    return errors?.length ? { errors } : facts;
  };
}

/** Undefined when the cell has no meaning for this field. High date is blank. */
export function parseCell(cell: unknown, field: Field): Value | undefined {
  const { kind } = field;
  if (typeof cell === "string") {
    if (kind === "text" || kind === "id") return field.choices ? field.choices.bySpelling.get(cell) : cell;
    if (kind !== "date" && kind !== "month") return undefined;
    const day = parseDay(cell);
    if (day === null) return (kind === "month" ? parseMonth(cell) : null) ?? undefined;
    for (const standIn of field.standIns) if (day === standIn) return undefined;
    return day === HIGH_DATE ? null : kind === "month" ? startOfMonth(day) : day;
  }
  if (typeof cell !== "number") return kind === "boolean" && typeof cell === "boolean" ? cell : undefined;
  if (kind === "id") return Number.isSafeInteger(cell) ? String(cell) : undefined;
  if (!(cell >= field.least && cell <= field.most)) return undefined;
  return kind === "money" ? roundToCent(cell) : kind === "count" && Number.isInteger(cell) ? cell : undefined;
}

function blankMessage({ name }: Field, cell: unknown): string {
  if (cell !== null) return `${name} cannot be high date. Give the real date.`;
  return name === "runDate" ? "runDate is missing. Give it in the record, or as an option." : `${name} is missing.`;
}

export function invalidCellMessage(
  { name, kind, choices, least, most, standIns, required }: Field,
  cell: unknown,
): string {
  if (Object.prototype.toString.call(cell) === "[object Date]") {
    return `${name} is a Date, which has no calendar day of its own. Give text, as YYYY-MM-DD.`;
  }
  const start = `${name} cannot be ${quote(cell)}.`;
  const range = `from ${withCommas(least)} to ${withCommas(most)}`;
  if (choices) return `${quote(cell)} is no known ${choices.label}. ${suggestChoice(asText(cell), choices)}`;
  if (kind === "money") return `${start} Give dollars as a number, ${range}.`;
  if (kind === "count") return `${start} Give a whole number ${range}.`;
  if (kind === "boolean") return `${start} Give true or false.`;
  if (kind === "id" || kind === "text") return `${start} Give it as text.`;
  if (standIns.some((day) => day === parseDay(asText(cell)))) {
    return `${start} That is a database's stand-in for no date. Give the real date${required ? "" : ", or leave it blank"}.`;
  }
  const form = kind === "date" ? "day, as YYYY-MM-DD" : "month, as YYYY-MM";
  return `${start} Give a real ${form}, from ${FIRST_YEAR} to ${LAST_YEAR}.`;
}
