/** Checks a record's cells, and turns them into facts. */
import { FIRST_YEAR, HIGH_DATE, LAST_YEAR, parseDay, parseMonth } from "../calendar/days";
import { type Field, RECORD_FIELDS, slotOf } from "../ruleset/fields";
import type { Choices, Facts, RuleSet, Value } from "../ruleset/model";
import { toCents } from "../ruleset/resolve/tables";
import { offerChoice } from "../ruleset/resolve/vocabulary";
import { MOST_DOLLARS, MOST_PEOPLE } from "../ruleset/schema/record";
import { validateRecord } from "../ruleset/schema/validators";
import { asText, quote, withCommas } from "../support/text";
import { type Entry, WHOLE_RECORD } from "./entry";
import type { Settings } from "./settings";
import type { FieldError } from "./types";

const PROGRAM = slotOf("program");
const CHANGE_REASON = slotOf("changeReason");
const RUN_DATE = slotOf("runDate");
const BENEFIT_MONTH = slotOf("benefitMonth");

type RecordReader = (entry: Entry, settings: Settings) => Facts | { errors: FieldError[] };

export function programsWithoutReason({ definition }: RuleSet): Set<unknown> {
  return new Set([...definition.programs].filter(([, term]) => term.changeReasonOptional).map(([code]) => code));
}

export function createRecordReader(ruleSet: RuleSet): RecordReader {
  const constants: Facts = ruleSet.facts.map((fact) => fact.constant ?? null);
  const withoutReason = programsWithoutReason(ruleSet);
  const columns = RECORD_FIELDS.map((field, slot) => {
    const { choices } = ruleSet.facts[slot]?.type ?? {};
    return { field, slot, kind: field.kind, required: field.required === true, choices };
  });

  return (entry, { runDate, benefitMonth }) => {
    let { errors } = entry;
    if (errors?.some(({ field }) => field === WHOLE_RECORD)) return { errors };
    const { cells } = entry;
    const misshapen = validateRecord(cells) ? undefined : validateRecord.errors?.map((error) => error.instancePath);
    const facts = constants.slice();
    facts[RUN_DATE] = runDate;
    facts[BENEFIT_MONTH] = benefitMonth;

    for (const { field, slot, kind, required, choices } of columns) {
      const cell = cells[slot];
      if (cell === null && !required) continue;
      if ((slot === RUN_DATE && runDate !== null) || (slot === BENEFIT_MONTH && benefitMonth !== null)) continue;
      const value = cell === null ? null : misshapen?.includes(`/${slot}`) ? undefined : cellValue(cell, kind, choices);
      if (value !== undefined && value !== null) {
        facts[slot] = value;
      } else if (value === undefined || (required && !(slot === CHANGE_REASON && withoutReason.has(facts[PROGRAM])))) {
        if (errors?.some((error) => error.field === field.name)) continue;
        const message = value === null ? blankMessage(field, cell) : wrongMessage(field, cell, choices);
        errors = [...(errors ?? []), { field: field.name, message }];
      }
    }
    return errors ? { errors } : facts;
  };
}

/** Undefined when the cell has the right JSON type but no meaning. High date is blank. */
function cellValue(cell: unknown, kind: Field["kind"], choices: Choices | undefined): Value | undefined {
  if (choices) return choices.bySpelling.get(cell as string);
  if (kind === "money") return toCents(cell as number);
  if (kind === "id") return String(cell);
  if (kind !== "date" && kind !== "month") return cell as Value;
  const day = kind === "date" ? parseDay(cell as string) : parseMonth(cell as string);
  return day === HIGH_DATE ? null : (day ?? undefined);
}

function blankMessage({ name }: Field, cell: unknown): string {
  if (cell !== null) return `${name} cannot be high date. Give the real date.`;
  return name === "runDate" ? "runDate is missing. Give it in the record, or as an option." : `${name} is missing.`;
}

function wrongMessage({ name, kind }: Field, cell: unknown, choices: Choices | undefined): string {
  if (Object.prototype.toString.call(cell) === "[object Date]") {
    return `${name} is a Date, which has no calendar day of its own. Give text, as YYYY-MM-DD.`;
  }
  const start = `${name} cannot be ${quote(cell)}.`;
  if (choices) return `${quote(cell)} is no known ${choices.what}. ${offerChoice(asText(cell), choices)}`;
  if (kind === "money") return `${start} Give dollars as a number, from 0 to ${withCommas(MOST_DOLLARS)}.`;
  if (kind === "count") return `${start} Give a whole number from 1 to ${MOST_PEOPLE}.`;
  if (kind === "boolean") return `${start} Give true or false.`;
  if (kind === "id") return `${start} Give it as text.`;
  const form = kind === "date" ? "day, as YYYY-MM-DD" : "month, as YYYY-MM";
  return `${start} Give a real ${form}, from ${FIRST_YEAR} to ${LAST_YEAR}.`;
}
