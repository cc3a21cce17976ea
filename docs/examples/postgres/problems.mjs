// What somebody must do about a household. Each run finds these afresh, so a row goes once it has been done.
import { addMonths, amountInForce, monthOf, periodHolding } from "./household.mjs";

/** These come only of sending a whole history with each period. Add any warning of your own that needs nothing done. */
const HARMLESS = ["begins-before-period", "begins-after-period", "report-outside-window", "month-outside-period"];

const ADVICE = {
  "reported-after-run": "Correct report_date, which is in the future.",
  "verified-after-run": "Correct verified_date, which is in the future.",
  "verified-before-report": "Correct verified_date or report_date.",
  "income-below-amount": "Correct household_income or new_amount.",
  "irt-contradicted": "Correct over_irt, or the household's figures.",
  "source-not-given": "Enter info_source.",
  "no-longer-anticipated":
    "Ask the household whether this raise is still coming. If it is, enter it again. If not, set no_longer_anticipated.",
  "older-news":
    "Ask the household whether this change or the newer one above it is true. Enter that one again, as docs/history.md says.",
};
const OTHER_ADVICE = "Look the warning up in your rules, and correct the change.";

/** Whether a change below this one was reported no earlier than the news above that put it in doubt. */
function isSettledBelow({ records, results }, index) {
  const newer = records.slice(0, index).filter(({ report_date }) => report_date > records[index].report_date);
  const isComing = (_, below) => below > index && !results[below].warnings.includes("no-longer-anticipated");
  return records.filter(isComing).some((below) => newer.some((above) => below.report_date >= above.report_date));
}

function needsAction(code, history, index) {
  if (code === "no-longer-anticipated" && history.records[index].no_longer_anticipated) return false;
  if (code === "no-longer-anticipated" || code === "older-news") return !isSettledBelow(history, index);
  return !HARMLESS.includes(code);
}

/** Each problem is its kind, its message and what to do, with any further columns. */
const problem = (kind, message, what_to_do, columns) => ({ kind, message, what_to_do, ...columns });

function problemsInResults(history) {
  // The later errors of a history come only of its first.
  const failed = history.results.find(({ status }) => status === "error");
  if (failed) {
    const advice = "Correct the change. Until then this source stays as it is, and the others can only go down.";
    return failed.errors.map(({ message }) => problem("error", message, advice, { change_id: failed.id }));
  }
  return history.results.flatMap(({ id, warnings }, index) =>
    warnings
      .filter((code) => needsAction(code, history, index))
      .map((code) => problem("warning", code, ADVICE[code] ?? OTHER_ADVICE, { change_id: id })),
  );
}

function problemsWithNoAmount({ source, records, hasError, noticed, inForce }) {
  if (records.length === 0 && inForce !== source.columns.opening_amount) {
    const message = "This source has no change, so it stays on an amount that is not its opening amount.";
    return [problem("error", message, "Enter a change with what it pays.")];
  }
  if (hasError || noticed !== null || records.length === 0 || inForce === records.at(-1).new_amount) return [];
  const advice =
    "Decide it by hand, and give notice of any cut. If it counts, add its amount to authorized_amount, for each month that has a row. If not, delete the change.";
  return [problem("error", "This history is out of scope, so the rules give it no amount.", advice)];
}

/** A drop whose Apply Date is before the first month that was run, in a month that is still paid on more. */
function unreachedDrops(household, { source, records, results, noticed }, firstMonth) {
  if (noticed === null) return [];
  return results.flatMap(({ id, status, applyDate, comparedWith }, index) => {
    if (status !== "applied" || records[index].new_amount >= comparedWith) return [];
    const month = monthOf(applyDate);
    if (month >= firstMonth || !periodHolding(household, month)) return [];
    const mayCount = (record, below) =>
      below >= index && results[below].status === "applied" && monthOf(record.begin_date) <= month;
    if (records.filter(mayCount).some(({ new_amount }) => new_amount >= amountInForce(source, month))) return [];
    const advice = `Run the job from that month: node nightly.mjs FROZEN_FILE ${month.slice(0, 7)}`;
    const message = "This drop counts from a month before those that were run.";
    return [problem("error", message, advice, { change_id: id, benefit_month: month })];
  });
}

function problemsWithPeriods({ periods, sources }, runs, night) {
  const lastDay = periods
    .map(({ period_end }) => period_end)
    .sort()
    .at(-1);
  // A period report comes in a period's last month, and is for the next.
  const needsLaterPeriod = ({ columns: { report_date, change_reason } }) =>
    report_date <= night &&
    (change_reason === "Reported on PR/RE" ? report_date >= monthOf(lastDay) : report_date > lastDay);
  const isOutsidePeriods = ({ changes }) => lastDay === undefined || changes.some(needsLaterPeriod);
  const problems = sources.filter(isOutsidePeriods).map(({ columns: { source_id } }) => {
    const message = "This source has no period, or none for its latest report.";
    return problem("error", message, "Add the period. A month with none is not run.", { source_id });
  });
  const isLongUnapproved = ({ period }) =>
    period.period_type === "intake" &&
    !period.initial_authorization_date &&
    night <= period.period_end &&
    addMonths(monthOf(period.period_start), 2) <= night;
  if (runs.some(isLongUnapproved)) {
    const advice = "Enter initial_authorization_date, or, if the application was denied, set period_end to that day.";
    problems.push(
      problem("warning", "After two months this household is still an applicant, and so gets no notice.", advice),
    );
  }
  return problems;
}

/** The rows for `found_problem`. One that several months have is listed for the first. */
export function problemsOf({ household, runs }, months, night) {
  const found = runs.flatMap((run) =>
    run.histories.flatMap((history) =>
      [
        ...problemsInResults(history),
        ...(run === runs.at(-1) ? problemsWithNoAmount(history) : []),
        ...(run === runs[0] ? unreachedDrops(household, history, months[0]) : []),
      ].map((each) => ({ source_id: history.sourceId, benefit_month: run.month, ...each })),
    ),
  );
  const isSame = (a, b) => a.source_id === b.source_id && a.change_id === b.change_id && a.message === b.message;
  const distinct = found.filter((each, index) => found.findIndex((other) => isSame(each, other)) === index);
  return [...distinct, ...problemsWithPeriods(household, runs, night)];
}
