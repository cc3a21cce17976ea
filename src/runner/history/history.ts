/**
 * Decides a source's changes in sequence. For each change it picks the previous amount and the run date, says whether
 * the change is overtaken, and asks the rules as usual. Those choices, and the month's amounts, are made here and not
 * in the rules, so `check` proves nothing about them. docs/history.md has the steps.
 */

import type { Day } from "../../calendar/days";
import { isoDay } from "../../calendar/days";
import type { FactValues, Field } from "../../ruleset/model";
import { factNamed, readFact } from "../../ruleset/model";
import { memoByObject } from "../../support/memoize";
import type { Decider } from "../decider";
import type { Decision, HistoryStep, Trace } from "../decision";
import type { InputRecord } from "../record";
import { isBlank, WHOLE_RECORD } from "../record";
import { createResultBuilder } from "../result";
import type { Settings } from "../settings";
import { NO_SETTINGS } from "../settings";
import type { FieldError } from "../types";
import { createStepBuilder } from "./amounts";
import { BUDGETED_AMOUNT, createResultWriter, withHistoryColumns } from "./columns";
import { createEarlierRuns } from "./earlier-run";
import type { History } from "./grouping";
import { createGrouper, earlierErrorMessage } from "./grouping";
import type { HistoryInputs } from "./inputs";
import { createInputReader } from "./inputs";
import { createOvertaking, NO_LONGER_ANTICIPATED } from "./overtaking";
import { createReportReader, Reports } from "./reports";

/** What a history's changes so far have left. */
interface HistoryState {
  step: HistoryStep;
  reports: Reports;
}

/** A decider for one job or one call. It remembers, so give it every record in order, and one at a time. */
export function withHistory(decider: Decider): Decider {
  const ruleSet = withHistoryColumns(decider.ruleSet);
  const readInputs = createInputReader(ruleSet.fields);
  const historyOf = createGrouper<HistoryState>();
  const stepOf = createStepBuilder(ruleSet);
  const overtaking = createOvertaking(ruleSet);
  const earlierRuns = createEarlierRuns(ruleSet);
  const writeResults = createResultWriter(ruleSet);
  const resultOf = createResultBuilder(ruleSet);
  const reportOf = createReportReader(ruleSet);
  const runDate = factNamed(ruleSet, "runDate");
  const status = factNamed(ruleSet, "status");

  async function decideChange(record: InputRecord, settings: Settings, askRules: Decider["decide"]): Promise<Decision> {
    // 1. Find the record's history. After an error, none of it can be decided.
    const inputs = readInputs(record, settings);
    const history = historyOf(inputs, record.line);
    if (history?.error) return rejected(record, [{ field: WHOLE_RECORD, message: history.error }]);
    const previous = history?.state?.step;
    const earlierReports = history?.state?.reports;

    // 2. Decide it against what the month counts so far, and as no longer anticipated if a fall has overtaken it.
    const overtakenBy = earlierReports && overtaking?.fallOvertaking(record, earlierReports);
    const change = withPreviousAmount(overtakenBy ? asNoLongerAnticipated(record) : record, previous?.counted);
    let decision = await askRules(change, settings);

    // 3. A raise that is not coming must not pass for a drop. Decide it against the amount that it was a raise from.
    const raisedFrom = earlierReports && decision.facts && overtaking?.amountRaisedFrom(decision.facts, earlierReports);
    if (raisedFrom !== undefined) {
      const asRaise = await askRules(withPreviousAmount(change, raisedFrom), settings);
      if (isLeftUncounted(asRaise)) decision = asRaise;
    }
    decision = withInputErrors(decision, inputs, previous);
    if (!history || !isDecided(decision)) return stopHistory(history, record, decision);

    // 4. If an earlier run set its month, decide it as on that month's last mailing day.
    const { noticeGivenFor, budgetedAmount } = inputs;
    let { facts } = decision;
    const earlierRun = earlierRuns.find(facts, noticeGivenFor);
    if (earlierRun) {
      decision = await askRules(decision.record, { ...settings, runDate: earlierRun.date });
      if (!isDecided(decision)) return stopHistory(history, record, decision);
      earlierRuns.restoreToday(decision.facts, facts);
      facts = decision.facts;
    }

    // 5. Work out which month it cuts, and what the benefit month now counts.
    const benefitMonth = inputs.benefitMonth as Day;
    const step = stepOf(facts, { previous, benefitMonth, budgetedAmount, noticeGivenFor, earlierRun, overtakenBy });
    const error = errorInSequence(facts, step);
    if (error) return stopHistory(history, record, rejected(record, [error]));

    // 6. Remember it for the next change, and note any newer news that it reverses.
    const reports = earlierReports ?? new Reports(step.comparedWith);
    step.reverses = reports.add(reportOf(facts), overtaking?.standingOf(facts) ?? "current");
    history.state = { step, reports };

    // 7. Add the history's own results.
    writeResults(facts, inputs.sourceId, step);
    return { record, facts, rule: decision.rule, errors: undefined, step };
  }

  /** A rule that comes first may apply even a withdrawn raise, as a prior Apply Date does. */
  function isLeftUncounted(decision: Decision): boolean {
    return isDecided(decision) && readFact(decision.facts, status) !== "applied";
  }

  function errorInSequence(facts: FactValues, step: HistoryStep): FieldError | undefined {
    const { previous, earlierRun, budget } = step;
    // With a budget the amount does not rest on the stored month, and a corrected report date must not stop the history.
    const error = earlierRun && !budget ? earlierRuns.errorIfImpossible(facts, earlierRun) : undefined;
    return error ?? (previous && step.beginDate < previous.beginDate ? outOfOrder(previous) : undefined);
  }

  async function trace(record: InputRecord, settings = NO_SETTINGS): Promise<Trace> {
    const decision = await decideChange(record, settings, decider.trace);
    const result = resultOf(decision);
    // The result shows the real run date. An explanation's working must show the one that the rules were given.
    const earlierRun = decision.step?.earlierRun;
    const facts = earlierRun ? decision.facts?.with(runDate.slot, earlierRun.date) : decision.facts;
    return { ...decision, facts, result };
  }

  const decide: Decider["decide"] = (record, settings = NO_SETTINGS) => decideChange(record, settings, decider.decide);
  return { ruleSet, decide, trace, resultOf };
}

const previousAmountIndex = memoByObject((fields: readonly Field[]) => ({
  index: fields.findIndex(({ name }) => name === "previousAmount"),
}));

/** Only a history's first record, for which nothing is counted yet, keeps its own previous amount. */
function withPreviousAmount(record: InputRecord, counted: number | undefined): InputRecord {
  const { index } = previousAmountIndex(record.fields);
  const isFirst = counted === undefined;
  if (isFirst && !isBlank(record.cells[index])) return record;
  // `with` would be shorter, but it is very slow on an array that has gaps, as a record's cells do.
  const cells = record.cells.slice();
  cells[index] = counted ?? 0;
  const errors = isFirst ? record.errors : record.errors?.filter(({ field }) => field !== "previousAmount");
  return { ...record, cells, errors };
}

function asNoLongerAnticipated(record: InputRecord): InputRecord {
  const index = record.fields.findIndex(({ name }) => name === NO_LONGER_ANTICIPATED);
  // A cell that is neither yes nor no stays as it is, to be reported.
  if (!isBlank(record.cells[index]) && record.cells[index] !== false) return record;
  const cells = record.cells.slice();
  cells[index] = true;
  return { ...record, cells };
}

const rejected = (record: InputRecord, errors: FieldError[]): Decision => ({
  record,
  facts: undefined,
  rule: undefined,
  errors,
});

const isDecided = (decision: Decision): decision is Decision & { facts: FactValues } =>
  decision.facts !== undefined && decision.errors === undefined;

/** Gives the failed decision, and makes an error of each later record of its history. */
function stopHistory(history: History<HistoryState> | undefined, record: InputRecord, failed: Decision): Decision {
  if (history) history.error = earlierErrorMessage(record.line);
  return { ...failed, record };
}

/** Adds the errors in the cells that only a history reads. */
function withInputErrors(decision: Decision, inputs: HistoryInputs, previous: HistoryStep | undefined): Decision {
  // Only the first record's budget is read.
  const inputErrors = previous ? inputs.errors.filter(({ field }) => field !== BUDGETED_AMOUNT.name) : inputs.errors;
  if (inputErrors.length === 0) return decision;
  const { record, errors = [] } = decision;
  // A record that cannot be read at all has that one error, and not one for each field that it seems to lack.
  if (record.errors?.some(({ field }) => field === WHOLE_RECORD)) return rejected(record, errors);
  const further = inputErrors.filter(({ field }) => !errors.some((error) => error.field === field));
  return rejected(record, [...errors, ...further]);
}

function outOfOrder(previous: HistoryStep): FieldError {
  const message = `beginDate is before ${isoDay(previous.beginDate)}, that of the change above it. Sort each history by beginDate.`;
  return { field: "beginDate", message };
}
