/** The come-up job: it takes each income that begins in the month after the run date's. */
import { type Day, endOfMonth, HIGH_DATE, isoDay, isoMonth, startOfMonth } from "../calendar/days";
import { type FactValues, factNamed } from "../ruleset/model";
import { ApplyDateError } from "../support/errors";
import type { Decider, MaybePromise } from "./decider";
import type { InputRecord } from "./record";
import type { Settings } from "./settings";
import type { Decision } from "./steps";
import type { SweepSummary } from "./types";

/** Null for a record that is not selected. */
export type Decide = (record: InputRecord) => MaybePromise<Decision> | null;

export function startSweep(
  decider: Decider,
  runDate: Day | null,
): { decide: Decide; settings: Settings; summary: SweepSummary } {
  if (runDate === null) throw new ApplyDateError("usage", "A sweep needs a run date.");
  const { notice, sweepPrograms } = decider.ruleSet;
  const slotOf = (name: string): number => factNamed(decider.ruleSet, name).slot;
  const [program, beginDate, applyDate] = [slotOf("program"), slotOf("beginDate"), slotOf("applyDate")];
  const first = startOfMonth(runDate, 1);
  const last = endOfMonth(first);
  const settings = { runDate, benefitMonth: first };
  const summary = {
    benefitMonth: isoMonth(first),
    noticeDeadline: isoDay(notice.deadlineFor(first)),
    pastDeadline: runDate > notice.deadlineFor(first),
    notSelected: 0,
    appliedAfterMonth: 0,
  };
  const selects = (facts: FactValues): boolean => {
    const begins = facts[beginDate] as Day;
    return begins >= first && begins <= last && sweepPrograms.includes(facts[program] as string);
  };
  const count = (decision: Decision): Decision => {
    const day = decision.facts?.[applyDate];
    if (typeof day === "number" && day > last && day !== HIGH_DATE) summary.appliedAfterMonth++;
    return decision;
  };
  const decide: Decide = (record) => {
    const decision = decider.decide(record, settings, selects);
    if (decision !== null) return decision instanceof Promise ? decision.then(count) : count(decision);
    summary.notSelected++;
    return null;
  };
  return { decide, settings, summary };
}
