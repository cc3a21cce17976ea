/** A decision in each format, by the rule set's own result fields. */
import {
  type FactValues,
  isDated,
  type ResultField,
  type Rule,
  type RuleSet,
  readFact,
  type Value,
} from "../../ruleset/model";
import type { Decision } from "../../runner/decision";
import { readResultField, toRejection, toResultValue } from "../../runner/result";
import type { FieldError } from "../../runner/types";
import { memoByNumber, memoByText } from "../../support/memo";
import { csvCell, displayValue, jsonText } from "./cells";
import { type Column, keptColumns, type Layout } from "./layout";

export const errorsText = (errors: FieldError[] | undefined): string =>
  errors?.map(({ message }) => message).join(" ") ?? "";

type Print = (value: Value) => string;
type Style = (value: Value, field: ResultField) => string;

/** Dates and names repeat, so each is printed once. */
function printerOf(field: ResultField, style: Style): Print {
  const print: Print = (value) => style(value, field);
  const plain: Print = (value) => print(toResultValue(field, value));
  if (field.kind === "id" || field.kind === "money" || field.kind === "count") return print;
  const [blank, yes, no] = [plain(null), print(true), print(false)];
  if (field.kind === "boolean") return (value) => (value === null ? blank : value ? yes : no);
  if (field.kind === "list") {
    const ofNames = memoByText((names) => plain(names.split(",")));
    return (value) => (value === null ? blank : ofNames((value as string[]).join()));
  }
  const remembered = (isDated(field) ? memoByNumber(plain) : memoByText(plain)) as Print;
  return (value) => (value === null ? blank : remembered(value));
}

function isFixedBy({ assignments }: Rule, { fact }: ResultField, { warningsFact }: RuleSet): boolean {
  if (fact.origin !== "outcome" || fact === warningsFact) return fact.constant !== undefined;
  return assignments.every(({ target, source }) => target !== fact || source.constant !== undefined);
}

/** Printing is much of a batch's time, so all that a rule fixes is printed once, and only the rest for each record. */
function linePrinter(ruleSet: RuleSet, before: (field: ResultField, index: number) => string, style: Style) {
  const printers = ruleSet.results.map((field) => printerOf(field, style));
  function planFor(rule: Rule, facts: FactValues) {
    const pieces: { text: string; whenBlank: string; slot: number; print: Print }[] = [];
    let text: string[] = [];
    for (const [index, field] of ruleSet.results.entries()) {
      const printer = printers[index] as Print;
      text.push(before(field, index));
      if (isFixedBy(rule, field, ruleSet)) {
        text.push(printer(readFact(facts, field.fact)));
      } else {
        pieces.push({
          text: text.join(""),
          whenBlank: [...text, printer(null)].join(""),
          slot: field.fact.slot,
          print: printer,
        });
        text = [];
      }
    }
    return { pieces, end: text.join("") };
  }
  const plans = new Map<Rule, ReturnType<typeof planFor>>();
  return (rule: Rule, facts: FactValues): string => {
    let plan = plans.get(rule);
    if (!plan) {
      plan = planFor(rule, facts);
      plans.set(rule, plan);
    }
    let line = "";
    for (const piece of plan.pieces) {
      const value = facts[piece.slot] as Value;
      line += value === null ? piece.whenBlank : piece.text + piece.print(value);
    }
    return line + plan.end;
  };
}

function columnOf(field: ResultField): Column<Decision> {
  const { name, kind, fact } = field;
  const cell = ({ record, facts, errors }: Decision): unknown =>
    errors || !facts
      ? readResultField(toRejection(record, []), name)
      : displayValue(toResultValue(field, readFact(facts, fact)), kind);
  // That a rule gave no date is itself the answer.
  return { name, kind, cell, always: kind === "date" && fact.origin === "outcome" };
}

const ERROR_COLUMNS: Column<Decision>[] = [
  { name: "line", kind: "count", cell: ({ record, errors }) => errors && record.line },
  { name: "errors", kind: "text", cell: ({ errors }) => errorsText(errors) },
];

export function resultLayout(ruleSet: RuleSet, keep: readonly string[]): Layout<Decision> {
  const { results } = ruleSet;
  const own = keptColumns(
    keep,
    [...results, ...ERROR_COLUMNS].map(({ name }) => name),
  );
  const columns = [...results.map(columnOf), ...own.columns, ...ERROR_COLUMNS];
  const json = linePrinter(ruleSet, ({ name }, index) => `${index === 0 ? "{" : ","}"${name}":`, jsonText);
  const csv = linePrinter(
    ruleSet,
    (_, index) => (index === 0 ? "" : ","),
    (value, { kind }) => csvCell(displayValue(value, kind)),
  );
  const brief = (isId: boolean) =>
    results.filter(({ common, kind }) => common && (kind === "id") === isId).map(columnOf);
  return {
    json({ record, facts, rule, errors }, kept) {
      const open =
        facts && rule && !errors ? json(rule, facts) : jsonText(toRejection(record, errors ?? [])).slice(0, -1);
      return `${open}${own.json(kept)}}`;
    },
    csv(decision, kept) {
      const { facts, rule, errors } = decision;
      if (errors || !facts || !rule) return columns.map(({ cell }) => csvCell(cell(decision, kept))).join();
      return `${csv(rule, facts)}${keep.length === 0 ? "" : keep.map((_, index) => `,${csvCell(kept?.[index])}`).join("")},,`;
    },
    columns,
    table: [...brief(true), ...own.columns, ...brief(false), ...ERROR_COLUMNS],
  };
}
