import { cpSync } from "node:fs";
import { join } from "node:path";
import { checkRules } from "../../src/analysis/check/check";
import { parseDay } from "../../src/calendar/days";
import { createDecider } from "../../src/runner/decider";
import { cli, ROOT, scratch } from "../support/cli";
import { daysBetween } from "../support/records";
import { dated, described, leaf, rule, SOURCE, varied } from "../support/rules";

const { rules, tables, conditions } = varied({}).definition;
const check = async (variant, options = {}) =>
  (await checkRules(createDecider(varied(variant)), { records: 20_000, ...options })).findings;
const withParams = (name, params, type = "applied") => ({
  rules: [{ ...rules.get(name), event: { type, params: { ...rules.get(name).event.params, ...params } } }],
});

test.each(["default", "calfresh-2026"])("%s passes the search, which says that it is no proof", (name) => {
  expect(cli(`check ${name} --quick`)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/0 faults, 0 warnings\.\n.*100,000 records\. This is a search, not a proof\./),
  });
});

test("5 days' notice fails, with a counter-example that works as a fixture", () => {
  const cwd = scratch({ "five.json": { extends: "default", parameters: { noticeDays: 5 } } });
  const { status, stdout } = cli("check --rules five.json --quick", { cwd });
  expect([status, stdout]).toEqual([1, expect.stringContaining('"type-2-has-ten-days" is broken')]);
  const pasted = /^ {2}\{$.*?^ {2}\}$/ms.exec(stdout)[0];
  const fixtures = scratch({ "pasted.json": `{"cases": [${pasted}]}` });
  expect([cli(`test ${fixtures} --rules five.json`, { cwd }).status, cli(`test ${fixtures}`, { cwd }).status]).toEqual([
    1, 0,
  ]);
  const { record } = JSON.parse(pasted);
  expect(Object.keys(record).length).toBeLessThanOrEqual(10);
  expect(
    daysBetween(
      record.runDate,
      JSON.parse(cli("run --rules five.json", { cwd, input: JSON.stringify(record) }).stdout).applyDate,
    ),
  ).toBeLessThanOrEqual(10);
});

test.each([
  ["never-before-begin-date", withParams("period-required", { applyDate: { fact: "periodStart" } })],
  ["unverified-type-2-waits", withParams("cf-negative-unverified", { applyDate: { fact: "negativeNoticeMonth" } })],
  ["type-2-has-ten-days", { parameters: { noticeDays: 9 } }],
  ["type-2-has-ten-days", { parameters: { countMailingDay: true } }],
  ["no-notice-means-overissuance", withParams("over-irt", { changeType: null, overissuanceAllowed: null })],
  ["type-2-no-overissuance", withParams("cf-negative", { overissuanceAllowed: true })],
  [
    "new-reason-calfresh-begin-date",
    withParams("cf-anticipated-late", { applyReason: "Mid Period Anticipated Income" }),
  ],
  [
    "new-reason-calfresh-begin-date",
    {
      disable: ["cash-aid-held"],
      conditions: {
        calFresh: { ...conditions.get("calFresh"), conditions: leaf("program", "in", ["CF", "CW", "RCA"]) },
      },
    },
  ],
])("the guarantee %s can fail", async (name, variant) => {
  const findings = await check(variant, { records: 8000 });
  expect(new Set(findings.map(({ code }) => code))).toEqual(new Set(["broken-guarantee"]));
  expect(findings[0].fixture.expect).toEqual({ guarantee: name });
});

test("a gap comes with a record", async () => {
  expect(await check({ programs: { TNB: { description: "New" } } })).toMatchObject([
    { code: "gap", example: { program: "TNB" } },
  ]);
});

test("an Apply Date that can be blank is a fault", async () => {
  const findings = await check(withParams("over-irt", { applyDate: { fact: "verifiedDate" } }));
  expect(findings.find(({ code }) => code === "blank-apply-date").example).not.toHaveProperty("verifiedDate");
});

test("a rule that never decides is named, with the rule that shadows it", async () => {
  expect(await check({ rules: [{ ...rules.get("cf-anticipated-in-time"), priority: 300 }] })).toMatchObject([
    { code: "empty-guarantee", message: expect.stringContaining("new-reason-calfresh-begin-date") },
    {
      code: "shadowed",
      message: expect.stringMatching(/"cf-anticipated-in-time" .* over-irt \(600\), .*cf-anticipated-late \(310\)/),
    },
  ]);
  expect(
    await check({ rules: [rule("both", 2000, [{ condition: "verified" }, { condition: "unverified" }])] }),
  ).toMatchObject([{ code: "never-fits" }]);
});

test("a narrow rule is found, and not called idle", async () => {
  const narrow = [
    leaf("program", "equal", "RCA"),
    leaf("newAmount", "equal", 1234.56),
    leaf("beginDate", "equal", "2031-07-04"),
    leaf("householdSize", "equal", 17),
  ];
  const findings = await check({ rules: [rule("narrow", 2000, narrow)] });
  expect(findings.filter(({ code }) => code !== "broken-guarantee")).toEqual([]);
});

test("what nothing uses is only a warning", () => {
  const cwd = scratch({
    "spare.json": { extends: "default", parameters: { spare: { description: "x", source: SOURCE, value: 1 } } },
  });
  expect(cli("check spare.json --quick", { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^spare\.json:4:5: Warning: .*\[unused\]/m),
  });
});

test("a gap in a dated table is a fault, and its end within 90 days a warning", async () => {
  const table = tables.get("calFreshIrt");
  const findings = (rows, runDate) =>
    check({ tables: { calFreshIrt: { ...table, rows } } }, { records: 5000, runDate: parseDay(runDate) });
  const [first, , third] = table.rows;
  expect(await findings([third, first], "2021-07-01")).toMatchObject([
    { code: "guarantee-changed" },
    { code: "table-gap", message: expect.stringContaining("2019-10-01 through 2020-09-30") },
  ]);
  expect(await findings([third], "2021-07-02")).toMatchObject([
    { code: "guarantee-changed" },
    { code: "table-ends", severity: "warning" },
  ]);
});

/** The warnings that need no search. Editing the table is always one, which test/analysis/weakened.test.ts covers. */
const lints = async (variant, runDate = "2027-01-01") =>
  (await check(variant, { records: 0, runDate: parseDay(runDate) }))
    .filter(
      ({ severity, code }) => severity === "warning" && code !== "guarantee-changed" && code !== "empty-guarantee",
    )
    .map(({ code, message }) => `${code}: ${message}`);

test("a parameter whose first value has a start names the dates with no value", async () => {
  const parameters = { verificationDays: { on: "reportDate", values: dated(["2028-01-01", 15]) } };
  expect(await lints({ parameters })).toEqual([
    expect.stringContaining("no value when reportDate is before 2028-01-01"),
  ]);
});

describe("a list of holidays", () => {
  const withHolidays = (holidays) => ({
    parameters: { holidays: { description: "x", ...holidays } },
    facts: { open: described({ workingDayOnOrAfter: { of: "reportDate", holidays: "holidays" } }) },
    results: { open: described({ type: "date" }) },
  });
  const oneList = withHolidays({ source: SOURCE, value: ["2028-12-25", "2029-01-01"] });

  test("should not be split by date", async () => {
    const values = dated([undefined, ["2028-12-25"]], ["2029-01-01", ["2029-01-01"]]);
    expect(await lints(withHolidays({ on: "reportDate", values }))).toEqual([expect.stringMatching(/^split-holidays/)]);
  });

  test("runs out after its last day", async () => {
    const aboutHolidays = async (runDate) =>
      (await lints(oneList, runDate)).filter((line) => !line.startsWith("table"));
    expect(await aboutHolidays("2029-01-01")).toEqual([]);
    expect(await aboutHolidays("2029-01-02")).toEqual([expect.stringMatching(/^holidays-end: .* is 2029-01-01/)]);
  });
});

test.each([
  ["itself", {}, leaf("county", "equal", "Butte"), 1],
  ["through a fact", {}, leaf("place", "in", ["Butte"]), 1],
  ["with its values listed", { values: ["Butte"] }, leaf("county", "equal", "Butte"), 0],
  ["only with another field", {}, leaf("county", "equal", { fact: "id" }), 0],
])("free text that is compared %s", async (_, keys, test, count) => {
  const warnings = await lints({
    fields: { county: described({ type: "text", ...keys }) },
    facts: { place: described({ firstOf: ["county"] }) },
    warnings: [rule("w", 1, [test], { type: "warning" })],
  });
  expect(warnings.filter((line) => line.startsWith('free-text: The field "county"'))).toHaveLength(count);
});

// The slips are made in a table that ends with FY2027, so that a later year changes no message.
const IRT_ROWS = tables.get("calFreshIrt").rows;
const FY2027 = IRT_ROWS.find(({ name }) => name === "FY2027");
const EARLIER_ROWS = IRT_ROWS.slice(0, IRT_ROWS.indexOf(FY2027));

test.each([
  [
    "an extra digit",
    { amounts: FY2027.amounts.with(3, 35_750) },
    "35,750 for size 4, which is out of step with the sizes",
  ],
  ["a lost digit at the end", { amounts: FY2027.amounts.with(7, 603) }, "603 for size 8"],
  [
    "two digits swapped",
    { amounts: FY2027.amounts.with(3, 3755) },
    "3,755 for size 4, which is out of step with the same size",
  ],
  ["a short row", { amounts: FY2027.amounts.slice(0, 7) }, "has 7 amounts"],
  [
    "a year's figures",
    { amounts: FY2027.amounts.map((amount) => 12 * amount), eachAdditional: 12 * 616 },
    "% of FY2026",
  ],
  ["an odd increment", { eachAdditional: 6160 }, "adds 6,160 for each further person"],
])("%s in a table is a warning", async (_, change, words) => {
  expect(
    await lints({
      tables: { calFreshIrt: { description: "The IRT.", rows: [...EARLIER_ROWS, { ...FY2027, ...change }] } },
    }),
  ).toEqual([expect.stringContaining(words)]);
});

test("a table of one row is judged by size, and by the run date", async () => {
  const rows = [{ ...FY2027, amounts: FY2027.amounts.with(3, 35_750) }];
  expect(await lints({ tables: { calFreshIrt: { description: "x", rows } } }, "2026-09-30")).toEqual([
    expect.stringContaining("35,750"),
    expect.stringMatching(/^table-starts/),
  ]);
});

test("a field that nothing reads, and a result that nothing sets, are warnings", async () => {
  const own = described({ type: "money" });
  expect(await lints({ fields: { rent: own }, results: { rise: own } })).toEqual([
    expect.stringContaining('field "rent"'),
    expect.stringContaining('result field "rise"'),
  ]);
});

test("a folder's variants are loaded too", () => {
  const cwd = scratch({ "variants/old.json": { extends: "..", disable: ["no-such-rule"] } });
  cpSync(join(ROOT, "rules"), cwd, { recursive: true });
  expect(cli("check . --quick", { cwd })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^variants\/old\.json:.*\[unknown-rule\]/),
  });
});
