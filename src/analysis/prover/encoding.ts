/** What a rule set does with every record at once. It follows runner/steps.ts, and each question is a few lines over it. */
import {
  type Condition,
  type Fact,
  type Field,
  factNamed,
  type ResultField,
  type Rule,
  type RuleSet,
} from "../../ruleset/model";
import { WHOLE_RECORD } from "../../runner/record";
import { dateTerm } from "./dates";
import { type Context, FUNCTION_TERMS, OPERATOR_TERMS } from "./semantics";
import type { AnyRecord } from "./symbolic-record";
import { type Term, TRUE } from "./terms";
import type { Symbolic, Values } from "./values";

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
  termsOf(fact: Fact): Symbolic;
  /** As a result holds it. Not for the warnings: ask whether each one's condition holds. */
  resultOf(field: ResultField): Symbolic;
}

export function encode(ruleSet: RuleSet, record: AnyRecord, v: Values): Encoding {
  const { t } = v;
  const { rules, noted } = ruleSet;
  const known = new Map<Fact, Symbolic>();
  const text = (value: string): Symbolic => v.constant({ kind: "text" }, value);

  function termsOf(fact: Fact): Symbolic {
    const value = known.get(fact) ?? v.respelt(derive(fact), fact.type.choices);
    known.set(fact, value);
    return value;
  }

  const byValue: Context["byValue"] = ({ constant, dated, inputs: [on] }, use, whenBlank) => {
    if (!dated || !on) return use(constant ?? null);
    const day = termsOf(on);
    const started = (from: number): Term =>
      t.and(day.given, from === -Infinity ? TRUE : v.dates.isBy(dateTerm(from), day.value));
    return v.firstOf(
      dated.map(({ from, value }): [Term, Symbolic] => [started(from), use(value.constant ?? null)]).reverse(),
      whenBlank,
    );
  };
  const context: Context = { v, notice: ruleSet.notice, termsOf, byValue };

  function holds(condition: Condition): Term {
    if (condition.form === "leaf") return OPERATOR_TERMS[condition.operator](condition, context);
    const parts = condition.parts.map(holds);
    return condition.form === "any"
      ? t.or(...parts)
      : condition.form === "not"
        ? t.not(t.and(...parts))
        : t.and(...parts);
  }

  const fits = new Map(rules.map((rule) => [rule, holds(rule.when)]));
  const byRule = (valueFor: (rule: Rule) => Symbolic, otherwise: Symbolic): Symbolic =>
    v.firstOf(
      [...fits].map(([rule, fit]) => [fit, valueFor(rule)]),
      otherwise,
    );

  function derive(fact: Fact): Symbolic {
    const { type, origin, cases, otherwise } = fact;
    const blank = v.blank(type);
    if (origin === "record") return record.cell(ruleSet.fields[fact.slot] as Field);
    if (fact.function) return FUNCTION_TERMS[fact.function](fact, context);
    if (cases)
      return v.firstOf(
        cases.map(({ when, use }) => [holds(when), termsOf(use)]),
        otherwise ? termsOf(otherwise) : blank,
      );
    if (origin !== "outcome") return byValue(fact, (constant) => v.constant(type, constant), blank);
    if (fact === noted.rule) return byRule(({ json }) => text(json.name), blank);
    return byRule(
      ({ sets }) => sets.filter(({ target }) => target === fact).map(({ from }) => termsOf(from))[0] ?? blank,
      blank,
    );
  }

  const decisions = new Map<Rule, Term>();
  let noRuleFits = TRUE;
  for (const [rule, fit] of fits) {
    decisions.set(rule, t.and(noRuleFits, fit));
    noRuleFits = t.and(noRuleFits, t.not(fit));
  }
  const decides = (rule: Rule): Term => decisions.get(rule) as Term;
  const noDate = t.not(termsOf(factNamed(ruleSet, "applyDate")).given);
  const appliesWithNoDate = (rule: Rule): Term =>
    t.and(decides(rule), noDate, String(rule.json.event.type === "applied"));
  const failures = rules.map((rule) => (rule.rejects ? decides(rule) : appliesWithNoDate(rule)));

  function resultOf({ fact, kind, choices, descriptions }: ResultField): Symbolic {
    const value = termsOf(fact);
    if (kind === "month") return v.moved(value, v.dates.startOfMonth(value.value), 0);
    return descriptions ? v.mapped(value, descriptions) : v.respelt(value, choices);
  }

  return {
    ruleSet,
    isValid: record.isValid(ruleSet.fields),
    isDecided: t.not(t.or(noRuleFits, ...failures)),
    noRuleFits,
    errorField: byRule(({ rejects }) => text(rejects?.field ?? WHOLE_RECORD), text(WHOLE_RECORD)),
    holds,
    decides,
    appliesWithNoDate,
    termsOf,
    resultOf,
  };
}
