/** The answers that a file itself expects, in columns such as `expectedApplyDate`. `test` and `compare` read them. */

import { extraField } from "../../ruleset/extra-field";
import type { Field, ResultField, RuleSet, Value } from "../../ruleset/model";
import { isDated } from "../../ruleset/model";
import { invalidCellMessage, parseCell } from "../../runner/check-record";
import type { InputRecord } from "../../runner/record";
import { recordToObject } from "../../runner/record";
import { blankHighDate, readResultField, toResultValue } from "../../runner/result";
import type { FieldError, Result } from "../../runner/types";
import { asText, capitalize, normalize } from "../../support/text";

/** By the result field's name. A field that has no column is absent, and a blank is null. */
export type Expected = Record<string, Value>;

export interface ExpectedColumns {
  /** What to tell a file's reader. `fields` are the record's own, followed by the `expectedFields`. */
  toRead: { fields: Field[]; expectedFields: Field[] };
  read(record: InputRecord): { expected: Expected; errors: FieldError[] };
  /** The record's own fields, as an object. */
  withoutExpected(record: InputRecord): Record<string, unknown>;
  /** The result fields for which these records have a column. */
  resultsGivenIn(records: InputRecord[]): ResultField[];
}

function expectedFieldFor({ name, label, kind, choices }: ResultField): Field {
  const field = extraField(`expected${capitalize(name)}`, kind === "list" ? "text" : kind);
  // No rule gives the status "error", but a file may expect it.
  const bySpelling = name === "status" ? new Map(choices?.bySpelling).set("error", "error") : choices?.bySpelling;
  return { ...field, choices: choices && bySpelling && { ...choices, bySpelling }, spellings: [`expected ${label}`] };
}

/** Undefined when the cell cannot be read. */
function parseExpected(cell: unknown, field: Field, result: ResultField): Value | undefined {
  if (result.kind === "list") return parseList(cell);
  // Another system may have words that we do not know. Such a word is an answer that differs, not an error.
  if (cell === null || (field.kind === "text" && typeof cell === "string")) return cell;
  const value = parseCell(cell, field);
  return value === undefined || !isDated(field) ? value : toResultValue(result, value);
}

function parseList(cell: unknown): string[] {
  if (cell === null) return [];
  if (Array.isArray(cell)) return cell.map(asText);
  return asText(cell).match(/[^\s,;]+/g) ?? [];
}

export function expectedColumnsFor({ fields, results }: RuleSet): ExpectedColumns {
  const columns = results
    .map((result) => ({ result, field: expectedFieldFor(result) }))
    // A record's own field may start with "expected" too, and then the column is that field.
    .filter(({ field }) => !fields.some(({ name }) => normalize(name) === normalize(field.name)))
    .map((column, index) => ({ ...column, slot: fields.length + index }));
  const expectedFields = columns.map(({ field }) => field);

  function read(record: InputRecord): ReturnType<ExpectedColumns["read"]> {
    const expected: Expected = {};
    const errors = record.errors?.filter(({ field }) => expectedFields.some(({ name }) => name === field)) ?? [];
    for (const { field, result, slot } of columns) {
      const cell = record.cells[slot];
      if (cell === undefined) continue;
      const value = parseExpected(cell, field, result);
      if (value === undefined) errors.push({ field: field.name, message: invalidCellMessage(field, cell) });
      else if (!errors.some((error) => error.field === field.name)) expected[result.name] = value;
    }
    return { expected, errors };
  }

  return {
    toRead: { fields: [...fields, ...expectedFields], expectedFields },
    read,
    withoutExpected: (record) => recordToObject({ ...record, fields }),
    resultsGivenIn: (records) =>
      columns.filter(({ slot }) => records.some(({ cells }) => cells[slot] !== undefined)).map(({ result }) => result),
  };
}

/** As people write answers: high date is a blank, and the order of a list does not count. */
export function matchesExpected(expected: unknown, actual: unknown): boolean {
  if (!Array.isArray(expected)) return expected === blankHighDate(actual);
  return expected.toSorted().join() === ((actual ?? []) as unknown[]).toSorted().join();
}

export function unexpectedFields(expected: Expected, result: Result): string[] {
  return Object.keys(expected).filter((name) => !matchesExpected(expected[name], readResultField(result, name)));
}
