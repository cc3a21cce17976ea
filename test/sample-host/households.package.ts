/** What the sample host pays and mails. The expected values are model-labelled, from the policy. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { planNight } from "../../docs/examples/postgres/steps.mjs";
import { version } from "../../package.json";
import { createRunner } from "../../src";
import { cli, parseLines } from "../support/cli";
import { isWeekday, monthsToRun, nightsOfYear, Tables } from "../support/household-year";
import { plusDays } from "../support/records";
import {
  APRIL_RAISE,
  change,
  correct,
  JOB_ENDS,
  ongoing,
  period,
  periodReport,
  RAISE,
  remove,
  source,
  together,
  useSampleHost,
  WRONG_DROP,
} from "../support/sample-host";

const { cwd, sql, rowsOf, runNight, mail, runAndMail, amountsOf, lettersTo, problems } = useSampleHost();
const IN_2026 = { args: ["calfresh-2026.json"] };

/**
 * `amounts` are those of January to September, or end there. A notice is the day on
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
    amounts: [1200, 1200, 1000, 1000, 1000, 1000, 1000, 1000, 1000], notices: [],
  },
  "raise never verified": {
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

const ALL = Object.entries(HOUSEHOLDS);
const FIRSTS = ["02-01", "03-01", "04-01", "05-01", "06-01", "07-01", "08-01"];
const ENTRY_DAYS = ALL.flatMap(([, { entries }]) => Object.keys(entries));
const openAll = () => sql(ALL.map(([id, { opens = ongoing }]) => opens(id)).join(""));
const enterAll = (night) => sql(ALL.map(([id, { entries }]) => entries[night]?.(id) ?? "").join(""));

test("fourteen households are paid and noticed rightly from January to August, and an appeal is answered", () => {
  openAll();
  for (const night of [...new Set([...FIRSTS, ...ENTRY_DAYS])].sort()) {
    enterAll(night);
    expect(runNight(night)).toMatchObject({ night: `2027-${night}`, unanswered: 0, lapsed: 0 });
    mail(night);
  }
  expect(ALL.map(([id]) => [id, amountsOf(id), lettersTo(id)])).toEqual(
    ALL.map(([id, { amounts, notices }]) => [id, amounts, notices]),
  );
  const firstResultOf = (id) => rowsOf(`SELECT * FROM latest_result WHERE case_id = '${id}' ORDER BY change_id`)[0];
  expect([firstResultOf("raise in time"), firstResultOf("raise never verified")]).toMatchObject([
    { apply_date: "2027-03-01", apply_reason: "Mid Period Anticipated Income" },
    { apply_date: "2027-07-01", apply_reason: "Period Required" },
  ]);

  // The household asks why April was cut. The change that did it has since been deleted.
  const [row] = rowsOf(
    "SELECT * FROM answer WHERE case_id = 'mistake deleted' AND benefit_month = '2027-04-01' ORDER BY id",
  );
  expect(row).toMatchObject({ version, rule_set: JSON.parse(readFileSync(join(cwd, "default.json"), "utf8")).frozen });
  const replay = (command) =>
    cli(`${command} --history --rules default.json`, { cwd, input: JSON.stringify(row.records) });
  expect(parseLines(replay("run").stdout)).toEqual(row.results);
  expect(replay("explain").stdout).toContain("After this change, April 2027 counts $1,800 from this source.");
});

test("over their year, with mail on weekdays, the only problem is a raise that a worker must ask about", () => {
  openAll();
  const listed = new Set();
  // After a run that mails, the nights until the next entry or the next month would change nothing.
  let isWaiting = false;
  for (let day = "2027-01-05"; day < "2028-01-01"; day = plusDays(day, 1)) {
    const night = day.slice(5);
    if (!isWaiting && !ENTRY_DAYS.includes(night) && !/-(01|22)$/.test(day)) continue;
    enterAll(night);
    isWaiting = runNight(night).notices > 0 && !isWeekday(day);
    if (isWeekday(day)) mail(night);
    for (const { case_id, message } of problems()) listed.add(`${case_id}: ${message}`);
  }
  expect([[...listed], problems()]).toEqual([
    ["raise overtaken: no-longer-anticipated", "raise still coming: no-longer-anticipated"],
    [],
  ]);
});

// biome-ignore format: a table
test.each([
  ["two small raises get one letter", [1100, 700], [1180, 760], ["06-05"], [1180, 760], ["06-05 07 1180,760"]],
  ["a household whose benefit rises gets none", [1000, 900], [1060, 500], ["06-05"], [1060, 500], []],
  ["a job switch after the deadline is not paid on $0", [1600, 0], [0, 1550], ["06-25"], [0, 1550], []],
  ["a late raise waits, and the drop does not", [1000, 900], [1500, 800], ["06-25"], [1000, 800], ["07-01 08 1500,800"]],
  ["mail that misses the deadline cuts the next month", [1000, 0], [1500, 0], ["06-18", "06-19", "06-20", "06-21"], [1000, 0], ["07-01 08 1500,0"]],
  ["mail after a weekend is still in time", [1000, 0], [1500, 0], ["06-12", "06-13", "06-14"], [1500, 0], ["06-14 07 1500,0"]],
])("%s", (_title, inForce, reported, nights, july, letters) => {
  const reportOf = (source_id, index) => change(reported[index], "05-31", nights[0], { source_id, change_reason: "Reported on PR/RE" });
  sql(together(source(inForce[0], "A"), source(inForce[1], "B"), period("01-01", "06-30"))("B1"));
  runNight("06-01", IN_2026);
  sql(together(period("07-01", "12-31"), ...["A", "B"].map(reportOf))("B1"));
  expect(nights.map((night) => runNight(night, IN_2026).lapsed)).toEqual(nights.map((_, index) => Math.min(index, 1)));
  mail(nights.at(-1));
  runAndMail("07-01", IN_2026);
  const paidOn = rowsOf("SELECT amount FROM current_amount WHERE benefit_month = '2027-07-01' ORDER BY source_id");
  expect([paidOn.map(({ amount }) => amount), lettersTo("B1"), problems()]).toEqual([july, letters, []]);
});

test("a held raise does not eat a supplement in a month that is under way", () => {
  sql(together(ongoing, source(500, "B"))("B1"));
  runNight("03-01");
  sql(together(change(400, "03-02", "03-05"), change(900, "01-10", "03-05", { source_id: "B", over_irt: true }))("B1"));
  runNight("03-05");
  expect([amountsOf("B1"), amountsOf("B1", "B")]).toEqual([
    [1200, 400, 400],
    [500, 500, 900],
  ]);
});

test("a source that is added later has 0 in force, whatever its opening amount", () => {
  sql(period("01-01", "06-30")("B1"));
  runNight("02-01");
  sql(together(source(800), change(800, "01-05", "02-10"))("B1"));
  runAndMail("02-10");
  expect([amountsOf("B1"), lettersTo("B1")]).toEqual([[0, 0, 800], ["02-10 03 800"]]);
});

describe("an applicant", () => {
  const approved = together(
    period("01-01", "06-30", "intake"),
    correct("initial_authorization_date = '2027-01-25'", "period"),
  );
  const wages = together(source(0), change(900, "01-01", "01-25", { change_reason: "Intake" }));

  test("may be entered and approved after that day's run", () => {
    sql(together(approved, wages)("B1"));
    runNight("01-26");
    expect([amountsOf("B1"), rowsOf("SELECT * FROM notice")]).toEqual([[900, 900], []]);
  });

  test("whose approval is entered late has a raise taken back, and gets notice of it", () => {
    sql(together(period("01-01", "06-30", "intake"), wages)("B1"));
    runNight("01-25");
    sql(change(2900, "02-20", "02-25", { over_irt: true })("B1"));
    for (const night of ["02-25", "03-01"]) runAndMail(night);
    expect(amountsOf("B1")).toEqual([900, 2900, 2900, 2900]);
    sql(correct("initial_authorization_date = '2027-01-25'", "period")("B1"));
    runNight("03-05");
    expect(amountsOf("B1")).toEqual([900, 900, 900, 900]);
    mail("03-05");
    runNight("03-06");
    expect([amountsOf("B1"), lettersTo("B1")]).toEqual([[900, 900, 900, 2900], ["03-05 04 2900"]]);
  });

  test.each([
    ["a night that found no source", () => runNight("01-26")],
    [
      "a night before its start was corrected",
      () => [runNight("01-26"), sql(correct("period_start = '2027-01-04'", "period")("B1"))],
    ],
    ["the loading of a caseload", () => sql(`\\i ${join(cwd, "after-loading.sql")}`)],
  ])("is none after %s", (_title, before) => {
    sql(approved("B1"));
    before();
    sql(wages("B1"));
    runNight("01-27");
    expect(amountsOf("B1")).toEqual([0, 0]);
  });
});

test("a drop that is waiting or was refused can be answered, as it was on that night", () => {
  sql(together(ongoing, change(800, "02-01", "02-10", { verified_date: null }))("B1"));
  runNight("02-10");
  sql(correct("change_reason = 'Phoned'")("B1"));
  for (const night of ["02-11", "02-12"]) runNight(night);
  const explained = rowsOf("SELECT records FROM answer WHERE benefit_month = '2027-02-01' ORDER BY id").map(
    ({ records }) => cli("explain --history --rules default.json", { cwd, input: JSON.stringify(records) }).stdout,
  );
  expect(explained).toEqual([
    expect.stringContaining("A drop in income waits"),
    expect.stringContaining('"Phoned" is no known'),
  ]);
});

test("calfresh-2026 needs no edit: it holds a voluntary raise, and cuts for an agency's data", () => {
  sql(together(ongoing, RAISE)("voluntary"));
  sql(together(ongoing, change(1500, "03-01", "02-10", { info_source: "verified-upon-receipt" }))("agency"));
  runNight("02-10", { args: ["calfresh-2026.json"] });
  expect(rowsOf("SELECT * FROM notice_to_mail")).toMatchObject([
    { case_id: "agency", amounts: [{ source_id: "job", before: 1200, after: 1500 }] },
  ]);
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

test("a later month that carries on a cut waits for the same notice", () => {
  const job = readFileSync(join(cwd, "nightly.mjs"), "utf8");
  writeFileSync(join(cwd, "further.mjs"), job.replace("MONTHS_AHEAD = 1", "MONTHS_AHEAD = 2"));
  sql(together(ongoing, RAISE)("B1"));
  expect([runNight("02-10", { file: "further.mjs" }).notices, amountsOf("B1")]).toEqual([1, [1200, 1200]]);
  mail("02-10");
  expect(amountsOf("B1")).toEqual([1200, 1200, 1500, 1500]);
});

test("the real tables agree with those of the seeded year, and a second run stores nothing", async () => {
  const COUNT = 30;
  const runner = await createRunner({ input: "flexible" });
  const inMemory = Array.from({ length: COUNT }, () => new Tables());
  const rowsFor = (table, rows) => `SELECT * FROM json_populate_recordset(NULL::${table}, $$${JSON.stringify(rows)}$$)`;
  const sizes = () =>
    ["authorized_amount", "cut_month", "notice", "answer"].map((table) => sql(`SELECT count(*) FROM ${table}`));
  for (const day of nightsOfYear(COUNT, 1)) {
    const { night, files, firstMonth, hasMail } = day;
    const sources = files.flatMap((file) => file.sources);
    sql(`DELETE FROM income_change; DELETE FROM period;
      INSERT INTO period ${rowsFor(
        "period",
        files.flatMap(({ periods }) => periods),
      )};
      INSERT INTO income_source ${rowsFor(
        "income_source",
        sources.map(({ columns }) => columns),
      )} ON CONFLICT DO NOTHING;
      INSERT INTO income_change OVERRIDING SYSTEM VALUE ${rowsFor(
        "income_change",
        sources.flatMap(({ changes }) => changes),
      )};`);
    const options = { args: ["default.json", firstMonth.slice(0, 7)] };
    runNight(night, options);
    if (hasMail) mail(night);
    const stored = sizes();
    runNight(night, options);
    expect([night, sizes()]).toEqual([night, stored]);

    const plans = await planNight(
      runner,
      files.map((file, index) => inMemory[index].read(file)),
      monthsToRun(day),
      night,
    );
    for (const [index, tables] of inMemory.entries()) {
      tables.store(plans[index], night);
      if (hasMail) tables.mail(night);
    }
  }
  const lineOf = ({ case_id, source_id, benefit_month, amount, night }) =>
    [case_id, source_id, benefit_month, amount, night].join();
  const expected = inMemory.flatMap((tables, index) =>
    tables.startingAmounts.flatMap(({ source_id }) =>
      tables.currentAmounts(source_id).map((row) => lineOf({ ...row, case_id: `B${String(index).padStart(4, "0")}` })),
    ),
  );
  expect(expected.length).toBeGreaterThan(COUNT * 12);
  expect(rowsOf("SELECT * FROM current_amount").map(lineOf).sort()).toEqual(expected.sort());
});
