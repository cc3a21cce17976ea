/** Runs the sample host of docs/examples/postgres against a real PostgreSQL, and makes workers' entries for it. */
import { spawn } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { cli, exec, ROOT, scratch } from "./cli";
import { createPostgres } from "./postgres";

// Each reading of the clock takes the next of the times in CLOCK, and the last one stays.
// The job must also do with English alone, as some builds of Node do.
const CLOCK = `
const times = process.env.CLOCK.split(" ");
globalThis.Date = class extends Date {
  constructor(...args) { super(...(args.length > 0 ? args : [times.length > 1 ? times.shift() : times[0]])); }
  toLocaleDateString(locale, options) { return super.toLocaleDateString(process.env.ANY_LOCALE ? locale : "en-US", options); }
};`;

/** Each test gets a new database with the tables of tables.sql. */
export function useSampleHost() {
  const postgres = createPostgres();
  beforeAll(postgres.start);
  afterAll(postgres.stop);
  const { env, sql, rowsOf, newDatabase } = postgres;
  const cwd = scratch({ "clock.cjs": CLOCK });
  const script = (name) => sql(`\\i ${join(cwd, name)}`);

  beforeAll(() => {
    cpSync(join(ROOT, "docs/examples/postgres"), cwd, { recursive: true });
    mkdirSync(join(cwd, "node_modules"));
    symlinkSync(ROOT, join(cwd, "node_modules/edbc-apply-date"));
    symlinkSync(join(ROOT, "node_modules/pg"), join(cwd, "node_modules/pg"));
    for (const rules of ["default", "calfresh-2026"]) cli(`freeze ${rules} -o ${rules}.json`, { cwd });
  });
  beforeEach(() => {
    newDatabase();
    script("tables.sql");
  });

  /** At 10 in the evening in California, when it is already the next day in UTC, for the job and for the server. */
  function job(
    night,
    { file = "nightly.mjs", args = ["default.json"], clock = `${dayOf(night)}T22:00-08:00`, more = {} } = {},
  ) {
    const awkward = { PGOPTIONS: "-c datestyle=SQL,DMY -c timezone=Pacific/Auckland", TZ: "Asia/Tokyo", CLOCK: clock };
    return [
      process.execPath,
      ["--require", "./clock.cjs", file, ...args],
      { cwd, env: { ...env, ...awkward, ...more } },
    ];
  }

  function runNight(night, options) {
    const { status, stdout, stderr } = exec(...job(night, options));
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    return JSON.parse(stdout);
  }

  const mail = (day) =>
    sql(`INSERT INTO notice_sent SELECT id, night FROM notice_to_mail WHERE night = '${dayOf(day)}'`);

  return {
    ...postgres,
    cwd,
    script,
    job,
    runNight,
    mail,
    runAndMail(night, options) {
      runNight(night, options);
      mail(night);
    },
    startNight: (night) => new Promise((done) => spawn(...job(night)).on("close", done)),
    amountsOf: (id, sourceId = "job") =>
      rowsOf(
        `SELECT amount FROM current_amount WHERE case_id = '${id}' AND source_id = '${sourceId}' ORDER BY benefit_month`,
      ).map(({ amount }) => amount),
    /** Each as the day of its mailing, its month, and its amounts after the cut. */
    lettersTo: (id) =>
      rowsOf(`SELECT * FROM notice_sent JOIN notice ON id = notice_id WHERE case_id = '${id}' ORDER BY id`).map(
        (row) => `${row.sent_on.slice(5)} ${row.benefit_month.slice(5, 7)} ${row.amounts.map(({ after }) => after)}`,
      ),
    problems: () => rowsOf("SELECT * FROM problem ORDER BY case_id, change_id"),
  };
}

/** A day with no year is in 2027. */
const dayOf = (day) => (day.length === 5 ? `2027-${day}` : day);

export const insert = (table, row) =>
  `INSERT INTO ${table} (${Object.keys(row)}) SELECT ${Object.keys(row)}
   FROM jsonb_populate_record(NULL::${table}, $$${JSON.stringify(row)}$$);`;

// Each of these gives a worker's entry, as SQL for a case.
export const source =
  (opening = 1200, source_id = "job") =>
  (id) =>
    insert("income_source", { case_id: id, program: "CF", source_id, opening_amount: opening });
export const period =
  (start, end, type = "ongoing") =>
  (id) =>
    insert("period", {
      case_id: id,
      program: "CF",
      period_start: `2027-${start}`,
      period_end: `2027-${end}`,
      period_type: type,
    });
export const change =
  (amount, begin, report, more = {}) =>
  (id) =>
    insert("income_change", {
      case_id: id,
      program: "CF",
      source_id: "job",
      change_reason: "Participant Provided - Written",
      new_amount: amount,
      begin_date: `2027-${begin}`,
      report_date: `2027-${report}`,
      verified_date: `2027-${report}`,
      over_irt: false,
      ...more,
    });
export const correct =
  (assignment, table = "income_change") =>
  (id) =>
    `UPDATE ${table} SET ${assignment} WHERE case_id = '${id}';`;
export const remove = (amount) => (id) =>
  `DELETE FROM income_change WHERE case_id = '${id}' AND new_amount = ${amount};`;
export const together =
  (...entries) =>
  (id) =>
    entries.map((entry) => entry(id)).join("");
export const periodReport = (amount, day = "06-10") =>
  together(period("07-01", "12-31"), change(amount, "05-31", day, { change_reason: "Reported on PR/RE" }));

export const ongoing = together(source(), period("01-01", "06-30"));
export const RAISE = change(1500, "03-01", "02-10");
export const APRIL_RAISE = change(1600, "04-01", "02-10");
export const JOB_ENDS = change(0, "03-10", "03-10");
export const WRONG_DROP = change(600, "02-01", "02-10");
