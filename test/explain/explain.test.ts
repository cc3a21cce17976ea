import { createRunner } from "../../src";
import { conditionText, describeTests } from "../../src/explain/criteria";
import { explain as explainTrace } from "../../src/explain/explain";
import { describeFormula } from "../../src/explain/formulas";
import { readRuleSet } from "../../src/files/rule-files";
import { factNamed } from "../../src/ruleset/model";
import { createDecider } from "../../src/runner/decider";
import { recordFromObject } from "../../src/runner/record";
import { caseload } from "../support/caseload";
import { RAISE } from "../support/records";
import { described, SOURCE, varied } from "../support/rules";

const ready = createRunner();
const explain = async (change) => (await ready).explain({ ...RAISE, ...change });

test("it gives the criteria, the date that started the count, the deadline and the source, as data", async () => {
  const { criteria, steps, rule, missed } = await explain({ verifiedDate: "2020-02-14", runDate: "2020-02-12" });
  expect(criteria.map(({ text }) => text.slice(0, 3))).toEqual(["(a)", "(b)", "(c)", "(d)", "(e)", "It ", "Not"]);
  expect(criteria[4].values).toEqual(["new amount $1,500", "previous amount $1,200"]);
  expect(steps).toContainEqual({
    fact: "anticipatedNoticeStart",
    text: expect.stringContaining("February 14, 2020. That is the verified date"),
  });
  expect(steps).toContainEqual({ fact: "noticeDeadline", text: expect.stringContaining("February 19, 2020") });
  expect(rule).toMatchObject({ basis: "design", citation: expect.stringContaining("2.1.2") });
  expect(missed).toEqual([]);
});

test.each([
  [{ runDate: "2020-02-20" }, "Not met: Notice can be mailed in time"],
  [{ verifiedDate: null }, "Not met: It is verified (verified date is blank)."],
  [{ changeReason: "Other" }, "Not met: (b)"],
  [{ beginDate: "2020-02-10" }, "Not met: (c)"],
  [{ periodRequired: true }, "Not met: (d)"],
  [{ overIrt: true }, "Rule over-irt comes first."],
])("for a CalFresh increase with %j it says what was missing", async (change, words) => {
  expect((await explain(change)).text).toContain(`Why not Mid Period Anticipated Income:\n    ${words}`);
});

test.each([[{ program: "CW" }], [{ newAmount: 900 }]])("for %j nobody expects the new Apply Reason", async (change) => {
  expect((await explain(change)).missed).toEqual([]);
});

test("it gives the warnings, and the figures of the IRT test", async () => {
  const { text } = await explain({ overIrt: null, householdIncome: 1400.5, householdSize: 1 });
  expect(text).toContain("($1,400.50 is above $1,354)");
  expect(text).toMatch(/Warning income-below-amount: Household income is below/);
});

test("an error is explained too", async () => {
  expect((await explain({ overIrt: null })).text).toMatch(/^0042: Not decided\.\n {2}Error: .*Give overIrt/);
});

test("over a caseload it stays short, hides high date, and shows only met criteria", async () => {
  for (const record of caseload(1500)) {
    const { text, criteria, warnings } = await (await ready).explain(record);
    expect(text).not.toMatch(/9999-|, 9999|undefined|null|NaN/);
    expect(text.split("\n").length - warnings.length).toBeLessThanOrEqual(20);
    expect(criteria.filter(({ met }) => !met)).toEqual([]);
  }
});

test("the test beside a sentence is true, even when an edit has made the sentence false", async () => {
  const { conditions, facts } = varied({}).definition;
  const edited = (json, from, to) => JSON.parse(JSON.stringify(json).replace(from, to));
  const rules = {
    extends: "default",
    disable: ["cash-aid-held"],
    conditions: { calFresh: edited(conditions.get("calFresh"), '["CF"]', '["CF","CW"]') },
    facts: { isOverIrt: edited(facts.get("isOverIrt"), '"greaterThan"', '"greaterThanInclusive"') },
  };
  const runner = await createRunner({ rules });
  expect((await runner.explain({ ...RAISE, program: "CW" })).criteria[0]).toEqual({
    text: "(a) The program is CalFresh",
    met: true,
    values: ["program CW"],
    test: "program is CW",
  });
  const atIrt = { ...RAISE, overIrt: null, householdIncome: 2960, irt: 2960 };
  expect((await runner.explain(atIrt)).text).toContain("is above the IRT ($2,960 is at or above $2,960).");
});

test.each([
  [
    { changeReason: "Other" },
    "Change Reason is Other, not Participant Provided - Verbal or Participant Provided - Written",
  ],
  [{ beginDate: "2020-02-10" }, "February 10, 2020 is not after February 10, 2020"],
  [{ runDate: "2020-02-20" }, "February 20, 2020 is after the deadline, February 19, 2020"],
])("for %j, what was not met is told as it is", async (change, words) => {
  expect((await explain(change)).missed[0].unmet[0].test).toBe(words);
});

describe("a group with no name is put into plain words", () => {
  const [up, proved, early] = ["negative", "verified", "beginsAfterReport"].map((condition) => ({ condition }));
  const resolved = (conditions) =>
    varied({ conditions: { mine: { description: "A test.", conditions } } }).conditions.get("mine");

  test.each([
    [{ any: [up, proved] }, "Income goes up, or it is verified"],
    [
      { any: [up, { all: [proved, early] }] },
      "Income goes up, or (it is verified, and it begins after the report date)",
    ],
    [{ not: proved }, "It is not true that it is verified"],
    [{ not: { all: [up, proved] } }, "At least one of these is false: Income goes up; it is verified"],
    [{ not: { any: [up, proved] } }, "None of these is true: Income goes up; it is verified"],
  ])("%j", (conditions, words) => {
    expect(conditionText(resolved(conditions))).toBe(words);
  });

  test("and so are its tests", () => {
    expect(describeTests(resolved({ not: { any: [up, proved] } }))).toBe(
      "none of these is true: new amount is above previous amount; verified date is given",
    );
  });
});

test.each([
  ["noticeDeadline", "the last mailing day for the month that needs notice"],
  ["dataMonthEnd", "the last day of the month before the Submit Month"],
  ["reportMonth", "the 1st of the month of the report date"],
  ["verificationDue", "10 days (verificationDays) after the report date"],
])("the formula of %s is %j", (name, words) => {
  expect(describeFormula(factNamed(varied({}), name), 0)).toBe(words);
});

test("it says which dated value held, and its source", async () => {
  const values = (later) => [
    { value: 10, source: SOURCE },
    { from: "2020-02-01", value: later, source: { ...SOURCE, citation: "A letter" } },
  ];
  const parameters = { noticeDays: { values: values(15) }, verificationDays: { on: "reportDate", values: values(12) } };
  const runner = await createRunner({ rules: { extends: "default", parameters } });
  expect((await runner.explain(RAISE)).text).toContain(
    "Parameter noticeDays: 15 for March 2020, the value from February 1, 2020 (A letter).",
  );
  expect((await runner.explain({ ...RAISE, newAmount: 900, reportDate: "2020-01-31" })).text).toContain(
    "Parameter verificationDays: 10 for the report date (January 31, 2020), the value before February 1, 2020 (A test).",
  );
});

describe("it names the entries behind an answer that a user's variant changed, and the file", () => {
  const changesBehind = async (ruleSet, change = {}) => {
    const trace = await createDecider(ruleSet).trace(recordFromObject(ruleSet.fields, { ...RAISE, ...change }));
    return explainTrace(ruleSet, trace);
  };
  const drop = { newAmount: 900, verifiedDate: "2020-03-05", beginDate: "2020-02-01", runDate: "2020-03-05" };
  const longerToVerify = { facts: { verificationDue: described({ addDays: { to: "reportDate", days: 30 } }) } };

  test.each([
    ["a fact that the rule reads", longerToVerify, drop, ["fact verificationDue"]],
    ["not one that this answer does not read", longerToVerify, {}, []],
    ["the notice days", { parameters: { noticeDays: 15 } }, {}, ["parameter noticeDays"]],
    [
      "a rule that would have decided",
      { disable: ["cf-anticipated-in-time"] },
      {},
      ["rule cf-anticipated-in-time (disabled)"],
    ],
    ["not one that would not have", { disable: ["amount-unchanged"] }, {}, []],
  ])("%s", async (_, variant, change, entries) => {
    const { changedEntries, text } = await changesBehind(varied(variant), change);
    expect(changedEntries).toEqual(entries.map((entry) => ({ entry, file: "variant.json" })));
    expect(text.includes(`rests on changes in variant.json: the ${entries[0]}.`)).toBe(entries.length > 0);
  });

  test("a shipped variant is not the user's", async () => {
    expect((await changesBehind(readRuleSet("calfresh-2026"))).changedEntries).toEqual([]);
  });
});
