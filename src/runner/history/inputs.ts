/** Reads the cells that a history needs, even from a record whose other cells are not valid. */

import type { Day } from "../../calendar/days";
import type { Field, Value } from "../../ruleset/model";
import { assertDefined } from "../../support/assert";
import { standsForBlank } from "../../support/blank-words";
import { memoByObject } from "../../support/memoize";
import { cellError, parseCell } from "../check-record";
import type { InputRecord } from "../record";
import type { Settings } from "../settings";
import type { FieldError } from "../types";
import { BUDGETED_AMOUNT, type KEY_FIELDS, NOTICE_GIVEN_FOR, SOURCE_ID } from "./columns";

/** Which history a record belongs to. A part that is blank or cannot be read is null. */
export interface HistoryKey {
  caseId: string | null;
  program: string | null;
  sourceId: string | null;
  benefitMonth: Day | null;
}

export interface HistoryInputs extends HistoryKey {
  noticeGivenFor: Day | null;
  budgetedAmount: number | null;
  errors: FieldError[];
}

/** `fields` are those that `withHistoryColumns` gives. */
export function createInputReader(
  fields: readonly Field[],
): (record: InputRecord, settings: Settings) => HistoryInputs {
  // A rule set may declare the last two with other types, and a history still needs an id and a month.
  const declared = [...fields, SOURCE_ID, NOTICE_GIVEN_FOR];
  const columnsIn = memoByObject((recordFields: readonly Field[]) => {
    const column = (name: (typeof KEY_FIELDS)[number] | "noticeGivenFor" | "budgetedAmount"): Column => ({
      field: assertDefined(declared.findLast((field) => field.name === name)),
      index: recordFields.findIndex((field) => field.name === name),
    });
    return {
      caseId: column("caseId"),
      program: column("program"),
      sourceId: column("sourceId"),
      benefitMonth: column("benefitMonth"),
      noticeGivenFor: column("noticeGivenFor"),
      // A user's own field of this name is not the budget.
      budgetedAmount: fields.includes(BUDGETED_AMOUNT) ? column("budgetedAmount") : undefined,
    };
  });

  return (record, settings) => {
    const columns = columnsIn(record.fields);
    const errors: FieldError[] = [];
    return {
      caseId: readCell(record, columns.caseId, errors) as string | null,
      program: readCell(record, columns.program, errors) as string | null,
      sourceId: readCell(record, columns.sourceId, errors) as string | null,
      benefitMonth: settings.benefitMonth ?? (readCell(record, columns.benefitMonth, errors) as Day | null),
      noticeGivenFor: readCell(record, columns.noticeGivenFor, errors) as Day | null,
      budgetedAmount: columns.budgetedAmount
        ? (readCell(record, columns.budgetedAmount, errors) as number | null)
        : null,
      errors,
    };
  };
}

interface Column {
  field: Field;
  index: number;
}

/** Gives null for a cell that is not valid, and adds its error to `errors`. */
function readCell(record: InputRecord, { field, index }: Column, errors: FieldError[]): Value {
  const readerError = record.errors?.find((error) => error.field === field.name);
  let cell = record.cells[index] ?? null;
  // Any other id is copied as it is. Here, a word for no value would join unrelated sources into one history.
  if (field.kind === "id" && typeof cell === "string" && standsForBlank(cell.trim())) cell = null;
  const value = cell === null ? null : parseCell(cell, field);
  if (!readerError && value !== undefined && (value !== null || !field.required)) return value;
  errors.push(readerError ?? cellError(field, cell, value));
  return null;
}
