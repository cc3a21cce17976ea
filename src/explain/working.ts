/** Says how the facts behind one decision were worked out, and which dated values held. */

import { inForce } from "../calendar/dated";
import type { Day } from "../calendar/days";
import { formatDay, formatMonth, HIGH_DATE, parseDay, startOfMonth } from "../calendar/days";
import type { Notice } from "../calendar/notice";
import { factsReadBy, factsReadByRule, testsIn } from "../ruleset/dependencies";
import { firstFittingCase } from "../ruleset/evaluate";
import type { SourceJson } from "../ruleset/format";
import { NOTICE_PARAMETERS } from "../ruleset/format";
import { formatFact, formatFactsWithLabels } from "../ruleset/format-value";
import { functionOf } from "../ruleset/functions/all";
import type { FactDefinition, FactValues, Rule, RuleSet } from "../ruleset/model";
import { readFact } from "../ruleset/model";
import type { Explanation } from "../runner/types";
import { assertDefined } from "../support/assert";
import { capitalize } from "../support/text";
import { criteriaOf, criterionText } from "./criteria";

type Step = Explanation["steps"][number];

export function describeWorking(ruleSet: RuleSet, rule: Rule, facts: FactValues): Step[] {
  const relevant = [...relevantFacts(ruleSet, rule, facts)];
  const steps = relevant
    .filter((fact) => isWorthShowing(fact, facts))
    .sort((a, b) => a.slot - b.slot)
    .map((fact) => {
      const label = fact.dated ? `Parameter ${fact.name}` : capitalize(fact.label);
      const reason = explainValue(fact, facts, ruleSet.notice);
      return { fact: fact.name, text: `${label}: ${formatFact(fact, facts)}${reason}` };
    });
  return [...steps, ...describeNoticeTerms(ruleSet, noticeMonths(rule, relevant, facts))];
}

/** The facts that bore on this record's result. */
function relevantFacts(ruleSet: RuleSet, rule: Rule, facts: FactValues): Set<FactDefinition> {
  const relevant = factsUsed([...factsReadByRule(rule), ...ruleSet.results.map(({ fact }) => fact)], facts);
  // Findings and dated figures also show why the record got past the rules above this one.
  const rulesAbove = ruleSet.rules.slice(0, ruleSet.rules.indexOf(rule));
  for (const fact of rulesAbove.flatMap(({ when }) => factsReadBy(when))) {
    if (fact.cases || fact.dated) relevant.add(fact);
  }
  return relevant;
}

/** These facts, and those from which this record's values of them were worked out. */
export function factsUsed(start: FactDefinition[], facts: FactValues): Set<FactDefinition> {
  const used = new Set(start);
  for (const fact of used) {
    for (const input of inputsUsed(fact, facts)) used.add(input);
  }
  return used;
}

/** A case that did not fit had no bearing on the value. */
function inputsUsed({ cases, otherwise, inputs }: FactDefinition, facts: FactValues): readonly FactDefinition[] {
  if (!cases) return inputs;
  const fitting = firstFittingCase(cases, facts);
  if (fitting) return [...factsReadBy(fitting.when), fitting.use];
  return otherwise ? [otherwise] : [];
}

function isWorthShowing(fact: FactDefinition, facts: FactValues): boolean {
  if (fact.dated) return true;
  if (!fact.explain || readFact(facts, fact) === null) return false;
  return !fact.cases || firstFittingCase(fact.cases, facts) !== undefined;
}

/** The words that follow a fact's value. */
function explainValue(fact: FactDefinition, facts: FactValues, notice: Notice): string {
  const fitting = fact.cases && firstFittingCase(fact.cases, facts);
  if (fitting) return `. ${criteriaOf(fitting.when, facts).map(criterionText).join(" ")}`;
  if (!fact.dated) return assertDefined(functionOf(fact)).explain(fact, facts, notice);
  const day = readFact(facts, assertDefined(fact.inputs[0])) as Day | null;
  const which = day === null ? "" : `, ${describeValueInForce(fact.dated, day)}`;
  return ` for the ${formatFactsWithLabels(fact.inputs, facts)}${which}.`;
}

function describeValueInForce(values: readonly { from: Day; source: SourceJson }[], day: Day): string {
  const [first, second] = values;
  const held = inForce(values, day);
  if (!held) return `its first value starts on ${formatDay(assertDefined(first).from)}`;
  let span = "for all dates";
  if (held.from > -Infinity) span = `from ${formatDay(held.from)}`;
  else if (second) span = `before ${formatDay(second.from)}`;
  return `the value ${span} (${held.source.citation})`;
}

/** The benefit months whose notice deadlines bore on the decision. */
export function noticeMonths(rule: Rule, relevant: FactDefinition[], facts: FactValues): Day[] {
  const dates = [
    ...testsIn(rule.when).flatMap(({ operator, right }) => (operator === "givesTimelyNoticeFor" ? [right] : [])),
    ...relevant.flatMap((fact) => (fact.functionName === "lastMailingDay" ? fact.inputs : [])),
    ...relevant.filter((fact) => fact.functionName === "firstMonthWithNotice" && fact.explain),
  ];
  const days = dates.map((fact) => readFact(facts, fact)).filter((day) => day !== null && day !== HIGH_DATE);
  return [...new Set(days.map((day) => startOfMonth(day as Day)))];
}

/** For each notice parameter that is dated: its value in each of these months. */
function describeNoticeTerms({ definition }: RuleSet, months: Day[]): Step[] {
  return NOTICE_PARAMETERS.flatMap((name) => {
    const json = definition.parameters.get(name)?.values;
    if (!json) return [];
    const values = json.map((each) => ({ ...each, from: each.from ? assertDefined(parseDay(each.from)) : -Infinity }));
    return months.map((month) => {
      const value = JSON.stringify(inForce(values, month)?.value);
      const text = `Parameter ${name}: ${value} for ${formatMonth(month)}, ${describeValueInForce(values, month)}.`;
      return { fact: name, text };
    });
  });
}
