/** What one decided change does to the amounts that a benefit month counts. */

import type { Day } from "../../calendar/days";
import { HIGH_DATE, startOfMonth } from "../../calendar/days";
import type { FactValues, RuleSet } from "../../ruleset/model";
import { factNamed, readFact } from "../../ruleset/model";
import type { HistoryStep } from "../decision";

/** The part of a step that is known before the rules' answer is read. */
type StepStart = Pick<HistoryStep, "previous" | "benefitMonth" | "noticeGivenFor" | "earlierRun">;

export const monthOf = (day: Day | null): Day | null => (day === null || day === HIGH_DATE ? null : startOfMonth(day));

const earlierOf = (a: Day | null, b: Day | null): Day | null => (a === null || (b !== null && b < a) ? b : a);

export function createStepBuilder(ruleSet: RuleSet): (facts: FactValues, start: StepStart) => HistoryStep {
  const reader = <T>(name: string) => {
    const fact = factNamed(ruleSet, name);
    return (facts: FactValues): T => readFact(facts, fact) as T;
  };
  const previousAmountOf = reader<number>("previousAmount");
  const newAmountOf = reader<number>("newAmount");
  const beginDateOf = reader<Day>("beginDate");
  const statusOf = reader<string>("status");
  const applyDateOf = reader<Day | null>("applyDate");
  const earliestDecreaseOf = reader<Day | null>("earliestDecreaseDate");
  const appliesInMonth = reader<boolean | null>("appliesInBenefitMonth");

  return (facts, { previous, benefitMonth, noticeGivenFor, earlierRun }) => {
    const comparedWith = previousAmountOf(facts);
    const newAmount = newAmountOf(facts);
    const status = statusOf(facts);

    // An increase that is owed no notice, such as an applicant's, cuts from the month that was stored or that it counts in.
    const isAppliedIncrease = status === "applied" && newAmount > comparedWith;
    const cutMonth = isAppliedIncrease
      ? (monthOf(earliestDecreaseOf(facts)) ?? noticeGivenFor ?? monthOf(applyDateOf(facts)))
      : null;

    const counts = appliesInMonth(facts) === true;
    let noticed = previous?.noticed ?? comparedWith;
    if (counts) noticed = cutMonth !== null && cutMonth <= benefitMonth ? newAmount : Math.min(noticed, newAmount);

    // Only the step just before is kept, so that a long history holds no chain of them in memory.
    if (previous) previous.previous = undefined;
    return {
      previous,
      benefitMonth,
      beginDate: beginDateOf(facts),
      comparedWith,
      newAmount,
      counts,
      counted: counts ? newAmount : comparedWith,
      noticed,
      isOutOfScope: status === "out-of-scope" || previous?.isOutOfScope === true,
      noticeGivenFor: earlierOf(cutMonth, noticeGivenFor),
      earlierRun,
    };
  };
}
