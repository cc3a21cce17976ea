/**
 * Prints a decision as one line of JSON or CSV. Printing is much of a batch's time, so each rule gets a template with
 * its fixed values already printed, and only the other values are printed for each record.
 */
import type { FactValues, ResultField, Rule, RuleSet, Value } from "../../ruleset/model";
import { isDated, readFact } from "../../ruleset/model";
import { toResultValue } from "../../runner/result";
import { memoByNumber, memoByText } from "../../support/memoize";

export interface LineStyle {
  /** What stands before a field's value: a comma, and in JSON the key. */
  prefix(field: ResultField, index: number): string;
  /** Prints a value as a result holds it. */
  print(value: Value, field: ResultField): string;
}

/** Prints a field's prefix and its value. */
type PrintField = (value: Value) => string;

/** A field whose value varies, with the fixed fields that come just before it. */
interface TemplatePart {
  before: string;
  slot: number;
  print: PrintField;
}

interface Template {
  parts: TemplatePart[];
  end: string;
}

/** Joining gives V8 one flat string, which is quicker to copy into each line than one built with +. */
const flat = (texts: string[]): string => texts.join("");

/** Dates, codes and lists of warnings repeat from record to record, so each is printed once. */
function createFieldPrinter(field: ResultField, index: number, style: LineStyle): PrintField {
  const prefix = style.prefix(field, index);
  const print: PrintField = (value) => flat([prefix, style.print(toResultValue(field, value), field)]);
  let printGiven: PrintField;
  if (field.kind === "id" || field.kind === "money" || field.kind === "count") {
    printGiven = (value) => prefix + style.print(value, field);
  } else if (field.kind === "boolean") {
    const yes = print(true);
    const no = print(false);
    printGiven = (value) => (value ? yes : no);
  } else if (field.kind === "list") {
    const printCodes = memoByText((codes) => print(codes.split(",")));
    printGiven = (value) => printCodes((value as string[]).join());
  } else {
    printGiven = (isDated(field) ? memoByNumber(print) : memoByText(print)) as PrintField;
  }
  const blank = print(null);
  return (value) => (value === null ? blank : printGiven(value));
}

/** Whether a field has the same value for every record that this rule decides. */
function isFixedBy({ assignments }: Rule, { fact }: ResultField, { warningsFact }: RuleSet): boolean {
  if (fact.origin !== "outcome" || fact === warningsFact) return fact.constant !== undefined;
  return assignments.every(({ target, source }) => target !== fact || source.constant !== undefined);
}

export function createLinePrinter(ruleSet: RuleSet, style: LineStyle): (rule: Rule, facts: FactValues) => string {
  const columns = ruleSet.results.map((field, index) => ({ field, print: createFieldPrinter(field, index, style) }));
  const templates = new Map<Rule, Template>();

  /** The fixed values are taken from the first record that the rule decides. */
  function createTemplate(rule: Rule, facts: FactValues): Template {
    const parts: TemplatePart[] = [];
    let fixed: string[] = [];
    for (const { field, print } of columns) {
      if (isFixedBy(rule, field, ruleSet)) {
        fixed.push(print(readFact(facts, field.fact)));
      } else {
        parts.push({ before: flat(fixed), slot: field.fact.slot, print });
        fixed = [];
      }
    }
    const template = { parts, end: flat(fixed) };
    templates.set(rule, template);
    return template;
  }

  return (rule, facts) => {
    const { parts, end } = templates.get(rule) ?? createTemplate(rule, facts);
    let line = "";
    for (const { before, slot, print } of parts) line += before + print(facts[slot] as Value);
    return line + end;
  };
}
