/** What one decided change does to the amounts that a benefit month counts. */

import type { Day } from "../../calendar/days";
import { HIGH_DATE, startOfMonth } from "../../calendar/days";
import type { FactValues, RuleSet } from "../../ruleset/model";
import { factNamed, readFact, readNotice } from "../../ruleset/model";
import type { Budget, HistoryStep } from "../decision";
import { computeFacts, orderFactsFor } from "../facts";

/** The part of a step that is known before the rules' answer is read. */
type StepStart = Pick<HistoryStep, "previous" | "benefitMonth" | "noticeGivenFor" | "earlierRun" | "overtakenBy"> & {
  /** Null if the history has none. Only the first change's is read. */
  budgetedAmount: number | null;
};

export const monthOf = (day: Day | null): Day | null => (day === null || day === HIGH_DATE ? null : startOfMonth(day));

const earlierOf = (a: Day | null, b: Day | null): Day | null => (a === null || (b !== null && b < a) ? b : a);

/** Gives a function for the last day to mail notice of a cut in a month, by one record's notice terms. */
export function createDeadlineReader(ruleSet: RuleSet): (facts: FactValues, month: Day) => Day {
  const { noticeFact } = ruleSet;
  const { beforeDecision } = orderFactsFor(ruleSet, [noticeFact]);
  return (facts, month) => {
    computeFacts(beforeDecision, facts);
    return readNotice(facts, noticeFact).deadlineFor(month);
  };
}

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
  const runDateOf = reader<Day>("runDate");
  const deadlineFor = createDeadlineReader(ruleSet);
  const previousAmountSlot = factNamed(ruleSet, "previousAmount").slot;
  const newAmountSlot = factNamed(ruleSet, "newAmount").slot;

  /** A change may be a drop from the one above it, and still be above the budget. Terms meant for a drop must not hold. */
  function deadlineAsIncrease(facts: FactValues, month: Day, from: number, to: number): Day {
    const asIncrease = facts.slice();
    asIncrease[previousAmountSlot] = from;
    asIncrease[newAmountSlot] = to;
    return deadlineFor(asIncrease, month);
  }

  /**
   * The deadline is the earliest of those of the changes that count since the last one at or below the budget. Until
   * any counts, it is the first change's.
   */
  function budgetAfter(facts: FactValues, start: StepStart, counts: boolean, counted: number): Budget | undefined {
    const { previous, budgetedAmount, benefitMonth } = start;
    if (previous && !counts) return previous.budget;
    const amount = previous ? (previous.budget?.amount ?? null) : budgetedAmount;
    if (amount === null) return undefined;
    if (counted <= amount) return { amount, deadline: HIGH_DATE, isRaisedByChange: false };
    const own = deadlineAsIncrease(facts, benefitMonth, amount, counted);
    const deadline = previous?.budget?.isRaisedByChange ? Math.min(own, previous.budget.deadline) : own;
    return { amount, deadline, isRaisedByChange: counts };
  }

  return (facts, start) => {
    const { previous, benefitMonth, noticeGivenFor, earlierRun, overtakenBy } = start;
    const comparedWith = previousAmountOf(facts);
    const newAmount = newAmountOf(facts);
    const status = statusOf(facts);

    // An increase that is owed no notice, such as an applicant's, cuts from the month that was stored or that it counts in.
    const isAppliedIncrease = status === "applied" && newAmount > comparedWith;
    const cutMonth = isAppliedIncrease
      ? (monthOf(earliestDecreaseOf(facts)) ?? noticeGivenFor ?? monthOf(applyDateOf(facts)))
      : null;

    const counts = appliesInMonth(facts) === true;
    const counted = counts ? newAmount : (previous?.counted ?? comparedWith);
    const budget = budgetAfter(facts, start, counts, counted);
    let noticed = previous?.noticed ?? comparedWith;
    if (budget) {
      noticed = runDateOf(facts) <= budget.deadline ? counted : Math.min(counted, budget.amount);
    } else if (counts) {
      noticed = cutMonth !== null && cutMonth <= benefitMonth ? newAmount : Math.min(noticed, newAmount);
    }

    // Only the step just before is kept, so that a long history holds no chain of them in memory.
    if (previous) previous.previous = undefined;
    return {
      previous,
      benefitMonth,
      beginDate: beginDateOf(facts),
      comparedWith,
      newAmount,
      counts,
      counted,
      noticed,
      budget,
      overtakenBy,
      reverses: undefined,
      isOutOfScope: status === "out-of-scope" || previous?.isOutOfScope === true,
      noticeGivenFor: earlierOf(cutMonth, noticeGivenFor),
      earlierRun,
    };
  };
}
