/** Says how the facts behind one decision were worked out, and which values of parameters held. */

import type { Day } from "../calendar/days";
import { HIGH_DATE, startOfMonth } from "../calendar/days";
import { factsReadBy, factsReadByRule, testsIn } from "../ruleset/dependencies";
import { firstFittingCase } from "../ruleset/evaluate";
import { formatFact } from "../ruleset/format-value";
import { functionOf } from "../ruleset/functions/all";
import type { FactDefinition, FactValues, Rule, RuleSet } from "../ruleset/model";
import { readFact } from "../ruleset/model";
import type { Explanation } from "../runner/types";
import { assertDefined } from "../support/assert";
import { capitalize } from "../support/text";
import { criteriaOf, criterionText } from "./criteria";
import { explainNoticeTerms, explainParameter } from "./parameters";

type Step = Explanation["steps"][number];

export function describeWorking(ruleSet: RuleSet, rule: Rule, facts: FactValues): Step[] {
  const relevant = [...relevantFacts(ruleSet, rule, facts)];
  const steps = relevant
    .filter((fact) => isWorthShowing(fact, facts))
    .sort((a, b) => a.slot - b.slot)
    .map((fact) => {
      const label = fact.values ? `Parameter ${fact.name}` : capitalize(fact.label);
      const reason = explainValue(fact, facts);
      return { fact: fact.name, text: `${label}: ${formatFact(fact, facts)}${reason}` };
    });
  return [...steps, ...explainNoticeTerms(ruleSet, noticeMonths(rule, relevant, facts), facts)];
}

/** The facts that bore on this record's result. */
function relevantFacts(ruleSet: RuleSet, rule: Rule, facts: FactValues): Set<FactDefinition> {
  const relevant = factsUsed([...factsReadByRule(rule), ...ruleSet.results.map(({ fact }) => fact)], facts);
  // Findings and dated figures also show why the record got past the rules above this one.
  const rulesAbove = ruleSet.rules.slice(0, ruleSet.rules.indexOf(rule));
  const findings = rulesAbove.flatMap(({ when }) => factsReadBy(when)).filter(({ cases, values }) => cases || values);
  for (const finding of findings) relevant.add(finding);
  // So do the amounts and parameters behind a finding that is shown, such as an income that is under the IRT.
  const shown = findings.filter((finding) => isWorthShowing(finding, facts));
  for (const fact of factsUsed(shown, facts)) {
    if (fact.values || fact.type.kind === "money") relevant.add(fact);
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
  if (fact.values) return true;
  if (!fact.explain || readFact(facts, fact) === null) return false;
  return !fact.cases || firstFittingCase(fact.cases, facts) !== undefined;
}

/** The words that follow a fact's value. */
function explainValue(fact: FactDefinition, facts: FactValues): string {
  const fitting = fact.cases && firstFittingCase(fact.cases, facts);
  if (fitting) return `. ${criteriaOf(fitting.when, facts).map(criterionText).join(" ")}`;
  return fact.values ? explainParameter(fact, facts) : assertDefined(functionOf(fact)).explain(fact, facts);
}

/** The benefit months whose notice deadlines bore on the decision. */
export function noticeMonths(rule: Rule, relevant: FactDefinition[], facts: FactValues): Day[] {
  const firstMonths = relevant.filter((fact) => fact.functionName === "firstMonthWithNotice" && fact.explain);
  const dates = [
    ...testsIn(rule.when).flatMap(({ notice, right }) => (notice ? [right] : [])),
    ...relevant.flatMap((fact) => (fact.functionName === "lastMailingDay" ? fact.inputs.slice(0, 1) : [])),
    ...firstMonths,
  ];
  const days = dates.map((fact) => readFact(facts, fact)).filter((day) => day !== null && day !== HIGH_DATE);
  // A month whose deadline had passed is why a later one was the first with full notice.
  const missed = firstMonths.flatMap((fact) => {
    const month = readFact(facts, fact) as Day | null;
    const mailed = readFact(facts, assertDefined(fact.inputs[0])) as Day;
    return month !== null && startOfMonth(month, -1) >= mailed ? [startOfMonth(month, -1)] : [];
  });
  return [...new Set([...missed, ...days.map((day) => startOfMonth(day as Day))])];
}
