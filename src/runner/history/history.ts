/**
 * Decides a source's changes in sequence. For each change it picks the previous amount and the run date, says whether
 * the change is overtaken, and asks the rules as usual. Those choices, and the month's amounts, are made here and not
 * in the rules, so `check` proves nothing about them. docs/history.md has the steps.
 */

import type { Day } from "../../calendar/days";
import { formatDay, formatMonth, isoDay } from "../../calendar/days";
import type { FactValues, Field } from "../../ruleset/model";
import { factNamed, readFact } from "../../ruleset/model";
import { memoByObject } from "../../support/memo";
import type { Decider } from "../decider";
import type { Decision, HistoryStep, Trace } from "../decision";
import type { InputRecord } from "../record";
import { isBlank, WHOLE_RECORD } from "../record";
import { createResultBuilder } from "../result";
import type { Settings } from "../settings";
import { NO_SETTINGS } from "../settings";
import type { FieldError } from "../types";
import { createDeadlineReader, createStepBuilder, monthOf } from "./amounts";
import { BUDGETED_AMOUNT, withHistoryColumns } from "./columns";
import { createGrouper, earlierErrorMessage } from "./grouping";
import { createInputReader } from "./inputs";
import type { Reports } from "./overtaking";
import { createOvertaking, NO_LONGER_ANTICIPATED } from "./overtaking";

/** What a history's changes so far have left. */
interface HistoryState {
  step: HistoryStep;
  reports: Reports | undefined;
}

/** A decider for one job or one call. It remembers, so give it every record in order, and one at a time. */
export function withHistory(decider: Decider): Decider {
  const ruleSet = withHistoryColumns(decider.ruleSet);
  const readInputs = createInputReader(ruleSet.fields);
  const historyOf = createGrouper<HistoryState>();
  const stepOf = createStepBuilder(ruleSet);
  const resultOf = createResultBuilder(ruleSet);
  const overtaking = createOvertaking(ruleSet);
  const deadlineFor = createDeadlineReader(ruleSet);
  const { warningsFact } = ruleSet;
  const runDate = factNamed(ruleSet, "runDate");
  const reportDate = factNamed(ruleSet, "reportDate");
  const earliestDecrease = factNamed(ruleSet, "earliestDecreaseDate");
  const earliestCut = (facts: FactValues): Day | null => monthOf(readFact(facts, earliestDecrease) as Day | null);

  async function decideChange(record: InputRecord, settings: Settings, askRules: Decider["decide"]): Promise<Decision> {
    const inputs = readInputs(record, settings);
    const history = historyOf(inputs, record.line);
    if (history?.error) return rejected(record, [{ field: WHOLE_RECORD, message: history.error }]);
    const previous = history?.state?.step;
    const reports = history?.state?.reports;
    const fail = (decision: Decision): Decision => {
      if (history) history.error = earlierErrorMessage(record.line);
      return { ...decision, record };
    };

    // 1. Decide it against what the month counts so far, and as no longer anticipated if a fall has overtaken it.
    const overtakenBy = overtaking?.fallOvertaking(record, reports);
    const compared = withPreviousAmount(record, previous?.counted);
    const change = overtakenBy ? asNoLongerAnticipated(compared) : compared;
    let decision = await askRules(change, settings);
    // Only the first record's budget is read.
    const inputErrors = previous ? inputs.errors.filter(({ field }) => field !== BUDGETED_AMOUNT.name) : inputs.errors;
    if (!history || inputErrors.length > 0) return fail(rejected(record, allErrors(decision, inputErrors)));
    const firstFacts = decision.facts;
    if (decision.errors || !firstFacts) return fail(decision);

    // 2. If notice was already given for an earlier month, decide it as on that month's last mailing day.
    const { noticeGivenFor, budgetedAmount } = inputs;
    let facts = firstFacts;
    let earlierRun: HistoryStep["earlierRun"];
    if (noticeGivenFor !== null && (earliestCut(facts) ?? noticeGivenFor) > noticeGivenFor) {
      const deadline = deadlineFor(facts, noticeGivenFor);
      if (deadline < (readFact(facts, runDate) as Day)) {
        earlierRun = { date: deadline, noticeGivenFor };
        decision = await askRules(change, { ...settings, runDate: deadline });
        if (decision.errors || !decision.facts) return fail(decision);
        facts = decision.facts;
      }
      // With a budget the amount does not rest on this month, and a corrected report date must not stop the history.
      const hasBudget = previous ? previous.budget !== undefined : budgetedAmount !== null;
      if (!hasBudget && deadline < (readFact(facts, reportDate) as Day) && earliestCut(facts) !== null) {
        return fail(rejected(record, [impossibleNotice(noticeGivenFor, deadline)]));
      }
      facts[runDate.slot] = readFact(firstFacts, runDate);
      facts[warningsFact.slot] = readFact(firstFacts, warningsFact);
    }

    // 3. Work out which month it cuts, and what the benefit month now counts.
    const benefitMonth = inputs.benefitMonth as Day;
    const step = stepOf(facts, { previous, benefitMonth, budgetedAmount, noticeGivenFor, earlierRun, overtakenBy });
    if (previous && step.beginDate < previous.beginDate) return fail(rejected(record, [outOfOrder(previous)]));
    history.state = { step, reports: overtaking?.reportsAfter(facts, reports) };
    const { comparedWith, counted, noticed, isOutOfScope } = step;
    facts.push(
      inputs.sourceId,
      comparedWith,
      isOutOfScope ? null : counted,
      isOutOfScope ? null : noticed,
      step.noticeGivenFor,
    );
    return { record, facts, rule: decision.rule, errors: undefined, step };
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

/** A record that cannot be read at all has that one error, and not one for each field that it seems to lack. */
function allErrors({ record, errors = [] }: Decision, inputErrors: FieldError[]): FieldError[] {
  if (record.errors?.some(({ field }) => field === WHOLE_RECORD)) return errors;
  return [...errors, ...inputErrors.filter(({ field }) => !errors.some((error) => error.field === field))];
}

function impossibleNotice(month: Day, deadline: Day): FieldError {
  const why = `The deadline for ${formatMonth(month)} was ${formatDay(deadline)}, before this change was reported.`;
  return { field: "noticeGivenFor", message: `noticeGivenFor cannot be so early. ${why} Correct it, or clear it.` };
}

function outOfOrder(previous: HistoryStep): FieldError {
  const message = `beginDate is before ${isoDay(previous.beginDate)}, that of the change above it. Sort each history by beginDate.`;
  return { field: "beginDate", message };
}
