/** What a rule set does with every record at once. It mirrors runner/decider.ts, and each proof is a few lines over it. */

import type { Condition, FactDefinition, ResultField, Rule, RuleSet, Value } from "../../ruleset/model";
import { factNamed } from "../../ruleset/model";
import { WHOLE_RECORD } from "../../runner/record";
import { assertDefined } from "../../support/assert";
import { memoByObject } from "../../support/memoize";
import type { EncodingContext } from "./context";
import { dateTerm } from "./dates";
import { FUNCTION_ENCODINGS } from "./functions";
import { SymbolicNotice } from "./notice";
import { OPERATOR_ENCODINGS } from "./operators";
import type { SymbolicRecord } from "./symbolic-record";
import type { Term } from "./terms";
import { FALSE, TRUE } from "./terms";
import type { Symbolic, SymbolicValues } from "./values";

export interface Encoding {
  ruleSet: RuleSet;
  /** The record passes the checks on its fields. All that follows assumes that it does. */
  isValid: Term;
  /** It passes those on one field. Undefined if these rules have no such field. */
  isValidIn(fieldName: string): Term | undefined;
  /** The result is not an error. */
  isDecided: Term;
  noRuleFits: Term;
  /** The field that the error names, when there is one. */
  errorField: Symbolic;
  holds(condition: Condition): Term;
  decides(rule: Rule): Term;
  appliesWithNoDate(rule: Rule): Term;
  encodeFact(fact: FactDefinition): Symbolic;
  /** A field as the result holds it. For the warnings, ask instead whether each one's condition holds. */
  encodeResult(field: ResultField): Symbolic;
}

export function encode(ruleSet: RuleSet, record: SymbolicRecord, values: SymbolicValues): Encoding {
  const { terms } = values;
  const { rules } = ruleSet;
  const encodeNotice = memoByObject(
    ({ noticeOptions }: FactDefinition) => new SymbolicNotice(assertDefined(noticeOptions), values, holds),
  );
  const context: EncodingContext = { values, encodeNotice, encodeFact, encodeByConstant };
  const encodedFacts = new Map<FactDefinition, Symbolic>();

  function encodeFact(fact: FactDefinition): Symbolic {
    const encoded = encodedFacts.get(fact) ?? values.canonical(encodeDefinition(fact), fact.type.choices);
    encodedFacts.set(fact, encoded);
    return encoded;
  }

  function encodeDefinition(fact: FactDefinition): Symbolic {
    const { type, origin, functionName, cases, otherwise } = fact;
    const blank = values.blank(type);
    if (origin === "record") return record.cell(assertDefined(ruleSet.fields[fact.slot]));
    if (functionName) return FUNCTION_ENCODINGS[functionName](fact, context);
    if (cases) {
      const options = cases.map(({ when, use }) => ({ when: holds(when), use: encodeFact(use) }));
      return values.firstThatFits(options, otherwise ? encodeFact(otherwise) : blank);
    }
    if (origin !== "outcome") return encodeByConstant(fact, (constant) => values.constant(type, constant), blank);
    return byDecidingRule(({ json, assignments }) => {
      if (fact === ruleSet.ruleNameFact) return values.text(json.name);
      const assignment = assignments.find(({ target }) => target === fact);
      return assignment ? encodeFact(assignment.source) : blank;
    }, blank);
  }

  function encodeByConstant(
    fact: FactDefinition,
    encodeWith: (constant: Value) => Symbolic,
    blank: Symbolic,
  ): Symbolic {
    if (!fact.values) return encodeWith(fact.constant ?? null);
    const date = fact.on && encodeFact(fact.on);
    const options = fact.values.map(({ from, needsDate, when, value }) => {
      const requirements = when ? [holds(when)] : [];
      if (date && needsDate) requirements.push(date.given);
      if (date && from > -Infinity) requirements.push(values.dates.isAtMost(dateTerm(from), date.value));
      return { when: terms.and(...requirements), use: encodeWith(value.constant ?? null) };
    });
    // The last value that fits holds.
    return values.firstThatFits(options.toReversed(), blank);
  }

  function holds(condition: Condition): Term {
    if (condition.form === "test") return OPERATOR_ENCODINGS[condition.operator](condition, context);
    const parts = condition.parts.map(holds);
    if (condition.form === "any") return terms.or(...parts);
    return condition.form === "not" ? terms.not(terms.and(...parts)) : terms.and(...parts);
  }

  const fitsByRule = new Map(rules.map((rule) => [rule, holds(rule.when)]));

  function byDecidingRule(valueFor: (rule: Rule) => Symbolic, ifNoneFits: Symbolic): Symbolic {
    const options = [...fitsByRule].map(([rule, fits]) => ({ when: fits, use: valueFor(rule) }));
    return values.firstThatFits(options, ifNoneFits);
  }

  const decidesByRule = new Map<Rule, Term>();
  let noRuleFits = TRUE;
  for (const [rule, fits] of fitsByRule) {
    decidesByRule.set(rule, terms.and(noRuleFits, fits));
    noRuleFits = terms.and(noRuleFits, terms.not(fits));
  }
  const decides = (rule: Rule): Term => assertDefined(decidesByRule.get(rule));
  const hasNoApplyDate = terms.not(encodeFact(factNamed(ruleSet, "applyDate")).given);
  const appliesWithNoDate = (rule: Rule): Term =>
    rule.json.event.type === "applied" ? terms.and(decides(rule), hasNoApplyDate) : FALSE;
  const errors = rules.map((rule) => (rule.rejection ? decides(rule) : appliesWithNoDate(rule)));

  function encodeResult({ fact, kind, choices, descriptions }: ResultField): Symbolic {
    const value = encodeFact(fact);
    if (kind === "month") return values.shiftedDate(value, values.dates.startOfMonth(value.value), 0);
    if (!descriptions) return values.canonical(value, choices);
    const hasDescription = terms.and(value.given, values.isOneOf(value, descriptions.keys()));
    return { ...values.mapText(value, descriptions), given: hasDescription };
  }

  return {
    ruleSet,
    isValid: record.isValid(ruleSet.fields),
    isValidIn(fieldName) {
      const field = ruleSet.fields.find(({ name }) => name === fieldName);
      return field && record.isValid(ruleSet.fields, [field]);
    },
    isDecided: terms.not(terms.or(noRuleFits, ...errors)),
    noRuleFits,
    errorField: byDecidingRule(
      ({ rejection }) => values.text(rejection?.field ?? WHOLE_RECORD),
      values.text(WHOLE_RECORD),
    ),
    holds,
    decides,
    appliesWithNoDate,
    encodeFact,
    encodeResult,
  };
}
