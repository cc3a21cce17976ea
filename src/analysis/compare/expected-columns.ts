/** A file's own answers: the columns named `expected` and a result field. */
import { type Field, isDated, type ResultField, type RuleSet, type Value } from "../../ruleset/model";
import { cellValue, wrongMessage } from "../../runner/check-record";
import { type Entry, recordOf } from "../../runner/record";
import { fieldOf, realDate, written } from "../../runner/result";
import type { FieldError, Result } from "../../runner/types";
import { asText, capitalized, fold } from "../../support/text";

/** By the result field's name. A field with no column is absent, and a blank is null. */
export type Expected = Record<string, Value>;

export interface Answers {
  /** What a reader needs: the record's fields with the answers' after them, and the answers' alone. */
  reading: { fields: Field[]; answers: Field[] };
  read(entry: Entry): { expected: Expected; errors: FieldError[] };
  /** The entry without its answers. */
  recordIn(entry: Entry): Record<string, unknown>;
  /** The result fields for which these entries have a column. */
  givenIn(entries: Entry[]): ResultField[];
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
    ...extraField(`expected${capitalized(name)}`, kind === "list" ? "text" : kind),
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
  const value = cellValue(cell, field);
  return value === undefined || !isDated(field) ? value : written(result, value);
}

export function answersFor({ fields, results }: RuleSet): Answers {
  const columns = results
    .map((result) => ({ result, field: answerField(result) }))
    .filter(({ field }) => !fields.some(({ name }) => fold(name) === fold(field.name)));
  const answers = columns.map(({ field }) => field);

  function read(entry: Entry): ReturnType<Answers["read"]> {
    const expected: Expected = {};
    const errors = entry.errors?.filter(({ field }) => answers.some(({ name }) => name === field)) ?? [];
    for (let at = 0; at < columns.length; at++) {
      const cell = entry.cells[fields.length + at];
      if (cell === undefined) continue;
      const { field, result } = columns[at] as (typeof columns)[number];
      const value = answerIn(cell, field, result);
      if (value === undefined) errors.push({ field: field.name, message: wrongMessage(field, cell) });
      else if (!errors.some((error) => error.field === field.name)) expected[result.name] = value;
    }
    return { expected, errors };
  }

  return {
    reading: { fields: [...fields, ...answers], answers },
    read,
    recordIn: (entry) => recordOf({ ...entry, fields }),
    givenIn: (entries) =>
      columns
        .filter((_, at) => entries.some(({ cells }) => cells[fields.length + at] !== undefined))
        .map(({ result }) => result),
  };
}

/** As people write answers: high date is a blank, and the order of a list does not count. */
export function isAnswer(expected: unknown, actual: unknown): boolean {
  if (!Array.isArray(expected)) return expected === realDate(actual);
  return expected.toSorted().join() === ((actual ?? []) as unknown[]).toSorted().join();
}

export function unexpectedFields(expected: Expected, result: Result): string[] {
  return Object.keys(expected).filter((name) => !isAnswer(expected[name], fieldOf(result, name)));
}
