/** Runs the nightly job of docs/examples/postgres against a real PostgreSQL. */
import { spawn } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import pg from "pg";
import { version } from "../package.json";
import { cli, exec, parseLines, ROOT, scratch } from "./support/cli";
import { usePostgres } from "./support/postgres";

const fileOf = (path) => readFileSync(join(ROOT, path), "utf8");
const TABLES = fileOf("docs/examples/postgres/tables.sql");

// Each reading of the clock takes the next of the times in CLOCK, and the last one stays.
const CLOCK = `
const times = process.env.CLOCK.split(" ");
globalThis.Date = class extends Date {
  constructor(...args) { super(...(args.length > 0 ? args : [times.length > 1 ? times.shift() : times[0]])); }
};`;

const { env, sql, rowsOf, newDatabase } = usePostgres();
const cwd = scratch({
  "nightly.mjs": fileOf("docs/examples/postgres/nightly.mjs"),
  "old-nightly.mjs": fileOf("test/release-4/nightly.mjs"),
  "frozen.json": fileOf("test/release-4/frozen.json"),
  "clock.cjs": CLOCK,
});

beforeAll(() => {
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/edbc-apply-date"));
  symlinkSync(join(ROOT, "node_modules/pg"), join(cwd, "node_modules/pg"));
  for (const rules of ["default", "calfresh-2026"]) cli(`freeze ${rules} -o ${rules}.json`, { cwd });
});
beforeEach(() => {
  newDatabase();
  sql(TABLES);
});

/** At 10 in the evening in California, when it is already the next day in UTC, for the job and for the server. */
function job(night, { args = ["default.json"], clock = `2027-${night}T22:00-08:00` } = {}) {
  const awkward = { PGOPTIONS: "-c datestyle=SQL,DMY -c timezone=Pacific/Auckland", TZ: "Asia/Tokyo", CLOCK: clock };
  return [process.execPath, ["--require", "./clock.cjs", "nightly.mjs", ...args], { cwd, env: { ...env, ...awkward } }];
}

function runNight(night, options) {
  const { status, stdout, stderr } = exec(...job(night, options));
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return JSON.parse(stdout);
}

const startNight = (night) => new Promise((done) => spawn(...job(night)).on("close", done));

const insert = (table, row) =>
  `INSERT INTO ${table} (${Object.keys(row)}) SELECT ${Object.keys(row)}
   FROM jsonb_populate_record(NULL::${table}, $$${JSON.stringify(row)}$$);`;

// Each of these gives a worker's entry, as SQL for a case.
const source =
  (opening = 1200) =>
  (id) =>
    insert("income_source", { case_id: id, program: "CF", source_id: "job", opening_amount: opening });
const period =
  (start, end, type = "ongoing") =>
  (id) =>
    insert("period", {
      case_id: id,
      program: "CF",
      period_start: `2027-${start}`,
      period_end: `2027-${end}`,
      period_type: type,
    });
const change =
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
const correct =
  (assignment, table = "income_change") =>
  (id) =>
    `UPDATE ${table} SET ${assignment} WHERE case_id = '${id}';`;
const remove = (amount) => (id) => `DELETE FROM income_change WHERE case_id = '${id}' AND new_amount = ${amount};`;
const together =
  (...entries) =>
  (id) =>
    entries.map((entry) => entry(id)).join("");
const periodReport = (amount, day = "06-10") =>
  together(period("07-01", "12-31"), change(amount, "05-31", day, { change_reason: "Reported on PR/RE" }));

const ongoing = together(source(), period("01-01", "06-30"));
const RAISE = change(1500, "03-01", "02-10");
const APRIL_RAISE = change(1600, "04-01", "02-10");
const JOB_ENDS = change(0, "03-10", "03-10");
const WRONG_DROP = change(600, "02-01", "02-10");

const everything = () =>
  ["authorized_amount", "cut_month", "change_result"].map((table) =>
    rowsOf(`SELECT xmin, * FROM ${table} ORDER BY 2, 3`),
  );
const amountsOf = (id) =>
  rowsOf(`SELECT amount FROM current_amount WHERE case_id = '${id}' ORDER BY benefit_month`).map(
    ({ amount }) => amount,
  );

/**
 * Model-labelled, from the policy. `amounts` are those of January to September, or end there. A notice is the day on
 * which it is mailed, its month and its amount. The deadlines for March to August are February 18, March 21, April 20,
 * May 21, June 20 and July 21.
 */
// biome-ignore format: a table
const HOUSEHOLDS = {
  "raise in time": {
    entries: { "02-10": RAISE, "06-10": periodReport(1500) },
    amounts: [1200, 1200, 1500, 1500, 1500, 1500, 1500, 1500, 1500], notices: ["02-10 03 1500"],
  },
  "raise too late for March": {
    entries: { "02-25": change(1500, "03-01", "02-25"), "06-10": periodReport(1500) },
    amounts: [1200, 1200, 1200, 1500, 1500, 1500, 1500, 1500, 1500], notices: ["03-01 04 1500"],
  },
  "raise withdrawn": {
    entries: { "02-10": RAISE, "02-25": correct("no_longer_anticipated = true"), "06-10": periodReport(1200) },
    amounts: [1200, 1200, 1200, 1200, 1200, 1200, 1200, 1200, 1200], notices: ["02-10 03 1500"],
  },
  "raise overtaken": {
    entries: { "02-10": APRIL_RAISE, "03-10": JOB_ENDS, "06-10": periodReport(0) },
    amounts: [1200, 1200, 0, 0, 0, 0, 0, 0, 0], notices: ["03-01 04 1600"],
  },
  "raise still coming": {
    entries: { "02-10": APRIL_RAISE, "03-10": JOB_ENDS, "03-15": change(1600, "04-01", "03-15"), "06-10": periodReport(1600) },
    amounts: [1200, 1200, 0, 1600, 1600, 1600, 1600, 1600, 1600], notices: ["03-01 04 1600", "03-15 04 1600"],
  },
  "raise turns out higher": {
    entries: { "02-10": RAISE, "03-05": change(1700, "03-01", "03-05"), "06-10": periodReport(1700) },
    amounts: [1200, 1200, 1500, 1700, 1700, 1700, 1700, 1700, 1700], notices: ["02-10 03 1500", "03-05 04 1700"],
  },
  "only change a mistake": {
    entries: { "02-10": WRONG_DROP, "04-28": correct("new_amount = 1200"), "06-10": periodReport(1200) },
    amounts: [1200, 600, 600, 600, 600, 1200, 1200, 1200, 1200], notices: ["05-01 06 1200"],
  },
  "mistake deleted": {
    entries: { "02-10": change(1000, "02-01", "02-10"), "02-25": change(1800, "04-01", "02-25"), "03-05": remove(1800), "06-10": periodReport(1000) },
    amounts: [1200, 1000, 1000, 1000, 1000, 1000, 1000, 1000, 1000], notices: ["03-01 04 1800"],
  },
  "drop corrected": {
    entries: { "02-10": WRONG_DROP, "04-28": correct("new_amount = 900"), "06-10": periodReport(900) },
    amounts: [1200, 600, 600, 600, 600, 900, 900, 900, 900], notices: ["05-01 06 900"],
  },
  "raise replaced by a drop": {
    entries: { "03-15": together(change(1500, "03-01", "03-05"), change(1000, "03-10", "03-12")), "06-10": periodReport(1000) },
    amounts: [1200, 1000, 1000, 1000, 1000, 1000, 1000, 1000], notices: [],
  },
  "raise never proved": {
    entries: { "02-10": change(1500, "03-01", "02-10", { verified_date: null }), "06-10": periodReport(1400) },
    amounts: [1200, 1200, 1200, 1200, 1200, 1200, 1400, 1400, 1400], notices: ["06-10 07 1400"],
  },
  "period report late": {
    entries: { "02-10": change(1000, "02-01", "02-10"), "07-05": periodReport(1300, "07-05") },
    amounts: [1200, 1000, 1000, 1000, 1000, 1000, 1000, 1300, 1300], notices: ["07-05 08 1300"],
  },
  "proof reaches back": {
    entries: { "02-25": change(800, "02-20", "02-25", { verified_date: null }), "03-05": correct("verified_date = '2027-03-05'"), "06-10": periodReport(800) },
    amounts: [1200, 800, 800, 800, 800, 800, 800, 800, 800], notices: [],
  },
  applicant: {
    opens: together(source(0), period("01-01", "06-30", "intake")),
    entries: {
      "01-05": change(900, "01-01", "01-05", { change_reason: "Intake" }),
      "01-25": together(correct("new_amount = 1000"), correct("initial_authorization_date = '2027-01-25'", "period")),
      "02-10": correct("new_amount = 1100"),
      "06-10": periodReport(1100),
    },
    amounts: [1000, 1000, 1100, 1100, 1100, 1100, 1100, 1100, 1100], notices: ["02-10 03 1100"],
  },
};

test("fourteen households are paid and noticed rightly from January to August, and an appeal is answered", () => {
  const households = Object.entries(HOUSEHOLDS);
  sql(households.map(([id, { opens = ongoing }]) => opens(id)).join(""));
  const firsts = ["02-01", "03-01", "04-01", "05-01", "06-01", "07-01", "08-01"];
  for (const night of [
    ...new Set([...firsts, ...households.flatMap(([, { entries }]) => Object.keys(entries))]),
  ].sort()) {
    sql(households.map(([id, { entries }]) => entries[night]?.(id) ?? "").join(""));
    expect(runNight(night)).toMatchObject({ night: `2027-${night}`, unanswered: 0 });
    sql(`INSERT INTO notice_sent SELECT id, '2027-${night}' FROM notice_to_mail`);
  }

  const noticesOf = (id) =>
    rowsOf(
      `SELECT * FROM notice_sent JOIN authorized_amount ON id = authorized_amount_id WHERE case_id = '${id}' ORDER BY id`,
    ).map((row) => `${row.sent_on.slice(5)} ${row.benefit_month.slice(5, 7)} ${row.amount}`);
  expect(households.map(([id]) => [id, amountsOf(id), noticesOf(id)])).toEqual(
    households.map(([id, { amounts, notices }]) => [id, amounts, notices]),
  );
  expect(rowsOf("SELECT * FROM latest_result WHERE case_id = 'raise never proved' ORDER BY change_id")).toMatchObject([
    { benefit_month: "2027-09-01", apply_date: "2027-07-01", apply_reason: "Period Required" },
    { benefit_month: "2027-09-01", apply_date: "2027-07-01", apply_reason: "Period Required" },
  ]);
  expect(rowsOf("SELECT * FROM problem WHERE case_id = 'raise overtaken'")).toContainEqual(
    expect.objectContaining({ benefit_month: "2027-04-01", kind: "warning", message: "no-longer-anticipated" }),
  );

  // The household asks why April was cut. The change that did it has since been deleted.
  const [row] = rowsOf("SELECT * FROM authorized_amount WHERE case_id = 'mistake deleted' AND notice_owed");
  expect(row).toMatchObject({ version, rule_set: JSON.parse(readFileSync(join(cwd, "default.json"), "utf8")).frozen });
  const replay = (command) =>
    cli(`${command} --history --rules default.json`, { cwd, input: JSON.stringify(row.records) });
  expect(parseLines(replay("run").stdout)).toEqual(row.results);
  expect(replay("explain").stdout).toContain("After this change, April 2027 counts $1,800 from this source.");
});

test("calfresh-2026 needs no edit: it holds a voluntary raise, and cuts for an agency's data", () => {
  sql(together(ongoing, RAISE)("voluntary"));
  sql(together(ongoing, change(1500, "03-01", "02-10", { info_source: "verified-upon-receipt" }))("agency"));
  runNight("02-10", { args: ["calfresh-2026.json"] });
  expect(rowsOf("SELECT * FROM notice_to_mail")).toMatchObject([{ case_id: "agency", amount: 1500 }]);
  expect(rowsOf("SELECT next_step FROM latest_result ORDER BY case_id")).toEqual([
    { next_step: "send-notice" },
    { next_step: "no-change-notice" },
  ]);
});

test("an earlier month can be rerun, and lowers every month since", () => {
  sql(together(ongoing, change(1200, "01-05", "01-05"))("B1"));
  for (const night of ["01-05", "03-01", "05-01"]) runNight(night);
  sql(correct("new_amount = 700")("B1"));
  runNight("05-02");
  expect(amountsOf("B1")).toEqual([1200, 1200, 1200, 700, 700, 700]);
  runNight("05-02", { args: ["default.json", "2027-01"] });
  expect(amountsOf("B1")).toEqual([700, 700, 700, 700, 700, 700]);
});

test("changes of one day are in the order of entry", () => {
  const amounts = [1100, 1000, 900, 800, 700, 600, 500, 400, 300, 200, 100];
  sql(together(ongoing, ...amounts.map((amount) => change(amount, "02-01", "02-10")))("B1"));
  runNight("02-10");
  expect(amountsOf("B1")).toEqual([1200, 100, 100]);
});

test("an error stops its own history and no other, and can be looked up", () => {
  sql(together(ongoing, RAISE, change(null, "03-02", "02-10"))("broken"));
  sql(together(ongoing, RAISE)("sound") + ongoing("unchanged"));
  expect(runNight("02-10")).toMatchObject({ histories: 6, unanswered: 3, amounts: 3, notices: 1 });
  expect([amountsOf("broken"), rowsOf("SELECT change_id FROM cut_month")]).toEqual([[], [{ change_id: 3 }]]);
  expect(rowsOf("SELECT DISTINCT case_id, message FROM problem WHERE kind = 'error' ORDER BY 1")).toEqual([
    { case_id: "broken", message: "newAmount is missing." },
    { case_id: "unchanged", message: expect.stringContaining("has no change") },
  ]);
});

test("the tables refuse a key that names no history or could name two, and a rewritten amount", () => {
  for (const id of [null, "", "null", "\\N", "B1 ", "cafe\u0301"]) expect(() => sql(source()(id))).toThrow(/violates/);
  expect(() => sql(RAISE(null))).toThrow(/violates/);
  for (const statement of ["UPDATE authorized_amount SET amount = 0", "DELETE FROM authorized_amount"]) {
    expect(() => sql(statement)).toThrow(/only added to/);
  }
});

test("a source that has amounts cannot go, though its opening amount can be corrected", () => {
  sql(together(ongoing, RAISE)("B1"));
  runNight("02-10");
  expect(() => sql("DELETE FROM income_change; DELETE FROM income_source")).toThrow(/must keep its keys/);
  sql("UPDATE income_source SET opening_amount = 1100");
});

test("a notice that has waited is for what is left of the cut, and one that missed its deadline can be given again", () => {
  for (const id of ["late", "lowered", "withdrawn"]) sql(together(ongoing, RAISE)(id));
  runNight("02-10");
  sql(correct("new_amount = 1300")("lowered") + correct("no_longer_anticipated = true")("withdrawn"));
  runNight("02-11");
  const waiting = () => rowsOf("SELECT * FROM notice_to_mail ORDER BY case_id");
  expect(waiting()).toMatchObject([
    { case_id: "late", amount: 1500 },
    { case_id: "lowered", amount: 1300 },
  ]);

  sql(
    insert("authorized_amount", {
      case_id: "late",
      program: "CF",
      source_id: "job",
      benefit_month: "2027-03-01",
      amount: 1200,
    }),
  );
  runNight("03-01");
  expect([amountsOf("late"), waiting()[0].benefit_month]).toEqual([[1200, 1200, 1200, 1500], "2027-04-01"]);
});

test("a notice that was not mailed and an application that was never approved are problems", () => {
  const keys = { case_id: "B1", program: "CF" };
  const cut = { benefit_month: "2020-03-01", amount: 1500, records: [{ budgeted_amount: 1200 }] };
  sql(insert("authorized_amount", { ...keys, ...cut, source_id: "job", night: "2020-02-10", notice_owed: true }));
  sql(insert("period", { ...keys, period_start: "2020-01-01", period_end: "2020-06-30", period_type: "intake" }));
  expect(rowsOf("SELECT message FROM problem ORDER BY kind").map(({ message }) => message)).toEqual([
    expect.stringContaining("not mailed"),
    expect.stringContaining("still an applicant"),
  ]);
});

test("an empty caseload is no failure", () => {
  expect(runNight("02-10")).toMatchObject({ months: ["2027-01", "2027-02", "2027-03"], histories: 0 });
});

test("it works in a database whose encoding is LATIN1", () => {
  newDatabase("LATIN1");
  sql(TABLES + together(ongoing, RAISE)('Peña "=1"'));
  runNight("02-10");
  expect(rowsOf("SELECT * FROM notice_to_mail")).toMatchObject([{ case_id: 'Peña "=1"', amount: 1500 }]);
});

describe("with more cases than one batch holds", () => {
  const CASES = 1200;
  beforeEach(() => sql(Array.from({ length: CASES }, (_, index) => together(ongoing, RAISE)(`B${index}`)).join("")));

  test("two runs at once mail nothing twice, and a further run stores nothing", async () => {
    expect(await Promise.all([startNight("02-10"), startNight("02-10")])).toEqual([0, 0]);
    expect(rowsOf("SELECT count(*) AS notices, count(DISTINCT case_id) AS cases FROM notice_to_mail")).toEqual([
      { notices: CASES, cases: CASES },
    ]);
    const before = everything();
    runNight("02-10");
    expect(everything()).toEqual(before);
  });

  test("a worker's edit during the run counts the next night", async () => {
    // Holding a table that the job writes stops it in its first batch. B999 is in its last.
    const other = new pg.Client({ host: env.PGHOST, port: env.PGPORT, user: env.PGUSER, database: env.PGDATABASE });
    await other.connect();
    await other.query("BEGIN; LOCK change_result IN SHARE MODE");
    const ended = startNight("02-10");
    while (rowsOf("SELECT pid FROM pg_locks WHERE NOT granted").length === 0) await new Promise(setImmediate);
    sql(correct("new_amount = 1400")("B999"));
    await other.end();
    expect([await ended, amountsOf("B999")]).toEqual([0, [1200, 1200, 1500]]);
    runNight("02-11");
    expect(amountsOf("B999")).toEqual([1200, 1200, 1400]);
  });

  test.each([
    ["a row that the database refuses", "ALTER TABLE authorized_amount ADD CHECK (case_id <> 'B999')", {}, /violates/],
    ["a run past midnight", "", { clock: "2027-02-18T23:59-08:00 2027-02-19T00:01-08:00" }, /past midnight/],
    ["a month that is not earlier", "", { args: ["default.json", "2027-02"] }, /Usage/],
    ["rules that are not frozen", "", { args: ["default"] }, /not a frozen file/],
  ])("%s fails the job, and nothing is stored", (_title, statement, options, message) => {
    sql(statement);
    const { status, stderr } = exec(...job("02-10", options));
    expect([status, stderr, everything()]).toEqual([1, expect.stringMatching(message), [[], [], []]]);
    expect(stderr).not.toMatch(/\n\s+at /);
  });
});

test("the tables of 0.4 load as docs/upgrading.md says, and a cut that was noticed is not noticed again", () => {
  newDatabase();
  sql(fileOf("test/release-4/tables.sql"));
  const old = (id, amount, begin) =>
    change(amount, begin, "02-10", { id, period_start: "2027-01-01", previous_amount: 1200 })("B1");
  sql(old("b", 1500, "03-01") + old("a", 1800, "05-01"));
  for (const month of ["2027-02", "2027-03"]) {
    expect(exec(process.execPath, ["old-nightly.mjs", "2027-02-10", month], { cwd, env }).status).toBe(0);
  }

  sql(fileOf("docs/upgrading.md").split("file=set-aside.sql\n")[1].split("```")[0]);
  sql(TABLES + fileOf("docs/examples/postgres/load-old-tables.sql"));
  expect(exec(...job("04-01", { args: ["frozen.json"] }))).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("no rule for a withdrawn raise"),
  });
  expect(amountsOf("B1")).toEqual([1200, 1500, 1500, 1800]);
  expect(rowsOf("SELECT * FROM notice_to_mail")).toMatchObject([{ benefit_month: "2027-05-01", amount: 1800 }]);
  sql(change(900, "05-02", "04-02")("B1"));
});
