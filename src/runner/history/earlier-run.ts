/** Keeps a change's Apply Date from sliding, once an earlier run has set its month. */

import type { Day } from "../../calendar/days";
import { formatDay, formatMonth } from "../../calendar/days";
import type { FactValues, RuleSet } from "../../ruleset/model";
import { factNamed, readFact } from "../../ruleset/model";
import type { EarlierRun } from "../decision";
import type { FieldError } from "../types";
import { createDeadlineReader, monthOf } from "./amounts";

interface EarlierRuns {
  /** Undefined unless deciding today would put the cut after the month that was stored. */
  find(facts: FactValues, noticeGivenFor: Day | null): EarlierRun | undefined;
  /** An error if no run could have set that month, because the change had not been reported. */
  errorIfImpossible(facts: FactValues, earlierRun: EarlierRun): FieldError | undefined;
  /** Gives the earlier run's facts the real run date, and the warnings of that date. */
  restoreToday(facts: FactValues, todaysFacts: FactValues): void;
}

export function createEarlierRuns(ruleSet: RuleSet): EarlierRuns {
  const { warningsFact } = ruleSet;
  const runDate = factNamed(ruleSet, "runDate");
  const reportDate = factNamed(ruleSet, "reportDate");
  const earliestDecrease = factNamed(ruleSet, "earliestDecreaseDate");
  const earliestCut = (facts: FactValues): Day | null => monthOf(readFact(facts, earliestDecrease) as Day | null);
  const deadlineFor = createDeadlineReader(ruleSet);

  return {
    find(facts, noticeGivenFor) {
      if (noticeGivenFor === null || (earliestCut(facts) ?? noticeGivenFor) <= noticeGivenFor) return undefined;
      const date = deadlineFor(facts, noticeGivenFor);
      return date < (readFact(facts, runDate) as Day) ? { date, noticeGivenFor } : undefined;
    },
    errorIfImpossible(facts, { date, noticeGivenFor }) {
      if (date >= (readFact(facts, reportDate) as Day) || earliestCut(facts) === null) return undefined;
      const why = `The deadline for ${formatMonth(noticeGivenFor)} was ${formatDay(date)}, before this change was reported.`;
      return { field: "noticeGivenFor", message: `noticeGivenFor cannot be so early. ${why} Correct it, or clear it.` };
    },
    restoreToday(facts, todaysFacts) {
      facts[runDate.slot] = readFact(todaysFacts, runDate);
      facts[warningsFact.slot] = readFact(todaysFacts, warningsFact);
    },
  };
}
