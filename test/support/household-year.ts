/** Made-up households, and what workers enter for them over a year. The rows are those of the sample host's tables. */

import { seededRandom } from "../../src/analysis/search/random";
import { plusDays } from "./records";

export const MONTHS = Array.from({ length: 12 }, (_, index) => `2027-${String(index + 1).padStart(2, "0")}-01`);
export const isWeekday = (day) => new Date(day).getUTCDay() % 6 !== 0;

const REASONS = ["Participant Provided - Written", "Participant Provided - Verbal", "Other"];
const INFO_SOURCES = ["household", "household", "verified-upon-receipt", "county-initiated"];
const KINDS = [
  "report",
  "report",
  "report",
  "announcement",
  "proof",
  "amount",
  "dates",
  "withdrawal",
  "mistake",
  "slip",
  "job switch",
];

const periodOf = (keys, period_start, period_end, period_type) => ({
  ...keys,
  period_start,
  period_end,
  period_type,
  initial_authorization_date: null,
});

function addSource(file, opening_amount) {
  const columns = { ...file.keys, source_id: `job ${file.sources.length + 1}`, opening_amount };
  file.sources.push({ columns, changes: [] });
  return file.sources.at(-1);
}

function openFile({ between, chance, pick }, index) {
  const keys = { case_id: `B${String(index).padStart(4, "0")}`, program: pick(["CF", "CF", "CF", "CW"]) };
  const isIntake = chance(0.2);
  const file = {
    keys,
    approvesOn: isIntake ? plusDays("2027-01-02", between(0, 30)) : null,
    periods: [periodOf(keys, "2027-01-01", "2027-06-30", isIntake ? "intake" : "ongoing")],
    sources: [],
  };
  for (let count = between(1, 3); count > 0; count--) addSource(file, isIntake ? 0 : between(3, 15) * 100);
  return file;
}

function createWorker(random) {
  const { between, chance, pick } = random;
  let lastId = 0;

  function addChange(source, night, fields = {}) {
    const { opening_amount, ...keys } = source.columns;
    const { new_amount = between(0, 25) * 100 } = fields;
    source.changes.push({
      id: ++lastId,
      ...keys,
      change_reason: pick(REASONS),
      begin_date: plusDays(night, between(-50, 50)),
      report_date: night,
      verified_date: chance(0.75) ? night : null,
      new_amount,
      no_longer_anticipated: null,
      over_irt: new_amount > 1900,
      info_source: pick(INFO_SOURCES),
      ...fields,
    });
  }

  function correct(kind, source, night) {
    const change = pick(source.changes);
    if (kind === "proof") change.verified_date ??= night;
    if (kind === "amount") change.new_amount = Math.max(0, change.new_amount + between(-5, 5) * 100);
    if (kind === "dates") {
      change.begin_date = plusDays(change.begin_date, between(-30, 30));
      change.report_date = [plusDays(change.report_date, between(-30, 30)), night].sort()[0];
    }
    if (kind === "withdrawal")
      (source.changes.find(({ begin_date }) => begin_date > night) ?? change).no_longer_anticipated = true;
    if (kind === "slip") change.change_reason = "Misspelt";
    if (kind === "mistake" && source.changes.length === 1) change.new_amount = source.columns.opening_amount;
    else if (kind === "mistake") source.changes.splice(source.changes.indexOf(change), 1);
  }

  /** Makes at most one entry, and says which kind. */
  return (file, night) => {
    const [first] = file.periods;
    const changes = file.sources.flatMap((source) => source.changes);
    if (file.approvesOn && file.approvesOn <= night) first.initial_authorization_date = file.approvesOn;
    if (file.approvesOn && changes.length === 0) {
      for (const source of file.sources) addChange(source, night, { change_reason: "Intake" });
      return "application";
    }
    if (file.periods.length === 1 && night >= "2027-06-01" && chance(0.4)) {
      file.periods.push(periodOf(file.keys, "2027-07-01", "2027-12-31", "ongoing"));
      for (const source of file.sources) {
        const amount = chance(0.5)
          ? { new_amount: source.changes.at(-1)?.new_amount ?? source.columns.opening_amount }
          : {};
        addChange(source, night, { change_reason: "Reported on PR/RE", begin_date: "2027-05-31", ...amount });
      }
      return "period report";
    }
    const slip = changes.find(({ change_reason }) => change_reason === "Misspelt");
    if (slip && chance(0.4)) slip.change_reason = pick(REASONS);
    if (chance(0.65)) return undefined;
    const source = pick(file.sources);
    const kind = source.changes.length > 0 ? pick(KINDS) : "report";
    if (kind === "report") addChange(source, night);
    else if (kind === "announcement") addChange(source, night, { begin_date: plusDays(night, between(30, 90)) });
    else if (kind === "job switch") {
      addChange(source, night, { new_amount: 0, begin_date: night });
      addChange(addSource(file, pick([0, 0, 800])), night, { begin_date: night });
    } else correct(kind, source, night);
    return kind;
  };
}

/** Gives each night that is run, after that day's entries. The gaps between them are the nights that were missed. */
export function* nightsOfYear(householdCount, seed = 207_497) {
  const random = seededRandom(seed);
  const files = Array.from({ length: householdCount }, (_, index) => openFile(random, index));
  const workOn = createWorker(random);
  for (let night = "2027-01-02"; night < "2027-12-01"; night = plusDays(night, random.pick([1, 1, 2, 5, 8, 13]))) {
    const current = MONTHS.indexOf(`${night.slice(0, 7)}-01`);
    yield {
      night,
      files,
      entries: files.map((file) => workOn(file, night)),
      firstMonth: current > 2 && random.chance(0.1) ? MONTHS[0] : ["2026-12-01", ...MONTHS][current],
      hasMail: isWeekday(night) && random.chance(0.85),
    };
  }
}

/** The sample host's tables for one household, in memory. A test on PostgreSQL holds them to the real ones. */
export class Tables {
  amounts = [];
  cutMonths = [];
  firstRuns = [];
  startingAmounts = [];
  waiting = [];

  isInForce = ({ waits_for }) => waits_for.every((notice) => notice.sentOn);

  effectiveAmounts(sourceId) {
    const rows = this.amounts.filter((row) => row.source_id === sourceId && this.isInForce(row));
    return rows.sort((a, b) => a.benefit_month.localeCompare(b.benefit_month));
  }

  currentAmounts(sourceId) {
    const rows = this.effectiveAmounts(sourceId);
    return MONTHS.flatMap((month) => rows.findLast(({ benefit_month }) => benefit_month === month) ?? []);
  }

  startingAmount = (sourceId) => this.startingAmounts.find((row) => row.source_id === sourceId)?.amount ?? null;

  /** As database.mjs reads it. */
  read({ keys, periods, sources }) {
    const cutMonthOf = (id) =>
      this.cutMonths
        .filter((row) => row.change_id === id && this.isInForce(row))
        .map((row) => row.notice_given_for)
        .sort()[0] ?? null;
    return {
      ...keys,
      periods,
      first_runs: this.firstRuns,
      sources: sources.map(({ columns, changes }) => ({
        columns,
        starting_amount: this.startingAmount(columns.source_id),
        amounts: this.effectiveAmounts(columns.source_id),
        changes: changes
          .toSorted((a, b) => a.begin_date.localeCompare(b.begin_date))
          .map((change) => ({ columns: change, notice_given_for: cutMonthOf(change.id) })),
      })),
    };
  }

  store(plan, night) {
    this.amounts.push(...plan.amounts.map((row) => ({ ...row, night })));
    for (const name of ["cutMonths", "firstRuns", "startingAmounts"]) this[name] = [...this[name], ...plan[name]];
    this.waiting = plan.runs.flatMap(({ notice }) => notice ?? []);
  }

  mail(day) {
    for (const notice of this.waiting) notice.sentOn = day;
    return this.waiting.splice(0);
  }
}

/** The months from the first through so many after the night's. */
export function monthsToRun({ night, firstMonth }, monthsAhead = 1) {
  return MONTHS.slice(0, Number(night.slice(5, 7)) + monthsAhead).filter((month) => month >= firstMonth);
}
