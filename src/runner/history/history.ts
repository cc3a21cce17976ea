/**
 * Decides a source's changes in sequence. It holds no policy: for each change it picks the previous amount and the run
 * date, and asks the rules as usual. docs/history.md has the steps.
 */

import type { Day } from "../../calendar/days";
import { formatDay, formatMonth, isoDay } from "../../calendar/days";
import type { FactValues, Field } from "../../ruleset/model";
import { factNamed, readFact, readNotice } from "../../ruleset/model";
import { memoByObject } from "../../support/memo";
import type { Decider } from "../decider";
import type { Decision, HistoryStep, Trace } from "../decision";
import { computeFacts, orderFactsFor } from "../facts";
import type { InputRecord } from "../record";
import { isBlank, WHOLE_RECORD } from "../record";
import { createResultBuilder } from "../result";
import type { Settings } from "../settings";
import { NO_SETTINGS } from "../settings";
import type { FieldError } from "../types";
import { createStepBuilder, monthOf } from "./amounts";
import { withHistoryColumns } from "./columns";
import { createGrouper, earlierErrorMessage } from "./grouping";
import type { HistoryInputs } from "./inputs";
import { createInputReader } from "./inputs";

/** A decider for one job or one call. It remembers, so give it every record in order, and one at a time. */
export function withHistory(decider: Decider): Decider {
  const ruleSet = withHistoryColumns(decider.ruleSet);
  const readInputs = createInputReader(ruleSet.fields);
  const historyOf = createGrouper<HistoryStep>();
  const stepOf = createStepBuilder(ruleSet);
  const resultOf = createResultBuilder(ruleSet);
  const { noticeFact, warningsFact } = ruleSet;
  const noticeFactOrder = orderFactsFor(ruleSet, [noticeFact]).beforeDecision;
  const runDate = factNamed(ruleSet, "runDate");
  const reportDate = factNamed(ruleSet, "reportDate");
  const earliestDecrease = factNamed(ruleSet, "earliestDecreaseDate");
  const earliestCut = (facts: FactValues): Day | null => monthOf(readFact(facts, earliestDecrease) as Day | null);

  async function decideChange(record: InputRecord, settings: Settings, askRules: Decider["decide"]): Promise<Decision> {
    const inputs = readInputs(record, settings);
    const history = historyOf(inputs, record.line);
    if (history?.error) return rejected(record, [{ field: WHOLE_RECORD, message: history.error }]);
    const previous = history?.state;
    const fail = (decision: Decision): Decision => {
      if (history) history.error = earlierErrorMessage(record.line);
      return { ...decision, record };
    };

    // 1. Decide it against what the month counts so far.
    const change = withPreviousAmount(record, previous?.counted);
    let decision = await askRules(change, settings);
    if (!history || inputs.errors.length > 0) return fail(rejected(record, allErrors(decision, inputs)));
    const firstFacts = decision.facts;
    if (decision.errors || !firstFacts) return fail(decision);

    // 2. If notice was already given for an earlier month, decide it as on that month's last mailing day.
    const { noticeGivenFor } = inputs;
    let facts = firstFacts;
    let earlierRun: HistoryStep["earlierRun"];
    if (noticeGivenFor !== null && (earliestCut(facts) ?? noticeGivenFor) > noticeGivenFor) {
      computeFacts(noticeFactOrder, facts);
      const deadline = readNotice(facts, noticeFact).deadlineFor(noticeGivenFor);
      if (deadline < (readFact(facts, runDate) as Day)) {
        earlierRun = { date: deadline, noticeGivenFor };
        decision = await askRules(change, { ...settings, runDate: deadline });
        if (decision.errors || !decision.facts) return fail(decision);
        facts = decision.facts;
      }
      if (deadline < (readFact(facts, reportDate) as Day) && earliestCut(facts) !== null) {
        return fail(rejected(record, [impossibleNotice(noticeGivenFor, deadline)]));
      }
      facts[runDate.slot] = readFact(firstFacts, runDate);
      facts[warningsFact.slot] = readFact(firstFacts, warningsFact);
    }

    // 3. Work out which month it cuts, and what the benefit month now counts.
    const step = stepOf(facts, { previous, benefitMonth: inputs.benefitMonth as Day, noticeGivenFor, earlierRun });
    if (previous && step.beginDate < previous.beginDate) return fail(rejected(record, [outOfOrder(previous)]));
    history.state = step;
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

const rejected = (record: InputRecord, errors: FieldError[]): Decision => ({
  record,
  facts: undefined,
  rule: undefined,
  errors,
});

/** A record that cannot be read at all has that one error, and not one for each field that it seems to lack. */
function allErrors({ record, errors = [] }: Decision, inputs: HistoryInputs): FieldError[] {
  if (record.errors?.some(({ field }) => field === WHOLE_RECORD)) return errors;
  return [...errors, ...inputs.errors.filter(({ field }) => !errors.some((error) => error.field === field))];
}

function impossibleNotice(month: Day, deadline: Day): FieldError {
  const why = `The deadline for ${formatMonth(month)} was ${formatDay(deadline)}, before this change was reported.`;
  return { field: "noticeGivenFor", message: `noticeGivenFor cannot be so early. ${why} Correct it, or clear it.` };
}

function outOfOrder(previous: HistoryStep): FieldError {
  const message = `beginDate is before ${isoDay(previous.beginDate)}, that of the change above it. Sort each history by beginDate.`;
  return { field: "beginDate", message };
}
