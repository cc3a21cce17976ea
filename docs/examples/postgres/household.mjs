// One household, which is one case on one program, as database.mjs reads it. A month is written as its 1st.

export const monthOf = (day) => `${day.slice(0, 7)}-01`;

export function addMonths(month, count) {
  const date = new Date(`${month}T00:00Z`);
  date.setUTCMonth(date.getUTCMonth() + count);
  return date.toISOString().slice(0, 10);
}

const holds = (period, month) => monthOf(period.period_start) <= month && month <= period.period_end;

/** If two periods hold the month, the later one counts. */
export const periodHolding = ({ periods }, month) => periods.findLast((period) => holds(period, month));

/** The amount of the latest row at or before the month. */
export function amountInForce(source, month) {
  return source.amounts.findLast((row) => row.benefit_month <= month)?.amount ?? source.starting_amount;
}

export const hasOwnAmount = (source, month) => source.amounts.some((row) => row.benefit_month === month);

/** The first night that ran a period, or undefined if none has. */
export function firstRunOf({ periods, first_runs, sources }, period) {
  const isOf = (run, { period_start }) => run.period_start === period_start;
  // A run whose period is gone was of this one, before a worker corrected its start.
  const run =
    first_runs.find((each) => isOf(each, period)) ??
    first_runs.find((each) => !periods.some((other) => isOf(each, other)));
  const wasLoaded = sources.some(({ amounts }) =>
    amounts.some((row) => !row.night && holds(period, row.benefit_month)),
  );
  return run?.night ?? (wasLoaded ? "-infinity" : undefined);
}

/** A household may be entered and approved in one interview, so its first night always counts. */
export function isApplicant(household, period, night) {
  if (period.period_type !== "intake") return false;
  const approvedOn = period.initial_authorization_date;
  return approvedOn === null || night <= approvedOn || night === (firstRunOf(household, period) ?? night);
}

/**
 * The amount that a month may be paid on with no further notice. That is the amount in force, unless it was raised for
 * an applicant who turns out to have been none, as when a worker enters the approval late.
 */
export function budgetOf(household, source, month) {
  const isLawful = ({ is_for_applicant, benefit_month, night }) => {
    const period = periodHolding(household, benefit_month);
    return !is_for_applicant || !period || isApplicant(household, period, night);
  };
  const lawful = amountInForce({ ...source, amounts: source.amounts.filter(isLawful) }, month);
  return Math.min(lawful, amountInForce(source, month));
}
