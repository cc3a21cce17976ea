/** The jobs of earlier releases still run on their own tables, and those tables can be taken to today's. */
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { exec, ROOT } from "../support/cli";
import {
  change,
  correct,
  insert,
  ongoing,
  period,
  RAISE,
  source,
  together,
  useSampleHost,
} from "../support/sample-host";

const { cwd, env, sql, script, rowsOf, newDatabase, job, runNight, runAndMail, amountsOf, lettersTo, problems } =
  useSampleHost();
const fileOf = (path) => readFileSync(join(ROOT, path), "utf8");

function startFrom(release) {
  cpSync(join(ROOT, release, "nightly.mjs"), join(cwd, "old-nightly.mjs"));
  cpSync(join(ROOT, release, "frozen.json"), join(cwd, "frozen.json"));
  newDatabase();
  sql(fileOf(`${release}/tables.sql`));
}

/** The columns of the job's tables and views, and every index. */
const layout = () =>
  rowsOf(`SELECT table_name || ' ' || column_name || ' ' || data_type AS line FROM information_schema.columns
    WHERE table_schema = 'public' AND column_name <> 'county'
    UNION ALL SELECT indexdef FROM pg_indexes WHERE schemaname = 'public' ORDER BY 1`);

test("the job of 0.5 runs on its own tables. They upgrade with nothing lost, and an unmailed cut lapses", () => {
  const newLayout = layout();
  startFrom("test/release-5");
  const runOld = (night) =>
    runNight(night, { file: "old-nightly.mjs", args: ["frozen.json"], more: { ANY_LOCALE: "1" } });
  sql("ALTER TABLE income_change ADD county text DEFAULT 'Butte'");
  sql(["mailed", "unmailed", "lowered", "narrow\u202f"].map(together(ongoing, RAISE)).join(""));
  expect(runOld("02-10")).toMatchObject({ notices: 4 });
  sql("INSERT INTO notice_sent SELECT id, night FROM notice_to_mail WHERE case_id NOT IN ('unmailed', 'lowered')");
  sql(correct("new_amount = 1300")("lowered"));
  runOld("03-01");
  expect(amountsOf("unmailed")).toEqual([1200, 1200, 1500, 1500]);
  const amounts = () => rowsOf("SELECT id, benefit_month, amount, night FROM authorized_amount ORDER BY id");
  const appeals = (table) =>
    rowsOf(`SELECT id, records, results, rule_set, version FROM ${table} WHERE records IS NOT NULL ORDER BY id`);
  const before = [amounts(), appeals("authorized_amount")];

  const approved = correct("initial_authorization_date = '2027-03-01'", "period");
  sql(
    together(
      source(0),
      period("02-01", "07-31", "intake"),
      approved,
      change(900, "02-01", "03-01", { change_reason: "Intake" }),
    )("new"),
  );

  script("upgrade-from-0.5.sql");
  expect([amounts(), appeals("answer")]).toEqual(before);
  expect(layout()).toEqual(newLayout);
  expect(rowsOf("SELECT DISTINCT county FROM income_change")).toEqual([{ county: "Butte" }]);
  expect(rowsOf("SELECT * FROM notice_to_mail")).toEqual([]);
  expect(rowsOf("SELECT apply_date FROM latest_result WHERE case_id = 'mailed'")).toEqual([
    { apply_date: "2027-03-01" },
  ]);
  expect(["mailed", "unmailed", "lowered"].map((id) => amountsOf(id))).toEqual([
    [1200, 1200, 1500, 1500],
    [1200, 1200],
    [1200, 1200],
  ]);

  runAndMail("03-02", { args: ["frozen.json"] });
  expect(["mailed", "[narrow\u202f]", "unmailed", "lowered"].map((id) => [amountsOf(id), lettersTo(id)])).toEqual([
    [[1200, 1200, 1500, 1500], ["02-10 03 1500"]],
    [[1200, 1200, 1500, 1500], ["02-10 03 1500"]],
    [[1200, 1200, 1200, 1500], ["03-02 04 1500"]],
    [[1200, 1200, 1200, 1300], ["03-02 04 1300"]],
  ]);
  expect(rowsOf("SELECT apply_date FROM latest_result WHERE case_id = 'unmailed'")).toEqual([
    { apply_date: "2027-04-01" },
  ]);
  expect([problems(), amountsOf("new"), lettersTo("new")]).toEqual([[], [900, 900, 900], []]);
  expect(() => sql(source()("job\u202f"))).toThrow(/violates/);
});

test("an upgrade that fails changes nothing", () => {
  startFrom("test/release-5");
  sql(
    ongoing("B1") +
      insert("authorized_amount", {
        case_id: "B1",
        program: "CF",
        source_id: "job",
        benefit_month: "2027-01-01",
        amount: 1200,
      }),
  );
  sql("CREATE TABLE answer ()");
  const before = layout();
  expect(() => script("upgrade-from-0.5.sql")).toThrow(/already exists/);
  expect([layout(), amountsOf("B1")]).toEqual([before, [1200]]);
});

test("the tables of 0.4 load as docs/upgrading.md says, and a cut that was noticed is not noticed again", () => {
  startFrom("test/release-4");
  const old = (id, amount, begin) =>
    change(amount, begin, "02-10", { id, period_start: "2027-01-01", previous_amount: 1200 })("B1");
  sql(old("b", 1500, "03-01") + old("a", 1800, "05-01"));
  for (const month of ["2027-02", "2027-03"]) {
    expect(exec(process.execPath, ["old-nightly.mjs", "2027-02-10", month], { cwd, env }).status).toBe(0);
  }

  sql(fileOf("docs/upgrading.md").split("file=set-aside.sql\n")[1].split("```")[0]);
  for (const name of ["tables.sql", "load-old-tables.sql", "after-loading.sql"]) script(name);
  expect(exec(...job("04-01", { args: ["frozen.json"] }))).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("no rule for a withdrawn raise"),
  });
  expect(amountsOf("B1")).toEqual([1200, 1500, 1500]);
  expect(rowsOf("SELECT * FROM notice_to_mail")).toMatchObject([
    { benefit_month: "2027-05-01", amounts: [{ after: 1800 }] },
  ]);
  sql(change(900, "05-02", "04-02")("B1"));
});
