/** Turns a decision into the result that callers get. */
import { type Day, HIGH_DATE, isoDay, isoMonth } from "../calendar/days";
import { canonical } from "../ruleset/choices";
import { type ResultField, type RuleSet, readFact, type Value } from "../ruleset/model";
import type { Decision } from "./decision";
import { cellNamed, type InputRecord } from "./record";
import type { FieldError, Rejection, Result } from "./types";

const HIGH_DATE_TEXT = isoDay(HIGH_DATE);

/** A result's date, with high date as a blank: as people see it. */
export const blankHighDate = <T>(date: T): T | null => (date === HIGH_DATE_TEXT ? null : date);

export function errorFieldsOf(result: Result): string[] {
  return result.status === "error" ? result.errors.map(({ field }) => field) : [];
}

/** Any field of a result, by name. One that it lacks is blank. */
export const readResultField = (result: Result, name: string): unknown => Reflect.get(result, name) ?? null;

const idText = (id: unknown): string | null => (typeof id === "string" || typeof id === "number" ? String(id) : null);

export function toRejection(record: InputRecord, errors: FieldError[]): Rejection {
  const id = idText(cellNamed(record, "id"));
  const caseId = idText(cellNamed(record, "caseId"));
  return { id, caseId, line: record.line, status: "error", errors };
}

/** A fact's value as a result holds it. */
export function toResultValue({ kind, choices, descriptions }: ResultField, value: Value): Value {
  if (value === null) return kind === "list" ? [] : null;
  if (kind === "date") return isoDay(value as Day);
  if (kind === "month") return value === HIGH_DATE ? null : isoMonth(value as Day);
  return descriptions ? (descriptions.get(value as string) ?? null) : canonical(value, choices);
}

export function createResultBuilder({ results }: RuleSet): (decision: Decision) => Result {
  // Each result starts as a copy of this. JSON.parse makes it, because V8 copies the objects that it parsed fastest.
  const blank: Record<string, Value> = JSON.parse(`{${results.map(({ name }) => `"${name}":null`)}}`);
  return ({ record, facts, errors }) => {
    if (errors || !facts) return toRejection(record, errors ?? []);
    const result = { ...blank };
    for (const field of results) {
      const value = toResultValue(field, readFact(facts, field.fact));
      if (value !== null) result[field.name] = value;
    }
    return result as unknown as Result;
  };
}
