/** Made-up households live through a year, under a host that sends no budgetedAmount, and mails a notice for each month that it stores. */

import { createRunner } from "../../src";
import { seededRandom } from "../../src/analysis/search/random";
import { collect, daysBetween, plusDays } from "../support/records";

const HOUSEHOLDS = 250;
const MONTHS = Array.from({ length: 12 }, (_, index) => `2027-${String(index + 1).padStart(2, "0")}`);

function makeHousehold({ between, chance, pick }, in2026) {
  const opening = between(5, 25) * 100;
  const program = pick(["CF", "CF", "CF", "CW"]);
  const changes = Array.from({ length: between(1, 5) }, () => {
    const beginDate = plusDays("2027-01-01", between(0, 240));
    const reportDate = plusDays(beginDate, between(-40, 60));
    const newAmount = between(0, 36) * 100;
    return {
      program,
      changeReason: pick([
        "Participant Provided - Written",
        "Participant Provided - Verbal",
        "Reported on PR/RE",
        "Other",
      ]),
      beginDate,
      reportDate,
      verifiedDate: chance(0.75) ? plusDays(reportDate, pick([0, 0, 5, 20, 70])) : null,
      newAmount,
      overIrt: newAmount > 2900,
      ...(in2026 && { infoSource: pick(["household", "household", "verified-upon-receipt", "county-initiated"]) }),
    };
  });
  return { opening, changes: changes.sort((a, b) => a.beginDate.localeCompare(b.beginDate)) };
}

/** What the county knows on a night, as the records of one benefit month. */
function recordsFor({ opening, changes }, night, month) {
  return changes
    .filter(({ reportDate }) => reportDate <= night)
    .map((change) => ({
      ...change,
      id: String(changes.indexOf(change)),
      caseId: "B1",
      sourceId: "job",
      previousAmount: opening,
      periodStart: month < "2027-07" ? "2027-01" : "2027-07",
      verifiedDate: change.verifiedDate <= night ? change.verifiedDate : null,
    }));
}

/** Gives what went wrong for one household. `spoil` changes a month's records, as a careless host would. */
async function liveThroughYear(runner, household, { between, pick }, spoil) {
  const stored = new Map();
  const mailed = [];
  const firstAnswers = new Map();
  const problems = new Set();
  for (let night = "2026-12-01"; night < "2028-01-01"; night = plusDays(night, between(1, 12))) {
    for (const month of Array.from({ length: between(1, 4) }, () => pick(MONTHS))) {
      const known = recordsFor(household, night, month);
      const records = spoil(known.map((record) => ({ ...record, noticeGivenFor: stored.get(record.id) })));
      const results = await collect(
        runner.determineAll(records, { history: true, runDate: night, benefitMonth: month }),
      );
      if (results.length === 0) continue;
      for (const [index, { id, status, noticeGivenFor }] of results.entries()) {
        if (status === "error") problems.add("an error");
        if (!noticeGivenFor || noticeGivenFor >= (stored.get(id) ?? "9999")) continue;
        stored.set(id, noticeGivenFor);
        mailed.push({ night, from: noticeGivenFor, amount: records[index].newAmount });
      }

      const { countedAmount, noticedAmount } = results.at(-1);
      // Ten whole days must lie between the mailing day and the month's 1st.
      const inTime = mailed.filter((notice) => notice.from <= month && daysBetween(notice.night, `${month}-01`) > 10);
      if (noticedAmount > Math.max(household.opening, ...inTime.map(({ amount }) => amount)))
        problems.add("a cut with no notice");

      // The paid amount can only go down on a drop, so it would hide an increase that was taken for one. This does not.
      if (countedAmount > Math.max(household.opening, ...mailed.map(({ amount }) => amount)))
        problems.add("an increase with no notice");

      const question = JSON.stringify([month, known]);
      const answer = `${countedAmount} ${noticedAmount}`;
      if (!firstAnswers.has(question)) firstAnswers.set(question, answer);
      if (firstAnswers.get(question) !== answer) problems.add("a month changed with no news");
    }
  }
  return problems;
}

async function problemsUnder(rules, spoil = (records) => records) {
  const runner = await createRunner({ rules });
  const random = seededRandom(207_497);
  const problems = [];
  for (let count = 0; count < HOUSEHOLDS; count++) {
    problems.push(...(await liveThroughYear(runner, makeHousehold(random, rules === "calfresh-2026"), random, spoil)));
  }
  return problems;
}

test.each(["default", "calfresh-2026", "before-ca-207497"])(
  "under %s, no month is cut without notice, and none changes without news",
  async (rules) => expect(await problemsUnder(rules)).toEqual([]),
);

test("comparing each change with the last amount reported cuts without notice", async () => {
  const eachAlone = (records) =>
    records.map((record, index) => ({
      ...record,
      sourceId: record.id,
      previousAmount: records[index - 1]?.newAmount ?? record.previousAmount,
    }));
  expect(await problemsUnder("default", eachAlone)).toContain("a cut with no notice");
});

test("forgetting the notice changes a month with no news", async () => {
  const forgetful = (records) => records.map((record) => ({ ...record, noticeGivenFor: null }));
  expect(await problemsUnder("default", forgetful)).toContain("a month changed with no news");
});
