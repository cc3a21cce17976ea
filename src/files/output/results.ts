/** A decision in each output format, by the rule set's own result fields. */

import type { ResultField, RuleSet } from "../../ruleset/model";
import { readFact } from "../../ruleset/model";
import type { Decision } from "../../runner/decision";
import { readResultField, toRejection, toResultValue } from "../../runner/result";
import type { FieldError } from "../../runner/types";
import { csvCell, displayValue, jsonText } from "./cells";
import type { Column, Layout } from "./layout";
import { displayCells, keptColumns } from "./layout";
import type { LineStyle } from "./line-printer";
import { createLinePrinter } from "./line-printer";

export const errorsText = (errors: FieldError[] | undefined): string =>
  errors?.map(({ message }) => message).join(" ") ?? "";

const JSON_STYLE: LineStyle = {
  prefix: ({ name }, index) => `${index === 0 ? "{" : ","}"${name}":`,
  print: jsonText,
};

const CSV_STYLE: LineStyle = {
  prefix: (_field, index) => (index === 0 ? "" : ","),
  print: (value, { kind }) => csvCell(displayValue(value, kind)),
};

function columnOf(field: ResultField): Column<Decision> {
  const { name, kind, fact } = field;
  function cell({ record, facts, errors }: Decision): unknown {
    if (errors || !facts) return readResultField(toRejection(record, []), name);
    return toResultValue(field, readFact(facts, fact));
  }
  // A table keeps the Apply Date's column even when it is empty, since "no date" is itself the answer.
  return { name, kind, cell, always: kind === "date" && fact.origin === "outcome" };
}

const ERROR_COLUMNS: Column<Decision>[] = [
  { name: "line", kind: "count", cell: ({ record, errors }) => errors && record.line },
  { name: "errors", kind: "text", cell: ({ errors }) => errorsText(errors) },
];
const NO_ERROR_CELLS = ",".repeat(ERROR_COLUMNS.length);

export function resultLayout(ruleSet: RuleSet, keep: readonly string[]): Layout<Decision> {
  const { results } = ruleSet;
  const takenNames = [...results, ...ERROR_COLUMNS].map(({ name }) => name);
  const keptLayout = keptColumns(keep, takenNames);
  const columns = [...results.map(columnOf), ...keptLayout.columns, ...ERROR_COLUMNS];
  const printJson = createLinePrinter(ruleSet, JSON_STYLE);
  const printCsv = createLinePrinter(ruleSet, CSV_STYLE);
  const commonIds = results.filter(({ common, kind }) => common && kind === "id");
  const commonOthers = results.filter(({ common, kind }) => common && kind !== "id");

  return {
    json({ record, facts, rule, errors }, kept) {
      // The closing brace is left off, so that the kept columns can follow.
      const unclosed =
        facts && rule && !errors ? printJson(rule, facts) : jsonText(toRejection(record, errors ?? [])).slice(0, -1);
      return `${unclosed}${keptLayout.json(kept)}}`;
    },
    csv(decision, kept) {
      const { facts, rule, errors } = decision;
      if (errors || !facts || !rule) return displayCells(columns, decision, kept).map(csvCell).join();
      let line = printCsv(rule, facts);
      for (let index = 0; index < keep.length; index++) line += `,${csvCell(kept?.[index])}`;
      return line + NO_ERROR_CELLS;
    },
    columns,
    table: [...commonIds.map(columnOf), ...keptLayout.columns, ...commonOthers.map(columnOf), ...ERROR_COLUMNS],
  };
}
