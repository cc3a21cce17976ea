/** The come-up sweep: it takes each income that begins in the month after the run date's. */

import type { Day } from "../calendar/days";
import { endOfMonth, HIGH_DATE, isoDay, isoMonth, startOfMonth } from "../calendar/days";
import type { FactValues } from "../ruleset/model";
import { factNamed, readFact } from "../ruleset/model";
import { ApplyDateError } from "../support/errors";
import { createRecordChecker } from "./check-record";
import type { Decider } from "./decider";
import type { Decision } from "./decision";
import type { InputRecord } from "./record";
import type { Settings } from "./settings";
import type { SweepSummary } from "./types";

export interface SweepJob {
  /** Null for a record that the sweep does not select. A record that is not valid is always selected, for its error. */
  decide(record: InputRecord): Promise<Decision> | null;
  settings: Settings;
  /** Its counts grow as records are decided. */
  summary: SweepSummary;
}

export function startSweep(decider: Decider, runDate: Day | null): SweepJob {
  if (runDate === null) throw new ApplyDateError("usage", "A sweep needs a run date.");
  const { ruleSet } = decider;
  const checkRecord = createRecordChecker(ruleSet);
  const program = factNamed(ruleSet, "program");
  const beginDate = factNamed(ruleSet, "beginDate");
  const applyDate = factNamed(ruleSet, "applyDate");

  const firstDay = startOfMonth(runDate, 1);
  const lastDay = endOfMonth(firstDay);
  const deadline = ruleSet.generalNotice.deadlineFor(firstDay);
  const settings = { runDate, benefitMonth: firstDay };
  const summary: SweepSummary = {
    benefitMonth: isoMonth(firstDay),
    noticeDeadline: isoDay(deadline),
    pastDeadline: runDate > deadline,
    notSelected: 0,
    appliedAfterMonth: 0,
  };

  function isSelected(facts: FactValues): boolean {
    const begins = readFact(facts, beginDate) as Day;
    return (
      begins >= firstDay && begins <= lastDay && ruleSet.sweepPrograms.includes(readFact(facts, program) as string)
    );
  }

  async function decideAndCount(record: InputRecord): Promise<Decision> {
    const decision = await decider.decide(record, settings);
    const day = decision.facts && readFact(decision.facts, applyDate);
    if (typeof day === "number" && day > lastDay && day !== HIGH_DATE) summary.appliedAfterMonth++;
    return decision;
  }

  function decide(record: InputRecord): Promise<Decision> | null {
    const { facts } = checkRecord(record, settings);
    if (!facts || isSelected(facts)) return decideAndCount(record);
    summary.notSelected++;
    return null;
  }

  return { decide, settings, summary };
}
