// The four steps of docs/history.md. Nothing here touches the database: it says which rows to write.
import { authorize } from "./authorize.mjs";
import {
  amountInForce,
  budgetOf,
  firstRunOf,
  hasOwnAmount,
  isApplicant,
  monthOf,
  periodHolding,
} from "./household.mjs";

/** The columns of income_change that may be blank. No column of another table may fill one in. */
const OWN_COLUMNS = `change_reason report_date verified_date begin_date new_amount no_longer_anticipated over_irt
  household_income irt household_size period_required prior_apply_date prior_apply_reason info_source cash_aid_changed
  has_irt expected_to_continue proof_required known_date`.split(/\s+/);

const withoutBlanks = (row) => Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null));

/** The later part wins where two have a key. So a user's column never hides one of the job's own names. */
function recordsOf(source, { period, month, night, budget }) {
  const { opening_amount, ...sourceColumns } = source.columns;
  const { period_start, period_end, period_type, initial_authorization_date } = period;
  const shared = { ...sourceColumns, ...withoutBlanks(period) };
  for (const name of OWN_COLUMNS.filter((each) => each in shared)) shared[name] = null;
  return source.changes.map((change) =>
    withoutBlanks({
      ...shared,
      ...withoutBlanks(change.columns),
      ...{ period_start, period_end, period_type, initial_authorization_date },
      run_date: night,
      benefit_month: month,
      previous_amount: opening_amount,
      budgeted_amount: budget,
      notice_given_for: change.notice_given_for,
    }),
  );
}

/** Step 1. `earlier` is the month that tonight's run has just decided, if any. */
function prepareMonth(household, month, night, earlier) {
  const period = periodHolding(household, month);
  if (!period) return undefined;
  const applicant = isApplicant(household, period, night);
  const isAuthorized = household.sources.some((source) => hasOwnAmount(source, month));
  // A month that has not been authorized carries on the month before it, and waits for whatever that waits for.
  const carriesOn = earlier !== undefined && !isAuthorized;
  const histories = household.sources.map((source, index) => {
    const carried = earlier?.histories[index].amount;
    const inForce = carriesOn ? carried : budgetOf(household, source, month);
    const records = recordsOf(source, { period, month, night, budget: applicant ? null : inForce });
    return { source, sourceId: source.columns.source_id, inForce, carried, records };
  });
  const isUnderWay = isAuthorized && month <= monthOf(night);
  return { month, period, isApplicant: applicant, isUnderWay, histories, waitsFor: carriesOn ? earlier.waitsFor : [] };
}

/** Steps 2 and 3. Adds each history's `amount`, and the month's `notice` if one is owed. */
function authorizeMonth(run) {
  for (const history of run.histories) {
    const last = history.results.at(-1);
    history.hasError = history.results.some(({ status }) => status === "error");
    history.counted = history.hasError ? null : (last?.countedAmount ?? null);
    history.noticed = history.hasError ? null : (last?.noticedAmount ?? null);
  }
  const { amounts, isCut } = authorize(run.histories, run);
  for (const [index, history] of run.histories.entries()) history.amount = amounts[index].amount;
  if (!isCut) return;
  run.notice = {
    benefit_month: run.month,
    amounts: run.histories.map(({ sourceId, inForce, amount }) => ({
      source_id: sourceId,
      before: inForce,
      after: amount,
    })),
  };
  run.waitsFor = [...run.waitsFor, run.notice];
}

function amountRows(
  { month, waitsFor, isApplicant },
  { source, sourceId, records, inForce, carried, noticed, amount },
) {
  const row = (value, notices) => ({
    source_id: sourceId,
    benefit_month: month,
    amount: value,
    waits_for: notices,
    is_for_applicant: isApplicant,
  });
  // A source with no change gets its row too, since a month with no row is taken for one that is not yet authorized.
  const isDecided = noticed !== null || records.length === 0;
  const hasRow = hasOwnAmount(source, month);
  const needsRow = hasRow ? amount !== inForce : isDecided;
  // Until that row is in force, the month must be paid on its budget, and not on a raise that it had or would carry on.
  const paidOn = hasRow ? amountInForce(source, month) : (carried ?? amountInForce(source, month));
  const mustHold = paidOn !== inForce && (!needsRow || waitsFor.length > 0);
  return [...(mustHold ? [row(inForce, [])] : []), ...(needsRow ? [row(amount, waitsFor)] : [])];
}

/** Step 4. It also notes each month on its change, for the later months of this run. */
function cutMonthRows({ month, waitsFor }, { source, results, noticed, amount }) {
  // A raise that another source's error has held back has not been given its month.
  if (noticed === null || amount < noticed) return [];
  return source.changes.flatMap((change, index) => {
    const cutMonth = results[index].noticeGivenFor && `${results[index].noticeGivenFor}-01`;
    if (!cutMonth || cutMonth > month || (change.notice_given_for && change.notice_given_for <= cutMonth)) return [];
    change.notice_given_for = cutMonth;
    return [{ change_id: change.columns.id, notice_given_for: cutMonth, waits_for: waitsFor }];
  });
}

/** Gives each source that the job has not seen its starting amount, and gives the rows that record them. */
function startSources({ sources, first_runs }) {
  return sources
    .filter((source) => source.starting_amount === null)
    .map((source) => {
      source.starting_amount = first_runs.length > 0 ? 0 : source.columns.opening_amount;
      return { source_id: source.columns.source_id, amount: source.starting_amount };
    });
}

function firstRunRows(household, months, night) {
  const periods = new Set(months.flatMap((month) => periodHolding(household, month) ?? []));
  return [...periods]
    .filter(({ period_start }) => !household.first_runs.some((run) => run.period_start === period_start))
    .map((period) => ({ period_start: period.period_start, night: firstRunOf(household, period) ?? night }));
}

/** Gives a plan for each household: the months that were run, and the rows to add. A row's `waits_for` lists notices. */
export async function planNight(runner, households, months, night) {
  const plans = households.map((household) => ({
    household,
    runs: [],
    firstRuns: firstRunRows(household, months, night),
    startingAmounts: months.some((month) => periodHolding(household, month)) ? startSources(household) : [],
    amounts: [],
    cutMonths: [],
  }));
  for (const month of months) {
    const runs = plans.map(({ household, runs }) => prepareMonth(household, month, night, runs.at(-1)));
    const histories = runs.flatMap((run) => run?.histories ?? []);
    const results = runner.determineAll(
      histories.flatMap(({ records }) => records),
      { history: true },
    );
    for (const history of histories) {
      history.results = [];
      for (const _ of history.records) history.results.push((await results.next()).value);
    }
    for (const [index, plan] of plans.entries()) {
      const run = runs[index];
      if (!run) continue;
      authorizeMonth(run);
      plan.runs.push(run);
      plan.amounts.push(...run.histories.flatMap((history) => amountRows(run, history)));
      plan.cutMonths.push(...run.histories.flatMap((history) => cutMonthRows(run, history)));
    }
  }
  return plans;
}
