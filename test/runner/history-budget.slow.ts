/** Made-up households live through a year of reports, corrections and missed mail, under the sample host's own steps. */

import { problemsOf } from "../../docs/examples/postgres/problems.mjs";
import { planNight } from "../../docs/examples/postgres/steps.mjs";
import { createRunner } from "../../src";
import { MONTHS, monthsToRun, nightsOfYear, Tables } from "../support/household-year";
import { daysBetween } from "../support/records";

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

// Ten whole days must lie between the mailing day and the month's 1st.
const isInTime = (day, month) => daysBetween(day, month) > 10;

/** What each month is paid on, by the manual's rule for the tables. A source that no night has run has no amount yet. */
function totalsOf(file, tables) {
  const paid = file.sources.map(({ columns: { source_id } }) => {
    const rows = tables.currentAmounts(source_id);
    return (month) =>
      rows.findLast((row) => row.benefit_month <= month)?.amount ?? tables.startingAmount(source_id) ?? 0;
  });
  return new Map(MONTHS.map((month) => [month, sum(paid.map((amountIn) => amountIn(month)))]));
}

/** The manual's definitions, worked out apart from the runner. */
function judgeRaises({ source, records, results, hasError }, see) {
  if (hasError) return;
  const falls = [];
  let reported = source.columns.opening_amount;
  for (const [index, record] of records.entries()) {
    const { new_amount, report_date, begin_date } = record;
    const counted = results[index - 1]?.countedAmount ?? source.columns.opening_amount;
    const known = records.slice(0, index).findLast((above) => above.report_date <= report_date);
    const isOvertaken = falls.some((fall) => report_date < fall.begin_date && report_date < fall.report_date);
    const isOutdated = begin_date > report_date && (isOvertaken || record.no_longer_anticipated);
    const isRaise = new_amount > Math.min(counted, known?.new_amount ?? source.columns.opening_amount);
    if (isOutdated && isRaise) {
      const kind =
        new_amount < counted ? "a raise that is not coming, below a higher amount" : "a raise that is not coming";
      see(results[index].countedAmount === counted ? kind : `wrong: it counts ${kind}`);
    } else if (new_amount < reported) {
      falls.push(record);
      reported = new_amount;
    } else if (!isOutdated) reported = new_amount;
  }
}

function judgeMonths({ runs }, night, see) {
  for (const { month, histories, isApplicant } of runs) {
    for (const history of histories) judgeRaises(history, see);
    const counted = histories.map(({ results }) => results.at(-1)?.countedAmount);
    if (isApplicant) see("an applicant");
    if (histories.some(({ hasError }) => hasError)) see("an error");
    else if (histories.some(({ amount }, index) => amount !== (counted[index] ?? amount))) {
      see(isInTime(night, month) ? "wrong: not what it counts" : "an amount held down");
    }
  }
}

/** `before` and `after` are each month's totals at the start and the end of the day. */
function judgeLetters({ file, night, letters, before, unmailed, after }, see) {
  for (const { benefit_month: month, amounts } of letters) {
    const from = sum(amounts.map((each) => each.before));
    const to = sum(amounts.map((each) => each.after));
    see(amounts.length > 1 ? "a notice for several sources" : "a notice");
    if (after.get(month) <= unmailed.get(month)) see("wrong: a letter of a cut that is none");
    if (to !== after.get(month) || to <= from) see("wrong: an untrue letter");
    if (letters.filter((other) => other.benefit_month === month).length > 1) see("wrong: two letters for a month");
  }
  const isApplicant = file.approvesOn && (night <= file.approvesOn || night === "2027-01-02");
  for (const month of isApplicant ? [] : MONTHS) {
    const isNoticed = letters.some(({ benefit_month }) => benefit_month <= month && isInTime(night, benefit_month));
    if (unmailed.get(month) > before.get(month) || (after.get(month) > before.get(month) && !isNoticed)) {
      see("wrong: a cut with no timely notice");
    }
  }
}

/** Gives each kind of thing that happened, right or wrong. The options spoil the host, or set it further ahead. */
async function eventsUnder(
  rules,
  { count = 120, monthsAhead = 1, standsUnmailed = false, spoil = (plan) => plan } = {},
) {
  const runner = await createRunner({ rules, input: "flexible" });
  const events = new Set();
  const see = (event) => void events.add(event);
  const allTables = Array.from({ length: count }, () => new Tables());
  if (standsUnmailed) for (const tables of allTables) tables.isInForce = () => true;

  for (const day of nightsOfYear(count)) {
    const { night, files, entries, hasMail } = day;
    const months = monthsToRun(day, monthsAhead);
    const run = () =>
      planNight(
        runner,
        files.map((file, index) => allTables[index].read(file)),
        months,
        night,
      );
    for (const entry of entries) if (entry) see(entry);

    for (const [index, plan] of (await run()).entries()) {
      const [file, tables] = [files[index], allTables[index]];
      const opening = sum(file.sources.map(({ columns }) => columns.opening_amount));
      const before =
        tables.firstRuns.length > 0 ? totalsOf(file, tables) : new Map(MONTHS.map((month) => [month, opening]));
      tables.store(spoil(plan), night);
      const unmailed = standsUnmailed && hasMail ? before : totalsOf(file, tables);
      if (!hasMail && tables.waiting.length > 0) see("a day with no mail");
      const letters = hasMail ? tables.mail(night) : [];
      judgeLetters({ file, night, letters, before, unmailed, after: totalsOf(file, tables) }, see);
      judgeMonths(plan, night, see);
      for (const { message } of problemsOf(plan, months, night)) if (message === "older-news") see("older news");
    }

    const lettersOf = (notices) =>
      JSON.stringify(notices.map(({ benefit_month, amounts }) => [benefit_month, amounts]));
    for (const [index, { runs, amounts, cutMonths }] of (await run()).entries()) {
      const isSame = lettersOf(runs.flatMap(({ notice }) => notice ?? [])) === lettersOf(allTables[index].waiting);
      if (!isSame || [...amounts, ...cutMonths].some(({ waits_for }) => waits_for.length === 0)) {
        see("wrong: a second run stores something");
      }
    }
  }
  return [...events].sort();
}

// biome-ignore format: lists
const EVERY_KIND = [
  "amount", "announcement", "application", "dates", "job switch", "mistake", "period report", "proof", "report", "slip", "withdrawal",
  "a notice", "a notice for several sources", "a day with no mail", "an amount held down", "an applicant", "an error", "older news",
  "a raise that is not coming", "a raise that is not coming, below a higher amount",
].sort();

test.each(["default", "calfresh-2026", "before-ca-207497"])(
  "under %s, the year has every kind of entry and outcome, and nothing goes wrong",
  async (rules) => expect(await eventsUnder(rules)).toEqual(EVERY_KIND),
);

test("nothing goes wrong if the job runs a month further ahead", async () => {
  expect(await eventsUnder("default", { monthsAhead: 2 })).toEqual(EVERY_KIND);
});

test("if a cut stands as soon as it is queued, a month is cut with no timely notice", async () => {
  expect(await eventsUnder("default", { count: 20, standsUnmailed: true })).toContain(
    "wrong: a cut with no timely notice",
  );
});

test("if each source has its own notice, some letters are doubled, and some tell of no cut", async () => {
  const eachAlone = (plan) => ({
    ...plan,
    runs: plan.runs.flatMap(({ month, histories }) =>
      histories
        .filter(({ noticed, inForce }) => noticed > inForce)
        .map(({ noticed, inForce }) => ({
          notice: { benefit_month: month, amounts: [{ before: inForce, after: noticed }] },
        })),
    ),
  });
  expect(await eventsUnder("default", { count: 20, spoil: eachAlone })).toEqual(
    expect.arrayContaining(["wrong: two letters for a month", "wrong: a letter of a cut that is none"]),
  );
});

test("without the rule that reads noLongerAnticipated, raises that are not coming count", async () => {
  const events = await eventsUnder({ extends: "default", disable: ["shipped-no-longer-anticipated"] }, { count: 20 });
  expect(events).toContain("wrong: it counts a raise that is not coming");
});
