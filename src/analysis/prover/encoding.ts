/** What a rule set does with every record at once. It follows runner/steps.ts, and each question is a few lines over it. */
import {
  type Condition,
  type FactDefinition,
  type Field,
  factNamed,
  type ResultField,
  type Rule,
  type RuleSet,
} from "../../ruleset/model";
import { WHOLE_RECORD } from "../../runner/record";
import { dateTerm } from "./dates";
import { type Context, FUNCTION_TERMS, OPERATOR_TERMS } from "./semantics";
import type { SymbolicRecord } from "./symbolic-record";
import { type Term, TRUE } from "./terms";
import type { Symbolic, SymbolicValues } from "./values";

export interface Encoding {
  ruleSet: RuleSet;
  isValid: Term;
  /** Of a valid record. */
  isDecided: Term;
  noRuleFits: Term;
  /** The field that a valid record's error names. */
  errorField: Symbolic;
  holds(condition: Condition): Term;
  decides(rule: Rule): Term;
  appliesWithNoDate(rule: Rule): Term;
  termsOf(fact: FactDefinition): Symbolic;
  /** As a result holds it. Not for the warnings: ask whether each one's condition holds. */
  resultOf(field: ResultField): Symbolic;
}

export function encode(ruleSet: RuleSet, record: SymbolicRecord, values: SymbolicValues): Encoding {
  const { terms } = values;
  const { rules, noted } = ruleSet;
  const known = new Map<FactDefinition, Symbolic>();
  const text = (value: string): Symbolic => values.constant({ kind: "text" }, value);

  function termsOf(fact: FactDefinition): Symbolic {
    const value = known.get(fact) ?? values.canonical(derive(fact), fact.type.choices);
    known.set(fact, value);
    return value;
  }

  const byValue: Context["byValue"] = ({ constant, dated, inputs: [on] }, use, whenBlank) => {
    if (!dated || !on) return use(constant ?? null);
    const day = termsOf(on);
    const started = (from: number): Term =>
      terms.and(day.given, from === -Infinity ? TRUE : values.dates.isAtMost(dateTerm(from), day.value));
    return values.firstOf(
      dated.map(({ from, value }): [Term, Symbolic] => [started(from), use(value.constant ?? null)]).reverse(),
      whenBlank,
    );
  };
  const context: Context = { v: values, notice: ruleSet.notice, termsOf, byValue };

  function holds(condition: Condition): Term {
    if (condition.form === "leaf") return OPERATOR_TERMS[condition.operator](condition, context);
    const parts = condition.parts.map(holds);
    return condition.form === "any"
      ? terms.or(...parts)
      : condition.form === "not"
        ? terms.not(terms.and(...parts))
        : terms.and(...parts);
  }

  const fits = new Map(rules.map((rule) => [rule, holds(rule.when)]));
  const byRule = (valueFor: (rule: Rule) => Symbolic, otherwise: Symbolic): Symbolic =>
    values.firstOf(
      [...fits].map(([rule, fit]) => [fit, valueFor(rule)]),
      otherwise,
    );

  function derive(fact: FactDefinition): Symbolic {
    const { type, origin, cases, otherwise } = fact;
    const blank = values.blank(type);
    if (origin === "record") return record.cell(ruleSet.fields[fact.slot] as Field);
    if (fact.functionName) return FUNCTION_TERMS[fact.functionName](fact, context);
    if (cases)
      return values.firstOf(
        cases.map(({ when, use }) => [holds(when), termsOf(use)]),
        otherwise ? termsOf(otherwise) : blank,
      );
    if (origin !== "outcome") return byValue(fact, (constant) => values.constant(type, constant), blank);
    if (fact === noted.rule) return byRule(({ json }) => text(json.name), blank);
    return byRule(
      ({ assignments }) =>
        assignments.filter(({ target }) => target === fact).map(({ source }) => termsOf(source))[0] ?? blank,
      blank,
    );
  }

  const decisions = new Map<Rule, Term>();
  let noRuleFits = TRUE;
  for (const [rule, fit] of fits) {
    decisions.set(rule, terms.and(noRuleFits, fit));
    noRuleFits = terms.and(noRuleFits, terms.not(fit));
  }
  const decides = (rule: Rule): Term => decisions.get(rule) as Term;
  const noDate = terms.not(termsOf(factNamed(ruleSet, "applyDate")).given);
  const appliesWithNoDate = (rule: Rule): Term =>
    terms.and(decides(rule), noDate, String(rule.json.event.type === "applied"));
  const failures = rules.map((rule) => (rule.rejection ? decides(rule) : appliesWithNoDate(rule)));

  function resultOf({ fact, kind, choices, descriptions }: ResultField): Symbolic {
    const value = termsOf(fact);
    if (kind === "month") return values.shiftedDate(value, values.dates.startOfMonth(value.value), 0);
    return descriptions ? values.mapped(value, descriptions) : values.canonical(value, choices);
  }

  return {
    ruleSet,
    isValid: record.isValid(ruleSet.fields),
    isDecided: terms.not(terms.or(noRuleFits, ...failures)),
    noRuleFits,
    errorField: byRule(({ rejection }) => text(rejection?.field ?? WHOLE_RECORD), text(WHOLE_RECORD)),
    holds,
    decides,
    appliesWithNoDate,
    termsOf,
    resultOf,
  };
}
