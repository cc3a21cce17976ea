/** A file's own answers: the columns named `expected` and a result field. */
import { type Field, isDated, type ResultField, type RuleSet, type Value } from "../../ruleset/model";
import { invalidCellMessage, parseCell } from "../../runner/check-record";
import { type InputRecord, recordToObject } from "../../runner/record";
import { blankHighDate, readResultField, toResultValue } from "../../runner/result";
import type { FieldError, Result } from "../../runner/types";
import { asText, capitalize, normalize } from "../../support/text";

/** By the result field's name. A field with no column is absent, and a blank is null. */
export type Expected = Record<string, Value>;

export interface ExpectedColumns {
  /** What a reader needs: the record's fields with the answers' after them, and the answers' alone. */
  reading: { fields: Field[]; expectedFields: Field[] };
  read(record: InputRecord): { expected: Expected; errors: FieldError[] };
  /** The entry without its answers. */
  recordIn(record: InputRecord): Record<string, unknown>;
  /** The result fields for which these entries have a column. */
  givenIn(records: InputRecord[]): ResultField[];
}

/** A column to read beside a record's own fields. */
export function extraField(name: string, kind: Field["kind"]): Field {
  const [least, most] = [-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER];
  const nothing = {
    choices: undefined,
    waiver: undefined,
    whenAbsent: undefined,
    standIns: [],
    spellings: [],
    lookalikes: [],
  };
  return { name, label: name, kind, required: false, common: false, least, most, ...nothing };
}

function answerField({ name, label, kind, choices }: ResultField): Field {
  const bySpelling = name === "status" ? new Map(choices?.bySpelling).set("error", "error") : choices?.bySpelling;
  return {
    ...extraField(`expected${capitalize(name)}`, kind === "list" ? "text" : kind),
    choices: choices && bySpelling && { ...choices, bySpelling },
    spellings: [`expected ${label}`],
  };
}

/** Undefined when it cannot be read. A word that we do not know is an answer all the same. */
function answerIn(cell: unknown, field: Field, result: ResultField): Value | undefined {
  if (result.kind === "list")
    return Array.isArray(cell)
      ? cell.map(asText)
      : asText(cell ?? "")
          .split(/[\s,;]+/)
          .filter(Boolean);
  if (cell === null || (field.kind === "text" && typeof cell === "string")) return cell;
  const value = parseCell(cell, field);
  return value === undefined || !isDated(field) ? value : toResultValue(result, value);
}

export function expectedColumnsFor({ fields, results }: RuleSet): ExpectedColumns {
  const columns = results
    .map((result) => ({ result, field: answerField(result) }))
    .filter(({ field }) => !fields.some(({ name }) => normalize(name) === normalize(field.name)));
  const answers = columns.map(({ field }) => field);

  function read(record: InputRecord): ReturnType<ExpectedColumns["read"]> {
    const expected: Expected = {};
    const errors = record.errors?.filter(({ field }) => answers.some(({ name }) => name === field)) ?? [];
    for (let at = 0; at < columns.length; at++) {
      const cell = record.cells[fields.length + at];
      if (cell === undefined) continue;
      const { field, result } = columns[at] as (typeof columns)[number];
      const value = answerIn(cell, field, result);
      if (value === undefined) errors.push({ field: field.name, message: invalidCellMessage(field, cell) });
      else if (!errors.some((error) => error.field === field.name)) expected[result.name] = value;
    }
    return { expected, errors };
  }

  return {
    reading: { fields: [...fields, ...answers], expectedFields: answers },
    read,
    recordIn: (record) => recordToObject({ ...record, fields }),
    givenIn: (records) =>
      columns
        .filter((_, at) => records.some(({ cells }) => cells[fields.length + at] !== undefined))
        .map(({ result }) => result),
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
