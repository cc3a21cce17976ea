/** Made-up households live through a year of reports and corrections, under a host that takes the four steps of docs/history.md. */

import { createRunner } from "../../src";
import { seededRandom } from "../../src/analysis/search/random";
import { collect, daysBetween, plusDays } from "../support/records";

const HOUSEHOLDS = 250;
const MONTHS = Array.from({ length: 12 }, (_, index) => `2027-${String(index + 1).padStart(2, "0")}`);
const REASONS = ["Participant Provided - Written", "Participant Provided - Verbal", "Other"];
const SOURCES = ["household", "household", "verified-upon-receipt", "county-initiated"];

/** What workers have entered for one source. */
function openCase({ between, chance, pick }, in2026) {
  const isApplicant = chance(0.2);
  return {
    in2026,
    program: pick(["CF", "CF", "CF", "CW"]),
    opening: isApplicant ? 0 : between(5, 25) * 100,
    approvedOn: isApplicant ? plusDays("2027-01-10", between(0, 30)) : null,
    hasPeriodReport: false,
    changes: [],
    entryCount: 0,
  };
}

function addChange(file, { between, chance, pick }, night, fields = {}) {
  const { newAmount = between(0, 36) * 100 } = fields;
  file.changes.push({
    id: String(file.entryCount),
    changeReason: pick(REASONS),
    beginDate: plusDays(night, between(-50, 50)),
    reportDate: night,
    verifiedDate: chance(0.7) ? night : null,
    newAmount,
    overIrt: newAmount > 2900,
    ...(file.in2026 && { infoSource: pick(SOURCES) }),
    ...fields,
  });
}

/** Makes at most one entry, and says which kind. */
function workOn(file, random, night) {
  const { between, chance, pick } = random;
  const change = file.changes.length > 0 ? pick(file.changes) : undefined;
  if (!change && file.approvedOn) {
    addChange(file, random, night, { changeReason: "Intake" });
    return "application";
  }
  if (!file.hasPeriodReport && night >= "2027-06-01" && chance(0.6)) {
    const amount = chance(0.5) ? { newAmount: file.changes.at(-1)?.newAmount ?? file.opening } : {};
    addChange(file, random, night, { changeReason: "Reported on PR/RE", beginDate: "2027-05-31", ...amount });
    file.hasPeriodReport = true;
    return "period report";
  }
  if (chance(0.6)) return undefined;
  const kind = change ? pick(["report", "report", "proof", "amount", "dates", "withdrawal", "mistake"]) : "report";
  if (kind === "report") addChange(file, random, night);
  if (kind === "proof") change.verifiedDate ??= night;
  if (kind === "amount") change.newAmount = Math.max(0, change.newAmount + between(-5, 5) * 100);
  if (kind === "dates") {
    change.beginDate = plusDays(change.beginDate, between(-30, 30));
    change.reportDate = [plusDays(change.reportDate, between(-30, 30)), night].sort()[0];
  }
  if (kind === "withdrawal") change.noLongerAnticipated = true;
  if (kind === "mistake" && file.changes.length === 1) change.newAmount = file.opening;
  else if (kind === "mistake") file.changes.splice(file.changes.indexOf(change), 1);
  return kind;
}

function recordsFor(file, month) {
  const isFirstPeriod = month < "2027-07";
  return file.changes
    .toSorted((a, b) => a.beginDate.localeCompare(b.beginDate))
    .map((change) => ({
      ...change,
      caseId: "B1",
      sourceId: "job",
      program: file.program,
      previousAmount: file.opening,
      periodStart: isFirstPeriod ? "2027-01" : "2027-07",
      periodType: isFirstPeriod && file.approvedOn ? "intake" : "ongoing",
      initialAuthorizationDate: isFirstPeriod ? file.approvedOn : null,
    }));
}

/** The manual's definition, worked out apart from the runner. */
function overtakenAmong(records, opening) {
  const falls = [];
  let reported = opening;
  return records.filter((record) => {
    const isOvertaken = falls.some((fall) => record.reportDate < fall.beginDate && record.reportDate < fall.reportDate);
    const isFall = record.newAmount < reported;
    if (isFall) falls.push(record);
    if (isFall || !(isOvertaken || record.noLongerAnticipated)) reported = record.newAmount;
    return isOvertaken;
  });
}

/** `see` is told of each thing that happens, right or wrong. `spoil` changes a record, as a careless host would. */
async function liveThroughYear(runner, file, random, { see, spoil }) {
  const authorized = new Map();
  const stored = new Map();
  const entryCountWhenRun = new Map();

  async function runMonth(night, month) {
    const isApplicant = month < "2027-07" && file.approvedOn !== null && night <= file.approvedOn;
    const latestRun = MONTHS.findLast((each) => each <= month && authorized.has(each));
    const budgeted = latestRun ? authorized.get(latestRun) : file.opening;
    const records = recordsFor(file, month);
    const sent = records.map((record) =>
      spoil({ ...record, noticeGivenFor: stored.get(record.id), budgetedAmount: isApplicant ? null : budgeted }),
    );
    const results = await collect(runner.determineAll(sent, { history: true, runDate: night, benefitMonth: month }));
    if (results.some(({ status }) => status === "error")) return see("wrong: an error");

    const { countedAmount, noticedAmount } = results.at(-1);
    const hasChanged = authorized.has(month) && noticedAmount !== budgeted;
    authorized.set(month, noticedAmount);
    let hasStored = false;
    for (const { id, noticeGivenFor } of results) {
      if (!noticeGivenFor || noticeGivenFor >= (stored.get(id) ?? "9999")) continue;
      stored.set(id, noticeGivenFor);
      hasStored = true;
    }
    if (isApplicant) return see("an applicant");

    // Ten whole days must lie between the mailing day and the month's 1st.
    const isInTime = daysBetween(night, `${month}-01`) > 10;
    if (noticedAmount > budgeted) see(isInTime ? "a notice" : "wrong: a cut with no timely notice");
    if (noticedAmount !== countedAmount) see(isInTime ? "wrong: less than it counts" : "an amount held down");
    if (hasChanged && entryCountWhenRun.get(month) === file.entryCount) see("wrong: a change with no entry");
    entryCountWhenRun.set(month, file.entryCount);

    const overtaken = overtakenAmong(records, file.opening);
    for (const [index, record] of records.entries()) {
      const { comparedWith, countedAmount } = results[index];
      if (record.newAmount <= comparedWith || record.beginDate <= record.reportDate) continue;
      const counts = countedAmount !== comparedWith;
      if (overtaken.includes(record)) see(counts ? "wrong: an overtaken increase counts" : "an overtaken increase");
      if (record.noLongerAnticipated) see(counts ? "wrong: a withdrawn increase counts" : "a withdrawn increase");
    }
    return { hasStored: hasStored || hasChanged };
  }

  // The gaps between nights are the ones that were missed.
  for (let night = "2027-01-02"; night < "2027-12-01"; night = plusDays(night, random.between(1, 14))) {
    const entry = workOn(file, random, night);
    if (entry) {
      file.entryCount++;
      see(entry);
    }
    if (file.changes.length === 0) continue;
    const current = MONTHS.indexOf(night.slice(0, 7));
    const first = random.chance(0.1) ? 0 : Math.max(0, current - 1);
    const months = MONTHS.slice(first, current + 2).filter((month) => month < "2027-07" || file.hasPeriodReport);
    for (const month of months) await runMonth(night, month);
    for (const month of random.chance(0.3) ? months : []) {
      if ((await runMonth(night, month))?.hasStored) see("wrong: a second run stores something");
    }
  }
}

async function eventsUnder(rules, spoil = (record) => record) {
  const runner = await createRunner({ rules });
  const random = seededRandom(207_497);
  const events = new Set();
  for (let count = 0; count < HOUSEHOLDS; count++) {
    const file = openCase(random, rules === "calfresh-2026");
    await liveThroughYear(runner, file, random, { see: (event) => void events.add(event), spoil });
  }
  return [...events].sort();
}

const ENTRIES = ["amount", "application", "dates", "mistake", "period report", "proof", "report", "withdrawal"];
const OUTCOMES = ["a notice", "a withdrawn increase", "an amount held down", "an applicant", "an overtaken increase"];

test.each(["default", "calfresh-2026", "before-ca-207497"])(
  "under %s, the year has every kind of entry and outcome, and nothing goes wrong",
  async (rules) => expect(await eventsUnder(rules)).toEqual([...ENTRIES, ...OUTCOMES].sort()),
);

test("without budgetedAmount, a month is cut with no timely notice", async () => {
  const events = await eventsUnder("default", (record) => ({ ...record, budgetedAmount: null }));
  expect(events).toContain("wrong: a cut with no timely notice");
});

test("without the rule that reads noLongerAnticipated, increases that are not coming count", async () => {
  const events = await eventsUnder({ extends: "default", disable: ["shipped-no-longer-anticipated"] });
  expect(events).toEqual(
    expect.arrayContaining(["wrong: an overtaken increase counts", "wrong: a withdrawn increase counts"]),
  );
});
