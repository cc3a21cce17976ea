/** What the sample host's tables refuse, what `problem` lists, and how a run meets workers, the mailer and failures. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import pg from "pg";
import { cli, exec, ROOT } from "../support/cli";
import { described, leaf, SOURCE } from "../support/rules";
import {
  APRIL_RAISE,
  change,
  correct,
  insert,
  JOB_ENDS,
  ongoing,
  period,
  RAISE,
  source,
  together,
  useSampleHost,
} from "../support/sample-host";

const { cwd, env, sql, script, rowsOf, newDatabase, job, runNight, startNight, mail, runAndMail, amountsOf, problems } =
  useSampleHost();
const waiting = () => rowsOf("SELECT * FROM notice_to_mail ORDER BY id");
const messages = () => problems().map(({ message }) => message);
const everything = () =>
  ["authorized_amount", "cut_month", "answer", "notice", "first_run", "starting_amount"].map((table) =>
    rowsOf(`SELECT xmin, * FROM ${table} ORDER BY 2, 3`),
  );

/** Stops the job at its first write to a table, does something meanwhile, and gives the job's exit code. */
async function duringRun(table, night, meanwhile) {
  const other = new pg.Client({ host: env.PGHOST, port: env.PGPORT, user: env.PGUSER, database: env.PGDATABASE });
  await other.connect();
  await other.query(`BEGIN; LOCK ${table} IN SHARE MODE`);
  const ended = startNight(night);
  while (rowsOf("SELECT pid FROM pg_locks WHERE NOT granted").length === 0) await new Promise(setImmediate);
  meanwhile();
  await other.end();
  return ended;
}

describe("a notice", () => {
  beforeEach(() => {
    sql(together(ongoing, RAISE)("B1"));
    runNight("02-10");
  });
  const mark = (day) => sql(`INSERT INTO notice_sent VALUES (1, '2027-${day}')`);

  test("keeps its cut out of force until it is marked with the day of its run", () => {
    expect([amountsOf("B1"), rowsOf("SELECT * FROM current_cut_month")]).toEqual([[1200, 1200], []]);
    expect(() => mark("02-11")).toThrow(/mailed_on_the_day_of_its_run/);
    mark("02-10");
    expect(amountsOf("B1")).toEqual([1200, 1200, 1500]);
    expect(() => sql("UPDATE notice SET ended = 'lapsed'")).toThrow(/violates/);
  });

  test("cannot be marked once a later run has replaced it", () => {
    expect(runNight("02-11")).toMatchObject({ lapsed: 1, notices: 1 });
    expect(() => mark("02-10")).toThrow(/violates/);
  });

  test("is the only one waiting after a withdrawal and a new entry, or after a correction", () => {
    sql(correct("no_longer_anticipated = true")("B1"));
    runNight("02-10");
    expect(waiting()).toEqual([]);
    sql(RAISE("B1"));
    runNight("02-10");
    sql(correct("new_amount = 1300")("B1"));
    runNight("02-10");
    expect(waiting()).toMatchObject([{ amounts: [{ before: 1200, after: 1300 }] }]);
    mail("02-10");
    expect(amountsOf("B1")).toEqual([1200, 1200, 1300]);
  });

  test("is a problem once it has lapsed on four nights running, until the mailer is back", () => {
    for (const night of ["02-11", "02-12", "02-13"]) runNight(night);
    expect(problems()).toEqual([]);
    runNight("02-14");
    expect(messages()).toEqual([expect.stringContaining("four nights")]);
    mail("02-14");
    expect(problems()).toEqual([]);
  });
});

describe("a user's own column", () => {
  test("on the source is sent, so its county's cutoff holds", () => {
    const inKern = { when: leaf("county", "equal", "Kern"), value: { "2027-03": "2027-02-09" }, source: SOURCE };
    const rules = {
      extends: "default",
      fields: { county: described({ type: "text" }) },
      parameters: { noticeCutoffs: { addValues: [inKern] } },
    };
    writeFileSync(join(cwd, "kern.json"), JSON.stringify(rules));
    cli("freeze kern.json -o kern-frozen.json", { cwd });
    sql(`ALTER TABLE income_source ADD county text; ${["Butte", "Kern"].map(together(ongoing, RAISE)).join("")}`);
    sql("UPDATE income_source SET county = case_id; ALTER TABLE income_change ADD county text");
    runNight("02-10", { args: ["kern-frozen.json"] });
    expect(waiting()).toMatchObject([{ case_id: "Butte" }]);
  });

  test("never hides one of the job's names", () => {
    const names =
      "period month run_date opening_amount source change household benefit_month budgeted_amount previous_amount notice_given_for night amount id verified_date period_start".split(
        " ",
      );
    for (const table of ["income_source", "period", "income_change"]) {
      sql(names.map((name) => `ALTER TABLE ${table} ADD IF NOT EXISTS ${name} integer DEFAULT 0;`).join(""));
    }
    sql(
      together(ongoing, RAISE)("B1") + together(ongoing, change(1500, "03-01", "02-10", { verified_date: null }))("B2"),
    );
    runAndMail("02-10");
    expect([amountsOf("B1"), amountsOf("B2"), problems()]).toEqual([[1200, 1200, 1500], [1200, 1200, 1200], []]);
    expect(rowsOf("SELECT apply_date FROM latest_result ORDER BY case_id")).toEqual([
      { apply_date: "2027-03-01" },
      { apply_date: "9999-12-31" },
    ]);
  });
});

test("a change that is entered after a load by COPY stands below those that were loaded", () => {
  sql(ongoing("B1"));
  const columns = "id, case_id, program, source_id, change_reason, begin_date, report_date, verified_date, new_amount";
  sql(
    `COPY income_change (${columns}) FROM STDIN CSV;\n50,B1,CF,job,Other,2027-02-01,2027-02-10,2027-02-10,900\n\\.\n`,
  );
  script("after-loading.sql");
  sql(change(700, "02-01", "02-10")("B1"));
  runNight("02-10");
  expect(amountsOf("B1")).toEqual([1200, 700, 700]);
});

describe("problem", () => {
  test("lists an error once, and no longer when it is corrected, though its month has passed", () => {
    const misspelt = change(900, "02-01", "02-10", { change_reason: `${"x".repeat(59)}😀😀` });
    sql(
      together(
        ongoing,
        source(500, "B"),
        misspelt,
        RAISE,
        change(1500, "03-01", "02-10", { source_id: "B" }),
      )("broken"),
    );
    sql(together(ongoing, RAISE)("sound"));
    expect(runNight("02-10")).toMatchObject({ histories: 9, unanswered: 3, notices: 1 });
    expect([amountsOf("broken"), amountsOf("broken", "B")]).toEqual([[], [500, 500, 500]]);
    expect(problems()).toMatchObject([
      { case_id: "broken", change_id: 1, kind: "error", message: expect.stringContaining("is no known") },
    ]);
    sql(correct("change_reason = 'Other', new_amount = 1200")("broken"));
    runNight("05-10");
    expect(problems()).toEqual([]);
  });

  const OLDER_NEWS = together(change(0, "02-25", "04-15"), change(1200, "02-28", "04-04"));
  const relief = (entry) => (id) => entry(id).replaceAll('"CF"', '"GR"');
  const byHand = (id) =>
    insert("authorized_amount", {
      case_id: id,
      program: "GR",
      source_id: "job",
      benefit_month: "2027-03-01",
      amount: 1500,
    });

  // biome-ignore format: a table
  test.each([
    ["a source with no period", together(source(), RAISE), /no period/, period("01-01", "06-30")],
    ["a report after the last period", together(source(), period("01-01", "01-31"), RAISE), /no period/, period("02-01", "07-31")],
    ["a history that is out of scope", relief(together(ongoing, RAISE)), /out of scope/, byHand],
    ["older news, until the newer is entered again", together(ongoing, OLDER_NEWS), /older-news/, change(0, "02-28", "04-15")],
    ["older news, until it is confirmed", together(ongoing, OLDER_NEWS), /older-news/, change(1200, "02-28", "04-20")],
    ["an overtaken raise, until it is withdrawn", together(ongoing, APRIL_RAISE, JOB_ENDS), /no-longer/, correct("no_longer_anticipated = new_amount > 0")],
    ["an overtaken raise, until it is confirmed", together(ongoing, APRIL_RAISE, JOB_ENDS), /no-longer/, change(1600, "04-01", "04-20")],
    ["a period report with no next period", together(source(), period("01-01", "04-30"), change(500, "03-31", "04-07", { change_reason: "Reported on PR/RE" })), /no period/, period("05-01", "10-31")],
    ["an application that was denied", together(source(0), period("01-01", "06-30", "intake"), change(500, "01-01", "01-05")), /still an applicant/, correct("period_end = '2027-04-19'", "period")],
    ["a date in the future", together(ongoing, change(900, "04-01", "04-01", { verified_date: "2028-04-01" })), /verified-after-run/, correct("verified_date = report_date")],
    ["an application that was never approved", period("01-01", "06-30", "intake"), /still an applicant/, correct("initial_authorization_date = '2027-01-20'", "period")],
  ])("lists %s", (_title, entries, message, remedy) => {
    sql(entries("B1"));
    runNight("04-20");
    expect(problems()).toMatchObject([{ case_id: "B1", message: expect.stringMatching(message), what_to_do: expect.stringMatching(/\w/) }]);
    sql(remedy("B1"));
    runNight("04-20");
    expect(problems()).toEqual([]);
  });

  test("lists a source with no change only if it is paid on something else than its opening amount", () => {
    sql(ongoing("B1"));
    runNight("02-10");
    sql(source(800, "added")("B1"));
    runNight("02-11");
    expect(problems()).toMatchObject([{ source_id: "added", message: expect.stringContaining("has no change") }]);
  });

  test("says from which month to run, for a drop that reaches before those that are run", () => {
    sql(together(ongoing, change(700, "02-03", "02-05"))("B1"));
    runNight("05-02");
    expect(problems()).toMatchObject([{ benefit_month: "2027-02-01", what_to_do: expect.stringMatching(/ 2027-02$/) }]);
    runNight("05-02", { args: ["default.json", "2027-02"] });
    runNight("05-03");
    expect([problems(), amountsOf("B1")]).toEqual([[], [700, 700, 700, 700, 700]]);
  });
});

test("the tables refuse a key that names no history or could name two, and a rewritten amount", () => {
  // These are the characters that the runner takes for padding.
  const spaces = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code)).filter(
    (char) => char.trim() === "",
  );
  const padded = spaces.flatMap((space) => [`job${space}`, `${space}job`]);
  for (const id of [null, "", "null", "\\N", "#N/A", "#REF!", "cafe\u0301", ...padded])
    expect(() => sql(source()(id))).toThrow(/violates/);
  sql(source()("job\u202f2") + source()("#2"));
  expect(() => sql(RAISE(null))).toThrow(/violates/);
  for (const statement of ["UPDATE authorized_amount SET amount = 0", "DELETE FROM authorized_amount"]) {
    expect(() => sql(statement)).toThrow(/only added to/);
  }
});

test("a source that has amounts cannot go, though its opening amount can be corrected", () => {
  sql(together(ongoing, RAISE)("B1"));
  runNight("02-10");
  expect(() => sql("DELETE FROM income_change; DELETE FROM income_source")).toThrow(/keeps_its_keys/);
  sql("UPDATE income_source SET opening_amount = 1100");
});

test("a source that is renamed during its first run is counted once, under its new name", async () => {
  sql(together(ongoing, RAISE)("B1"));
  const rename =
    "WITH changes AS (UPDATE income_change SET source_id = 'bakery') UPDATE income_source SET source_id = 'bakery'";
  expect(await duringRun("first_run", "02-10", () => sql(rename))).toBe(0);
  expect(rowsOf("SELECT DISTINCT source_id FROM authorized_amount")).toEqual([{ source_id: "bakery" }]);
});

test("the job and the mailer need only the rights that the manual gives them", () => {
  const page = readFileSync(join(ROOT, "docs/sample-host.md"), "utf8");
  sql(`CREATE ROLE job LOGIN; CREATE ROLE mailer; ${page.split("file=rights.sql\n")[1].split("```")[0]}`);
  sql(together(ongoing, RAISE)("B1"));
  for (const night of ["02-10", "02-11"]) runNight(night, { more: { PGUSER: "job" } });
  sql("SET ROLE mailer; INSERT INTO notice_sent SELECT id, night FROM notice_to_mail");
  expect(amountsOf("B1")).toEqual([1200, 1200, 1500]);
});

test("an empty caseload is no failure", () => {
  expect(runNight("02-10")).toMatchObject({ months: ["2027-01", "2027-02", "2027-03"], histories: 0 });
});

test("it works in a database whose encoding is LATIN1", () => {
  newDatabase("LATIN1");
  script("tables.sql");
  sql(together(ongoing, RAISE)('Peña "=1"'));
  runNight("02-10");
  expect(rowsOf("SELECT * FROM notice_to_mail")).toMatchObject([{ case_id: 'Peña "=1"' }]);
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
    // B999 is in the last batch.
    expect(await duringRun("answer", "02-10", () => sql(correct("new_amount = 1400")("B999")))).toBe(0);
    mail("02-10");
    expect(amountsOf("B999")).toEqual([1200, 1200, 1500]);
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
    expect([status, stderr, everything()]).toEqual([1, expect.stringMatching(message), Array(6).fill([])]);
    expect(stderr).not.toMatch(/\n\s+at /);
  });
});
