/** A made-up caseload: seeded, spread over nine years, and reaching every rule. */
import { closeSync, openSync, writeSync } from "node:fs";
import { seededRandom } from "../../src/analysis/search/random";
import { dayOf, isoDay, isoMonth, parseDay, startOfMonth } from "../../src/calendar/days";

const weighted = (shares) => Object.entries(shares).flatMap(([value, share]) => Array(share).fill(value));
const PROGRAMS = weighted({ CF: 80, CW: 10, MC: 5, RCA: 1, GR: 3, CAPI: 1 });
const REASONS = weighted({
  "Participant Provided - Written": 4,
  "Participant Provided - Verbal": 2,
  "Reported on PR/RE": 2,
  Intake: 1,
  Other: 1,
});

export const COLUMNS = (
  "id,caseId,program,changeReason,reportDate,verifiedDate,beginDate,runDate,periodStart,periodEnd," +
  "initialAuthorizationDate,previousAmount,newAmount,overIrt,householdIncome,householdSize,priorApplyDate,priorApplyReason," +
  "noLongerAnticipated"
).split(",");

const COLUMNS_2026 = ["infoSource", "cashAidChanged", "expectedToContinue", "knownDate"];

/** A variant with one rule for each county: the program, an amount of its own, and the county. */
export function countyRules(count) {
  const test = (fact, operator, value) => ({ name: fact, fact, operator, value });
  const rules = Array.from({ length: count }, (_, index) => ({
    name: `county-${index}`,
    description: "A county's own rule.",
    source: { basis: "assumption", citation: "A test" },
    priority: 2000 + index,
    conditions: {
      all: [
        test("program", "equal", "GR"),
        test("newAmount", "greaterThan", 100 + ((index * 37) % 3000)),
        test("county", "equal", `C${index}`),
      ],
    },
    event: { type: "held", params: { applyDate: { fact: "highDate" }, applyReason: "Mid Period - Held" } },
  }));
  return {
    extends: "default",
    fields: { county: { type: "text", label: "county", description: "The county." } },
    rules,
  };
}

/** A variant in which each county has its own cutoff for each month of 2027, from the 10th to the 17th. */
export function cutoffsByCounty(count) {
  const counties = Array.from({ length: count }, (_, index) => `C${index}`);
  const addValues = counties.map((county, index) => {
    const months = Array.from({ length: 12 }, (_, month) => dayOf(2027, month + 1, 1));
    const cutoffOf = (first, month) => isoDay(startOfMonth(first, -1) + 9 + ((index + month * (index + 1)) % 8));
    return {
      when: { name: county, fact: "county", operator: "equal", value: county },
      value: Object.fromEntries(months.map((first, month) => [isoMonth(first), cutoffOf(first, month)])),
      source: { basis: "assumption", citation: "A test" },
    };
  });
  return {
    extends: "default",
    fields: { county: { type: "text", values: counties, label: "county", description: "The county." } },
    parameters: { noticeCutoffs: { addValues } },
  };
}

/** A variant in which each of 58 counties has so many dated values of the notice days. */
export function valuesByCounty(years) {
  const counties = Array.from({ length: 58 }, (_, index) => `C${index}`);
  const addValues = counties.flatMap((county, index) =>
    Array.from({ length: years }, (_, year) => ({
      when: { name: county, fact: "county", operator: "equal", value: county },
      from: `${2019 + year}-01-01`,
      value: 11 + ((index + year) % 15),
      source: { basis: "assumption", citation: "A test" },
    })),
  );
  return { ...cutoffsByCounty(58), parameters: { noticeDays: { addValues } } };
}

/** `in2026` gives some records the further fields of calfresh-2026, and `counties` gives each one of so many. */
export function* caseload(count, { in2026 = false, counties = 0 } = {}) {
  const { between, chance, pick } = seededRandom(1);
  const dollars = () => between(0, 350_000) / 100;
  for (let index = 0; index < count; index++) {
    const report = between(dayOf(2018, 10, 1), dayOf(2027, 8, 15));
    const begin = report + between(-50, 50);
    const previousAmount = chance(0.85) ? dollars() : undefined;
    const newAmount = chance(0.03) ? (previousAmount ?? 0) : dollars();
    const changeReason = pick(REASONS);
    const record = {
      id: String(index + 1).padStart(8, "0"),
      caseId: `B${between(1_000_000, 9_999_999)}`,
      program: pick(PROGRAMS),
      changeReason,
      reportDate: isoDay(report),
      verifiedDate: chance(0.8) ? isoDay(report + between(0, 14)) : undefined,
      beginDate: isoDay(begin),
      runDate: isoDay(report + between(-1, 30)),
      periodStart: isoMonth(startOfMonth(report, between(-4, 1))),
      periodEnd: chance(0.02) ? isoMonth(startOfMonth(report, between(0, 8))) : undefined,
      initialAuthorizationDate: changeReason === "Intake" && chance(0.7) ? isoDay(report + between(-5, 25)) : undefined,
      previousAmount,
      newAmount,
    };
    if (record.program === "CF" && chance(0.6)) {
      Object.assign(record, {
        householdIncome: Math.round(newAmount) + between(-10, 900),
        householdSize: between(1, 9),
      });
      record.householdIncome = Math.max(0, record.householdIncome);
    } else if (chance(0.995)) {
      record.overIrt = chance(0.2);
    }
    if (chance(0.04)) {
      Object.assign(record, {
        priorApplyDate: isoDay(begin + between(-1, 60)),
        priorApplyReason: "Mid Period - Negative",
      });
    }
    if (index % 50 === 49) record.noLongerAnticipated = true;
    if (counties > 0) record.county = `C${between(0, counties - 1)}`;
    if (in2026) {
      Object.assign(record, {
        infoSource: chance(0.3) ? pick(["household", "verified-upon-receipt", "county-initiated"]) : undefined,
        cashAidChanged: chance(0.1) ? true : undefined,
        expectedToContinue: chance(0.1) ? false : undefined,
        knownDate: chance(0.2) ? isoDay(begin - between(0, 20)) : undefined,
      });
    }
    // Through JSON, so that a blank field is absent, as it is in a file.
    yield JSON.parse(JSON.stringify(record));
  }
}

// A program writes its keys in one order. Mixed orders would take the slow way through the reader, and hide the cost of histories.
const IN_COLUMN_ORDER = Object.fromEntries(
  [...COLUMNS, "sourceId", "noticeGivenFor", "budgetedAmount"].map((name) => [name, undefined]),
);

/**
 * The same, as histories of so many changes each. Every third record is an increase whose notice was given months
 * before its run, and so is decided twice. Each month is budgeted on its opening amount.
 */
export function* historyCaseload(count, { changes = 1 } = {}) {
  let index = 0;
  let first;
  for (const made of caseload(count)) {
    const place = index % changes;
    if (place === 0) first = made;
    const begin = parseDay(first.beginDate) + 10 * place;
    const { program, periodStart, reportDate } = first;
    const record = { ...made, program, periodStart, reportDate, beginDate: isoDay(begin), runDate: first.runDate };
    if (index % 3 === 0) {
      Object.assign(record, {
        program: "CF",
        changeReason: "Participant Provided - Written",
        newAmount: (made.previousAmount ?? 0) + 100,
        overIrt: false,
        verifiedDate: reportDate,
        runDate: isoDay(begin + 200),
        noticeGivenFor: isoMonth(startOfMonth(begin, 4)),
        periodEnd: undefined,
        initialAuthorizationDate: undefined,
        priorApplyDate: undefined,
        priorApplyReason: undefined,
        noLongerAnticipated: undefined,
      });
      if (place === 0) first = record;
    }
    const key = {
      caseId: `B${first.id}`,
      sourceId: "1",
      benefitMonth: isoMonth(startOfMonth(parseDay(first.beginDate), 4)),
    };
    yield { ...IN_COLUMN_ORDER, ...record, ...key, budgetedAmount: first.previousAmount ?? 0 };
    index++;
  }
}

export const ndjsonLine = (record) => `${JSON.stringify(record)}\n`;
export const csvLine = (record, columns = COLUMNS) => `${columns.map((name) => record[name] ?? "").join(",")}\n`;

export function writeCaseload(path, count, options = {}) {
  const columns = options.in2026 ? [...COLUMNS, ...COLUMNS_2026] : COLUMNS;
  const isCsv = path.endsWith(".csv");
  const file = openSync(path, "w");
  let text = isCsv ? `${columns.join(",")}\n` : "";
  for (const record of (options.changes ? historyCaseload : caseload)(count, options)) {
    text += isCsv ? csvLine(record, columns) : ndjsonLine(record);
    if (text.length < 1 << 20) continue;
    writeSync(file, text);
    text = "";
  }
  writeSync(file, text);
  closeSync(file);
  return path;
}
