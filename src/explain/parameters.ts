/** Says which of a parameter's values held for a record, why, and its source. */

import type { Day } from "../calendar/days";
import { formatDay, formatMonth } from "../calendar/days";
import type { Cutoffs } from "../calendar/notice";
import { valueFits, valueThatHolds } from "../ruleset/evaluate";
import { NOTICE_PARAMETERS } from "../ruleset/format";
import { formatFactsWithLabels } from "../ruleset/format-value";
import type { FactDefinition, FactValues, RuleSet, ValueOption } from "../ruleset/model";
import { readFact } from "../ruleset/model";
import type { Explanation } from "../runner/types";
import { assertDefined } from "../support/assert";
import { conditionText, criteriaOf, describeTests } from "./criteria";

/** The words that follow the value of a parameter that has several. */
export function explainParameter(fact: FactDefinition, facts: FactValues): string {
  const values = assertDefined(fact.values);
  const forDate = fact.on ? ` for the ${formatFactsWithLabels([fact.on], facts)}` : "";
  const day = fact.on ? (readFact(facts, fact.on) as Day | null) : null;
  const held = valueThatHolds(fact, facts);
  if (held)
    return `${forDate}, ${describeChoice(
      values,
      held,
      values.filter((each) => valueFits(each, day, facts)),
      facts,
    )}.`;
  if (values.some(({ when }) => when)) return `${forDate}, since none of its values fits.`;
  if (day === null) return `${forDate}.`;
  return `${forDate}, its first value starts on ${formatDay(Math.min(...values.map(({ from }) => from)))}.`;
}

/** `fitting` are all the values that fit the record, of which `held` is the last. */
function describeChoice<T>(
  values: readonly ValueOption<T>[],
  held: ValueOption<T>,
  fitting: ValueOption<T>[],
  facts: FactValues,
): string {
  const { from, when, source } = held;
  const start = from > -Infinity ? ` from ${formatDay(from)}` : "";
  if (when) {
    const reasons = criteriaOf(when, facts).map(({ text, test }) => `${text} (${test})`);
    return `the value${start} for this case (${source.citation}): ${reasons.join("; ")}`;
  }
  const later = values.slice(values.indexOf(held) + 1);
  const nextStart = Math.min(...later.filter((each) => !each.when).map((each) => each.from));
  const span = start || (nextStart < Infinity ? ` before ${formatDay(nextStart)}` : "");
  const exception = fitting.findLast((each) => each.when)?.when;
  if (exception) {
    return `the general value${span} (${source.citation}). An exception fits (${conditionText(exception)}: ${describeTests(exception)}), but this value is listed later, and so wins`;
  }
  if (later.some((each) => each.when)) return `the general value${span}, since no exception fits (${source.citation})`;
  return `the value${span || " for all dates"} (${source.citation})`;
}

/** The last of these holds. */
export function noticeValuesThatFit<T>(
  values: readonly ValueOption<T>[],
  month: Day,
  facts: FactValues,
): ValueOption<T>[] {
  return values.filter((value) => value.from <= month && valueFits(value, month, facts));
}

/** For each notice parameter that has several values: the one that held in each of these benefit months. */
export function explainNoticeTerms(ruleSet: RuleSet, months: Day[], facts: FactValues): Explanation["steps"] {
  const options = assertDefined(ruleSet.noticeFact.noticeOptions);
  return NOTICE_PARAMETERS.filter((name) => ruleSet.definition.parameters.get(name)?.values).flatMap((name) =>
    months.map((month) => {
      const values: readonly ValueOption<number | boolean | Cutoffs>[] = options[name];
      const fitting = noticeValuesThatFit(values, month, facts);
      const held = assertDefined(fitting.at(-1));
      const value = typeof held.value === "object" ? describeCutoff(held.value.get(month)) : held.value;
      const text = `Parameter ${name}: ${value} for ${formatMonth(month)}, ${describeChoice(values, held, fitting, facts)}.`;
      return { fact: name, text };
    }),
  );
}

const describeCutoff = (cutoff: Day | undefined): string => (cutoff === undefined ? "no cutoff" : formatDay(cutoff));
