/** Says which of a parameter's values held for a record, why, and its source. */

import { inForce } from "../calendar/dated";
import type { Day } from "../calendar/days";
import { formatDay, formatMonth } from "../calendar/days";
import type { Cutoffs } from "../calendar/notice";
import { holds, valueThatHolds } from "../ruleset/evaluate";
import { NOTICE_PARAMETERS } from "../ruleset/format";
import { formatFactsWithLabels } from "../ruleset/format-value";
import type { FactDefinition, FactValues, RuleSet, ValueOption } from "../ruleset/model";
import { readFact } from "../ruleset/model";
import type { Explanation } from "../runner/types";
import { assertDefined } from "../support/assert";
import { criteriaOf } from "./criteria";

/** The words that follow the value of a parameter that has several. */
export function explainParameter(fact: FactDefinition, facts: FactValues): string {
  const values = assertDefined(fact.values);
  const forDate = fact.on ? ` for the ${formatFactsWithLabels([fact.on], facts)}` : "";
  const held = valueThatHolds(fact, facts);
  if (held) return `${forDate}, ${describeChoice(values, held, facts)}.`;
  if (values.some(({ when }) => when)) return `${forDate}, since none of its values fits.`;
  if (!fact.on || readFact(facts, fact.on) === null) return `${forDate}.`;
  return `${forDate}, its first value starts on ${formatDay(Math.min(...values.map(({ from }) => from)))}.`;
}

function describeChoice<T>(values: readonly ValueOption<T>[], held: ValueOption<T>, facts: FactValues): string {
  const { from, when, source } = held;
  const start = from > -Infinity ? ` from ${formatDay(from)}` : "";
  if (when) {
    const reasons = criteriaOf(when, facts).map(({ text, test }) => `${text} (${test})`);
    return `the value${start} for this case (${source.citation}): ${reasons.join("; ")}`;
  }
  const later = values.slice(values.indexOf(held) + 1);
  const nextStart = Math.min(...later.filter((each) => !each.when).map((each) => each.from));
  const span = start || (nextStart < Infinity ? ` before ${formatDay(nextStart)}` : "");
  if (later.some((each) => each.when)) return `the general value${span}, since no exception fits (${source.citation})`;
  return `the value${span || " for all dates"} (${source.citation})`;
}

/** For each notice parameter that has several values: the one that held in each of these benefit months. */
export function explainNoticeTerms(ruleSet: RuleSet, months: Day[], facts: FactValues): Explanation["steps"] {
  const options = assertDefined(ruleSet.noticeFact.noticeOptions);
  return NOTICE_PARAMETERS.filter((name) => ruleSet.definition.parameters.get(name)?.values).flatMap((name) =>
    months.map((month) => {
      const values: readonly ValueOption<number | boolean | Cutoffs>[] = options[name];
      const fitting = values.filter(({ when }) => !when || holds(when, facts));
      const held = assertDefined(inForce(fitting, month));
      const value = typeof held.value === "object" ? describeCutoff(held.value.get(month)) : held.value;
      const text = `Parameter ${name}: ${value} for ${formatMonth(month)}, ${describeChoice(values, held, facts)}.`;
      return { fact: name, text };
    }),
  );
}

const describeCutoff = (cutoff: Day | undefined): string => (cutoff === undefined ? "no cutoff" : formatDay(cutoff));
