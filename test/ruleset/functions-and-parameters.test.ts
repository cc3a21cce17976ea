/** Parameters that vary by case, and the functions for amounts and working days. */
import { createRunner } from "../../src";
import { cli, scratch } from "../support/cli";
import { RAISE } from "../support/records";
import { dated, decided, described, leaf, rule, SOURCE, varied } from "../support/rules";

/** A rule set whose result field `it` shows one fact. */
const showing = (type, fact, parameters = {}) =>
  varied({ results: { it: described({ type }) }, facts: { it: described(fact) }, parameters });
const exception = (when, value, from?) => ({ when, value, from, source: SOURCE });
const isLarge = leaf("newAmount", "greaterThan", 2000);
const isWritten = leaf("changeReason", "equal", "Participant Provided - Written");
const run = (args, variant, files = {}) =>
  cli(args, { cwd: scratch({ "mine.json": { extends: "default", ...variant }, ...files }) });

describe("functions", () => {
  test.each([
    [684, 4.33, 2961.72],
    [1365, 2.167, 2957.96], // 2957.955
    [1.15, 0.5, 0.58], // 0.575, which floating point takes for 0.57499…
    [1.15, -0.5, -0.58],
    [0.01, 0.4999, 0],
    [999_999_999.99, 99.9999, 99_999_899_999],
    [null, 2, null],
  ])("%s times %s is %s", async (irt, factor, value) => {
    expect((await decided(showing("money", { product: ["irt", factor] }), { irt })).it).toBe(value);
  });

  test.each([
    ["2020-01-31", "2020-02-01", 1, 1],
    ["2020-02-01", "2020-02-29", 28, 0],
    ["2020-02-10", "2019-12-31", -41, -2],
    ["2020-02-10", null, null, null],
  ])("from %s to %s is %s days and %s months", async (reportDate, verifiedDate, days, months) => {
    const between = async (name) =>
      (await decided(showing("count", { [name]: ["reportDate", "verifiedDate"] }), { reportDate, verifiedDate })).it;
    expect([await between("daysBetween"), await between("monthsBetween")]).toEqual([days, months]);
  });

  test("there are no days until high date", async () => {
    expect((await decided(showing("count", { daysBetween: ["runDate", "highDate"] }))).it).toBe(null);
  });

  // January 1, 2027 is a Friday, and January 18 a Monday.
  test.each([
    ["2027-01-04", 5, "2027-01-11"],
    ["2027-01-15", 1, "2027-01-19"],
    ["2027-01-16", 1, "2027-01-19"],
    ["2027-01-16", 0, "2027-01-16"],
    ["2027-01-04", -1, "2026-12-31"],
    ["2026-12-31", 11, "2027-01-19"],
    [null, 1, null],
  ])("%s plus %s working days is %s", async (verifiedDate, days, day) => {
    const holidays = { description: "x", source: SOURCE, value: ["2027-01-01", "2027-01-18"] };
    const fact = { addWorkingDays: { to: "verifiedDate", days, holidays: "holidays" } };
    expect((await decided(showing("date", fact, { holidays }), { verifiedDate })).it).toBe(day);
  });
});

describe("a parameter that varies by case", () => {
  const values = [...dated([undefined, 1]), exception(isLarge, 2), exception(isWritten, 3, "2020-02-11")];
  const written = { changeReason: "Participant Provided - Written" };
  const showingLimit = (limit) => showing("money", { sum: ["limit", 0] }, { limit: { description: "x", ...limit } });

  test.each([
    ["no exception fits", {}, 1],
    ["one fits", { newAmount: 2500 }, 2],
    ["its day has not come", { ...written, reportDate: "2020-02-10" }, 1],
    ["the last of two holds", { ...written, newAmount: 2500, reportDate: "2020-02-11" }, 3],
  ])("%s", async (_, change, value) => {
    const record = { changeReason: "Participant Provided - Verbal", ...change };
    expect((await decided(showingLimit({ on: "reportDate", values }), record)).it).toBe(value);
  });

  test("it is blank when no value fits", async () => {
    expect((await decided(showingLimit({ values: [exception(isLarge, 2)] }))).it).toBe(null);
  });

  // With February 2020's 29 days, ten days' notice for March ends on the 19th, and fifteen days' on the 14th.
  test.each([
    [1500, "2020-02-15", "2020-03-01", "2020-02-19", "Mid Period Anticipated Income"],
    [2500, "2020-02-14", "2020-03-01", "2020-02-14", "Mid Period Anticipated Income"],
    [2500, "2020-02-15", "2020-04-01", "2020-03-16", "Mid Period - Negative"],
  ])("notice for $%s, run on %s, cuts from %s", async (newAmount, runDate, applyDate, noticeDeadline, applyReason) => {
    const ruleSet = varied({ parameters: { noticeDays: { addValues: [exception(isLarge, 15)] } } });
    expect(await decided(ruleSet, { newAmount, runDate })).toMatchObject({
      applyDate,
      noticeDeadline,
      applyReason,
      earliestDecreaseDate: applyDate,
    });
  });

  test("the deadline is the earlier of the cutoff and the counted one", async () => {
    const ruleSet = varied({
      parameters: { noticeCutoffs: { "2020-03": "2020-02-17" }, noticeDays: { addValues: [exception(isLarge, 15)] } },
    });
    expect((await decided(ruleSet)).noticeDeadline).toBe("2020-02-17");
    expect((await decided(ruleSet, { newAmount: 2500 })).noticeDeadline).toBe("2020-02-14");
  });

  test("explain says which value held, why, and its source", async () => {
    const parameters = { noticeDays: { addValues: [exception(isLarge, 15)] } };
    const runner = await createRunner({ rules: { extends: "default", parameters } });
    const { steps } = await runner.explain({ ...RAISE, newAmount: 2500 });
    expect(steps.find(({ fact }) => fact === "noticeDays").text).toMatch(
      /15 for March 2020.*A test.*\$2,500 is above \$2,000/,
    );
  });
});

test.each([
  [
    "a when that reads the outcome",
    { parameters: { verificationDays: { addValues: [exception(leaf("status", "equal", "held"), 5)] } } },
    /"status" is known only after a rule has decided/,
  ],
  [
    "a when that rests on its own parameter",
    { parameters: { noticeDays: { addValues: [exception(leaf("runNoticeMonth", "isGiven", true), 15)] } } },
    /\[cycle\]/,
  ],
  [
    "values added to nothing",
    { parameters: { noticeDay: { addValues: [exception(isLarge, 15)] } } },
    /Did you mean "noticeDays"/,
  ],
  [
    "an added value that always fits",
    { parameters: { noticeDays: { addValues: dated([undefined, 15]) } } },
    /Add it, or a "when"/,
  ],
  [
    "sweep programs that vary",
    { parameters: { sweepPrograms: { addValues: [exception(isLarge, ["CF"])] } } },
    /sweepPrograms/,
  ],
  [
    "a fact as a count of days",
    { facts: { it: described({ addDays: { to: "runDate", days: { fact: "householdSize" } } }) } },
    /"when"/,
  ],
  [
    "a fact with a parameter's name",
    { facts: { noticeDays: described({ firstOf: ["householdSize", 10] }) } },
    /"when"/,
  ],
  ["a fact as a factor", { facts: { it: described({ product: ["newAmount", "householdSize"] }) } }, /parameter/],
  [
    "a factor of five decimals",
    { facts: { it: described({ product: ["newAmount", 4.33333] }) } },
    /four decimal|4 decimal/,
  ],
  [
    "part of a rule",
    { rules: [{ name: "over-irt", priority: 605 }] },
    /replaces the rule "over-irt" whole.*Copy it from \S*decision\.json:\d+/,
  ],
])("%s is a fault that leads to the fix", (_, variant, message) => {
  expect(() => varied(variant)).toThrow(message);
});

describe("a file with no column for a field of the user's own", () => {
  const fields = {
    county: described({ type: "text" }),
    unit: described({ type: "text" }),
    unread: described({ type: "text" }),
  };
  const rules = [rule("own", 550, [leaf("county", "equal", "Kern"), leaf("unit", "equal", "A")])];
  const files = { "in.csv": `${Object.keys(RAISE)}\n${Object.values(RAISE)}\n`, "in.json": [RAISE] };

  test.each(Object.keys(files))("%s gets one warning, which names those that the rules read", (file) => {
    const { stderr } = run(`run ${file} --rules mine.json`, { fields, rules }, files);
    expect(stderr.match(/^.*county.*$/gm)).toEqual([expect.stringContaining("county and unit")]);
    expect(stderr).not.toContain("unread");
  });

  test("a shipped rule set's optional fields are not the user's own", () => {
    const { status, stderr } = run("run in.csv --rules mine.json", { extends: "calfresh-2026" }, files);
    expect(status).toBe(0);
    expect(stderr).not.toContain("infoSource");
  });
});
