/** The come-up job: it takes each income that begins in the month after the run date's. */
import { type Day, endOfMonth, isoDay, isoMonth, startOfMonth } from "../calendar/days";
import { slotOf } from "../ruleset/fields";
import type { Facts } from "../ruleset/model";
import { ApplyDateError } from "../support/errors";
import type { Decider } from "./decider";
import type { Entry } from "./entry";
import { realDate } from "./result";
import type { Settings } from "./settings";
import type { Result, SweepSummary } from "./types";

const PROGRAM = slotOf("program");
const BEGIN_DATE = slotOf("beginDate");

/** Null for a record that is not selected. */
export type Decide = (entry: Entry) => Result | Promise<Result> | null;

export function startSweep(
  decider: Decider,
  runDate: Day | null,
): { decide: Decide; settings: Settings; summary: SweepSummary } {
  if (runDate === null) throw new ApplyDateError("usage", "A sweep needs a run date.");
  const { notice, sweepPrograms } = decider.ruleSet;
  const first = startOfMonth(runDate, 1);
  const last = endOfMonth(first);
  const lastText = isoDay(last);
  const settings = { runDate, benefitMonth: first };
  const summary = {
    benefitMonth: isoMonth(first),
    noticeDeadline: isoDay(notice.deadlineFor(first)),
    pastDeadline: runDate > notice.deadlineFor(first),
    notSelected: 0,
    appliedAfterMonth: 0,
  };
  const selects = (facts: Facts): boolean => {
    const begins = facts[BEGIN_DATE] as Day;
    return begins >= first && begins <= last && sweepPrograms.includes(facts[PROGRAM] as string);
  };
  const count = (result: Result): Result => {
    const applyDate = result.status === "error" ? null : realDate(result.applyDate);
    if (applyDate !== null && applyDate > lastText) summary.appliedAfterMonth++;
    return result;
  };
  const decide: Decide = (entry) => {
    const result = decider.decide(entry, settings, selects);
    if (result !== null) return "then" in result ? result.then(count) : count(result);
    summary.notSelected++;
    return null;
  };
  return { decide, settings, summary };
}
