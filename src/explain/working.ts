/** Says how the derived facts behind one decision were worked out, and which dated values held. */
import { inForce } from "../calendar/dated";
import { type Day, HIGH_DATE, parseDay, spokenDay, spokenMonth, startOfMonth } from "../calendar/days";
import type { Notice } from "../calendar/notice";
import { type FunctionName, NOTICE_PARAMETERS, type Source } from "../ruleset/format";
import {
  type Fact,
  type Facts,
  factsIn,
  factsOfRule,
  leavesOf,
  type Rule,
  type RuleSet,
  valueIn,
} from "../ruleset/model";
import type { Explanation } from "../runner/types";
import { capitalized, listOf } from "../support/text";
import { criteriaOf, criterionText, holds } from "./criteria";
import { spokenFact } from "./words";

type Step = Explanation["steps"][number];

const EXTREMES: Partial<Record<FunctionName, [best: string, than: string]>> = {
  latestOf: ["latest", "later"],
  earliestOf: ["earliest", "earlier"],
  greatestOf: ["greatest", "more"],
  leastOf: ["least", "less"],
};

const fittingCase = (fact: Fact, facts: Facts) => fact.cases?.find(({ when }) => holds(when, facts));

/** The facts that bore on this record: a case that did not fit leads nowhere. */
function factsBehind(ruleSet: RuleSet, rule: Rule, facts: Facts): Set<Fact> {
  const behind = new Set([...factsOfRule(rule), ...ruleSet.results.map(({ fact }) => fact)]);
  for (const fact of behind) {
    const taken = fittingCase(fact, facts);
    const inputs = taken ? [...factsIn(taken.when), taken.use] : fact.cases ? [fact.otherwise] : fact.inputs;
    for (const input of inputs) if (input) behind.add(input);
  }
  // The yes-or-no findings, and the dated figures, that let the record past the rules above.
  const above = ruleSet.rules.slice(0, ruleSet.rules.indexOf(rule)).flatMap(({ when }) => factsIn(when));
  for (const fact of above) if (fact.cases ?? fact.dated) behind.add(fact);
  return behind;
}

export function workingOf(ruleSet: RuleSet, rule: Rule, facts: Facts): Step[] {
  const behind = [...factsBehind(ruleSet, rule, facts)];
  const isShown = (fact: Fact): unknown =>
    fact.dated ?? (fact.explain && valueIn(facts, fact) !== null && (!fact.cases || fittingCase(fact, facts)));
  const steps = behind
    .filter(isShown)
    .sort((a, b) => a.slot - b.slot)
    .map((fact) => {
      const label = fact.dated ? `Parameter ${fact.name}` : capitalized(fact.label);
      return { fact: fact.name, text: `${label}: ${spokenFact(fact, facts)}${howOf(fact, facts, ruleSet.notice)}` };
    });
  return [...steps, ...noticeTerms(ruleSet, noticeMonths(rule, behind, facts))];
}

function heldFrom(values: readonly { from: Day; source: Source }[], day: Day): string {
  const held = inForce(values, day);
  const [first, next] = values.map(({ from }) => from);
  if (!held) return `its first value starts on ${spokenDay(first ?? day)}`;
  const span =
    held.from > -Infinity
      ? `from ${spokenDay(held.from)}`
      : next === undefined
        ? "for all dates"
        : `before ${spokenDay(next)}`;
  return `the value ${span} (${held.source.citation})`;
}

/** The benefit months whose deadlines bore on the decision. */
function noticeMonths(rule: Rule, behind: Fact[], facts: Facts): Day[] {
  const dates = [
    ...leavesOf(rule.when).flatMap(({ operator, right }) => (operator === "givesTimelyNoticeFor" ? [right] : [])),
    ...behind.flatMap((fact) => (fact.function === "lastMailingDay" ? fact.inputs : [])),
    ...behind.filter((fact) => fact.function === "firstMonthWithNotice" && fact.explain),
  ].map((fact) => valueIn(facts, fact));
  return [
    ...new Set(dates.flatMap((day) => (typeof day === "number" && day !== HIGH_DATE ? [startOfMonth(day)] : []))),
  ];
}

function noticeTerms({ definition }: RuleSet, months: Day[]): Step[] {
  return NOTICE_PARAMETERS.flatMap((name) => {
    const written = definition.parameters.get(name)?.values ?? [];
    const values = written.map((each) => ({ ...each, from: parseDay(each.from ?? "") ?? -Infinity }));
    return (values.length > 0 ? months : []).map((month) => {
      const value = JSON.stringify(inForce(values, month)?.value);
      return { fact: name, text: `Parameter ${name}: ${value} for ${spokenMonth(month)}, ${heldFrom(values, month)}.` };
    });
  });
}

function howOf(fact: Fact, facts: Facts, notice: Notice): string {
  const taken = fittingCase(fact, facts);
  if (taken) return `. ${criteriaOf(taken.when, facts, notice).map(criterionText).join(" ")}`;
  const inputs = fact.inputs.filter((input) => input.origin !== "literal" && valueIn(facts, input) !== null);
  const withValues = (some: readonly Fact[]): string =>
    listOf(some.map((each) => `${each.label} (${spokenFact(each, facts)})`));
  const value = valueIn(facts, fact) as Day;
  const from = valueIn(facts, fact.inputs[0] ?? fact) as Day;

  if (fact.dated)
    return ` for the ${withValues(fact.inputs)}${from === null ? "" : `, ${heldFrom(fact.dated, from)}`}.`;
  const [best, than] = (fact.function && EXTREMES[fact.function]) ?? [];
  const winners = inputs.filter((input) => valueIn(facts, input) === value);
  if (best && winners.length > 0) {
    const others = inputs.filter((input) => !winners.includes(input));
    const labels = listOf(winners.map(({ label }) => label));
    if (others.length > 0) return `, the ${labels}, ${than} than the ${withValues(others)}.`;
    return winners.length > 1 ? ` (${best} of ${labels}).` : `, the ${labels}.`;
  }
  if (fact.function === "firstMonthWithNotice") {
    const before = startOfMonth(value, -1);
    if (before < from) return `, counting from ${spokenDay(from)}.`;
    return `. The deadline for ${spokenMonth(before)} was ${spokenDay(notice.deadlineFor(before))}.`;
  }
  if (fact.function === "lastMailingDay") {
    const isCutoff = notice.cutoffs.has(startOfMonth(from));
    const why = isCutoff ? "the agency's cutoff" : `${notice.termsFor(from).days}-day notice`;
    return `, the last mailing day for ${spokenMonth(from)} (${why}).`;
  }
  return inputs.length > 0 ? `, from the ${withValues(inputs)}.` : ".";
}
