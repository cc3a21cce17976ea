/** Says how the derived facts behind one decision were worked out, and which dated values held. */
import { inForce } from "../calendar/dated";
import { type Day, formatDay, formatMonth, HIGH_DATE, parseDay, startOfMonth } from "../calendar/days";
import type { Notice } from "../calendar/notice";
import { type FunctionName, NOTICE_PARAMETERS, type SourceJson } from "../ruleset/format";
import {
  type FactDefinition,
  type FactValues,
  factsReadBy,
  factsReadByRule,
  type Rule,
  type RuleSet,
  readFact,
  testsIn,
} from "../ruleset/model";
import type { Explanation } from "../runner/types";
import { capitalize, joinWords } from "../support/text";
import { criteriaOf, criterionText, holds } from "./criteria";
import { formatFact } from "./words";

type Step = Explanation["steps"][number];

const EXTREMES: Partial<Record<FunctionName, [best: string, than: string]>> = {
  latestOf: ["latest", "later"],
  earliestOf: ["earliest", "earlier"],
  greatestOf: ["greatest", "more"],
  leastOf: ["least", "less"],
};

const fittingCase = (fact: FactDefinition, facts: FactValues) => fact.cases?.find(({ when }) => holds(when, facts));

/** The facts that bore on this record: a case that did not fit leads nowhere. */
function factsBehind(ruleSet: RuleSet, rule: Rule, facts: FactValues): Set<FactDefinition> {
  const behind = new Set([...factsReadByRule(rule), ...ruleSet.results.map(({ fact }) => fact)]);
  for (const fact of behind) {
    const taken = fittingCase(fact, facts);
    const inputs = taken ? [...factsReadBy(taken.when), taken.use] : fact.cases ? [fact.otherwise] : fact.inputs;
    for (const input of inputs) if (input) behind.add(input);
  }
  // The yes-or-no findings, and the dated figures, that let the record past the rules above.
  const above = ruleSet.rules.slice(0, ruleSet.rules.indexOf(rule)).flatMap(({ when }) => factsReadBy(when));
  for (const fact of above) if (fact.cases ?? fact.dated) behind.add(fact);
  return behind;
}

export function describeWorking(ruleSet: RuleSet, rule: Rule, facts: FactValues): Step[] {
  const behind = [...factsBehind(ruleSet, rule, facts)];
  const isShown = (fact: FactDefinition): unknown =>
    fact.dated ?? (fact.explain && readFact(facts, fact) !== null && (!fact.cases || fittingCase(fact, facts)));
  const steps = behind
    .filter(isShown)
    .sort((a, b) => a.slot - b.slot)
    .map((fact) => {
      const label = fact.dated ? `Parameter ${fact.name}` : capitalize(fact.label);
      return { fact: fact.name, text: `${label}: ${formatFact(fact, facts)}${howOf(fact, facts, ruleSet.notice)}` };
    });
  return [...steps, ...noticeTerms(ruleSet, noticeMonths(rule, behind, facts))];
}

function heldFrom(values: readonly { from: Day; source: SourceJson }[], day: Day): string {
  const held = inForce(values, day);
  const [first, next] = values.map(({ from }) => from);
  if (!held) return `its first value starts on ${formatDay(first ?? day)}`;
  const span =
    held.from > -Infinity
      ? `from ${formatDay(held.from)}`
      : next === undefined
        ? "for all dates"
        : `before ${formatDay(next)}`;
  return `the value ${span} (${held.source.citation})`;
}

/** The benefit months whose deadlines bore on the decision. */
function noticeMonths(rule: Rule, behind: FactDefinition[], facts: FactValues): Day[] {
  const dates = [
    ...testsIn(rule.when).flatMap(({ operator, right }) => (operator === "givesTimelyNoticeFor" ? [right] : [])),
    ...behind.flatMap((fact) => (fact.functionName === "lastMailingDay" ? fact.inputs : [])),
    ...behind.filter((fact) => fact.functionName === "firstMonthWithNotice" && fact.explain),
  ].map((fact) => readFact(facts, fact));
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
      return { fact: name, text: `Parameter ${name}: ${value} for ${formatMonth(month)}, ${heldFrom(values, month)}.` };
    });
  });
}

function howOf(fact: FactDefinition, facts: FactValues, notice: Notice): string {
  const taken = fittingCase(fact, facts);
  if (taken) return `. ${criteriaOf(taken.when, facts, notice).map(criterionText).join(" ")}`;
  const inputs = fact.inputs.filter((input) => input.origin !== "literal" && readFact(facts, input) !== null);
  const withValues = (some: readonly FactDefinition[]): string =>
    joinWords(some.map((each) => `${each.label} (${formatFact(each, facts)})`));
  const value = readFact(facts, fact) as Day;
  const from = readFact(facts, fact.inputs[0] ?? fact) as Day;

  if (fact.dated)
    return ` for the ${withValues(fact.inputs)}${from === null ? "" : `, ${heldFrom(fact.dated, from)}`}.`;
  const [best, than] = (fact.functionName && EXTREMES[fact.functionName]) ?? [];
  const winners = inputs.filter((input) => readFact(facts, input) === value);
  if (best && winners.length > 0) {
    const others = inputs.filter((input) => !winners.includes(input));
    const labels = joinWords(winners.map(({ label }) => label));
    if (others.length > 0) return `, the ${labels}, ${than} than the ${withValues(others)}.`;
    return winners.length > 1 ? ` (${best} of ${labels}).` : `, the ${labels}.`;
  }
  if (fact.functionName === "firstMonthWithNotice") {
    const before = startOfMonth(value, -1);
    if (before < from) return `, counting from ${formatDay(from)}.`;
    return `. The deadline for ${formatMonth(before)} was ${formatDay(notice.deadlineFor(before))}.`;
  }
  if (fact.functionName === "lastMailingDay") {
    const isCutoff = notice.cutoffs.has(startOfMonth(from));
    const why = isCutoff ? "the agency's cutoff" : `${notice.termsFor(from).days}-day notice`;
    return `, the last mailing day for ${formatMonth(from)} (${why}).`;
  }
  return inputs.length > 0 ? `, from the ${withValues(inputs)}.` : ".";
}
