/** Says how the derived facts behind one decision were worked out. */
import { type Day, spokenDay, spokenMonth, startOfMonth } from "../calendar/days";
import type { Notice } from "../calendar/notice";
import { type Fact, type Facts, factsIn, factsOfRule, type Rule, type RuleSet, resultFacts } from "../ruleset/model";
import type { Explanation } from "../runner/types";
import { capitalized, counted, listOf } from "../support/text";
import { criteriaOf, criterionText, holds, spoken } from "./criteria";

const fittingCase = (fact: Fact, facts: Facts) => fact.cases?.find(({ when }) => holds(when, facts));

/** The facts that bore on this record: a case that did not fit leads nowhere. */
function factsBehind(ruleSet: RuleSet, rule: Rule, facts: Facts): Set<Fact> {
  const behind = new Set([...factsOfRule(rule), ...resultFacts(ruleSet)]);
  for (const fact of behind) {
    const taken = fittingCase(fact, facts);
    const inputs = taken ? [...factsIn(taken.when), taken.use] : fact.cases ? [fact.otherwise] : fact.inputs;
    for (const input of inputs) if (input) behind.add(input);
  }
  // The yes-or-no findings that let the record past the rules above.
  const above = ruleSet.rules.slice(0, ruleSet.rules.indexOf(rule)).flatMap(({ when }) => factsIn(when));
  for (const fact of above) if (fact.cases) behind.add(fact);
  return behind;
}

export function workingOf(ruleSet: RuleSet, rule: Rule, facts: Facts): Explanation["steps"] {
  return [...factsBehind(ruleSet, rule, facts)]
    .filter((fact) => fact.explain && facts[fact.slot] !== null && (!fact.cases || fittingCase(fact, facts)))
    .sort((a, b) => a.slot - b.slot)
    .map((fact) => ({
      fact: fact.name,
      text: `${capitalized(fact.label)}: ${spoken(fact, facts)}${howOf(fact, facts, ruleSet.notice)}`,
    }));
}

function howOf(fact: Fact, facts: Facts, notice: Notice): string {
  const taken = fittingCase(fact, facts);
  if (taken) return `. ${criteriaOf(taken.when, facts, notice).map(criterionText).join(" ")}`;
  const inputs = fact.inputs.filter((input) => input.origin !== "literal" && facts[input.slot] !== null);
  const withValues = (some: Fact[]): string => listOf(some.map((each) => `${each.label} (${spoken(each, facts)})`));
  const value = facts[fact.slot] as Day;
  const from = facts[fact.inputs[0]?.slot ?? fact.slot] as Day;

  switch (fact.formula?.function) {
    case "latestOf":
    case "earliestOf": {
      const winners = inputs.filter((input) => facts[input.slot] === value);
      const others = inputs.filter((input) => !winners.includes(input));
      const than = fact.formula.function === "latestOf" ? "later than" : "earlier than";
      const rest = others.length > 0 ? `, ${than} the ${withValues(others)}` : "";
      return `, the ${listOf(winners.map(({ label }) => label))}${rest}.`;
    }
    case "firstMonthWithNotice": {
      const before = startOfMonth(value, -1);
      const missed = `the deadline for ${spokenMonth(before)} was ${spokenDay(notice.deadlineFor(before))}`;
      return `, for a count that starts on ${spokenDay(from)}${before >= from ? `: ${missed}` : ""}.`;
    }
    case "lastMailingDay": {
      const why = notice.cutoffs.has(startOfMonth(from))
        ? "the agency's cutoff"
        : `${counted(notice.days, "day")} of notice`;
      return `, the last mailing day for ${spokenMonth(from)} (${why}).`;
    }
    default:
      return inputs.length > 0 ? `, from the ${withValues(inputs)}.` : ".";
  }
}
