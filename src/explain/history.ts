/** Says what a change of a history was compared with, and what its month counts. */

import { formatDay, formatMonth, formatMonthName } from "../calendar/days";
import { formatDollars } from "../ruleset/format-value";
import type { HistoryStep } from "../runner/decision";
import { OLDER_NEWS } from "../runner/history/columns";
import type { Explanation } from "../runner/types";

type Step = Explanation["steps"][number];

function describeComparison({ previous, comparedWith, benefitMonth }: HistoryStep): string {
  const start = `Compared with ${formatDollars(comparedWith)}`;
  if (!previous) return `${start}, which the budget held before any of this source's changes.`;
  if (comparedWith !== previous.counted) return `${start}, which stood when this raise was reported.`;
  if (previous.newAmount === previous.comparedWith)
    return `${start}, since the report before this one changed nothing.`;
  const direction = previous.newAmount > previous.comparedWith ? "raise" : "drop";
  const change = `the ${direction} to ${formatDollars(previous.newAmount)}`;
  const month = formatMonthName(benefitMonth);
  if (previous.counts) return `${start}, since ${change} counts in ${month}.`;
  if (previous.isOutOfScope) return `${start}, since the rules do not say that ${change} counts in ${month}.`;
  return `${start}, since ${change} does not count in ${month}.`;
}

/** What the history gave to the rules. These come before the rules' own working. */
export function describeHistoryInputs(step: HistoryStep): Step[] {
  const steps = [{ fact: "comparedWith", text: describeComparison(step) }];
  const { earlierRun, overtakenBy } = step;
  if (overtakenBy && step.newAmount > step.comparedWith) {
    const dates = `began on ${formatDay(overtakenBy.beginDate)} and was reported on ${formatDay(overtakenBy.reportDate)}`;
    const fall = `the fall to ${formatDollars(overtakenBy.newAmount)}, which ${dates}`;
    steps.push({
      fact: "noLongerAnticipated",
      text: `It is no longer anticipated, since it was reported before ${fall}.`,
    });
  }
  if (earlierRun) {
    const stored = `An earlier run set this change's month to ${formatMonth(earlierRun.noticeGivenFor)}`;
    const text = `${stored}, so the run date below is that month's last mailing day, ${formatDay(earlierRun.date)}.`;
    steps.push({ fact: "runDate", text });
  }
  return steps;
}

function describeAmounts({ benefitMonth, counted, noticed, budget, isOutOfScope }: HistoryStep): string {
  const month = formatMonth(benefitMonth);
  if (isOutOfScope) return `The rules cannot say what ${month} counts, since a change of this source is out of scope.`;
  const counts = `After this change, ${month} counts ${formatDollars(counted)} from this source`;
  if (noticed === counted) return `${counts}.`;
  const why = budget
    ? `that is budgeted, and the last day to mail notice of more was ${formatDay(budget.deadline)}`
    : "notice of an increase does not reach that month";
  return `${counts}. It is paid on ${formatDollars(noticed)}, since ${why}.`;
}

/** What the history made of the rules' answer. */
export function describeHistoryResults(step: HistoryStep): Step[] {
  const steps = [{ fact: "countedAmount", text: describeAmounts(step) }];
  if (step.noticeGivenFor !== null) {
    steps.push({
      fact: "noticeGivenFor",
      text: `The month to store for this change, as noticeGivenFor, is ${formatMonth(step.noticeGivenFor)}.`,
    });
  }
  return steps;
}

/** Undefined for a warning that the rules gave. */
export function describeHistoryWarning(code: string, step: HistoryStep | undefined): string | undefined {
  if (code !== OLDER_NEWS || !step?.reverses) return undefined;
  const { newAmount, reportDate } = step.reverses;
  const newer = `the change to ${formatDollars(newAmount)}, which was reported later, on ${formatDay(reportDate)}`;
  return `This change undoes ${newer}. Ask the household which is true, and enter that one again.`;
}
