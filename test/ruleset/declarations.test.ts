import { createFixtureRunner } from "../../src/testing/fixtures";
import { RAISE } from "../support/records";
import { dated, decided, described, leaf, rule, SOURCE, varied } from "../support/rules";

/** A rule set whose result field `it` shows one fact. */
const showing = (type, fact, more = {}) =>
  varied({ results: { it: described({ type }) }, facts: { it: described(fact) }, ...more });

test.each([
  [{ sum: ["newAmount", "irt", 0.2] }, { newAmount: 0.1, irt: 1199.99 }, 1200.29],
  [{ sum: ["newAmount", "irt"] }, {}, null],
  [{ difference: ["previousAmount", "newAmount"] }, { previousAmount: 1200.1, newAmount: 1500.3 }, -300.2],
  [{ difference: ["newAmount", "previousAmount"] }, { previousAmount: null }, null],
  [{ leastOf: ["irt", "newAmount", 1600] }, {}, 1500],
  [{ greatestOf: ["irt", "newAmount", 1600] }, {}, 1600],
  [{ leastOf: ["irt", "householdIncome"] }, {}, null],
])("%j for %j is %j", async (fact, change, value) => {
  expect((await decided(showing("money", fact), change)).it).toBe(value);
});

// January 1, 2027 is a Friday, and January 18 a Monday.
test.each([
  ["workingDayOnOrAfter", "2027-01-01", undefined, "2027-01-01"],
  ["workingDayOnOrAfter", "2027-01-01", "holidays", "2027-01-04"],
  ["workingDayOnOrAfter", "2027-01-16", "holidays", "2027-01-19"],
  ["workingDayOnOrBefore", "2027-01-18", "holidays", "2027-01-15"],
  ["workingDayOnOrBefore", "2027-01-03", "holidays", "2026-12-31"],
  ["workingDayOnOrBefore", null, "holidays", null],
])("%s %s, less %s, is %s", async (name, verifiedDate, holidays, day) => {
  const parameters = { holidays: { description: "x", source: SOURCE, value: ["2027-01-01", "2027-01-18"] } };
  expect(
    (await decided(showing("date", { [name]: { of: "verifiedDate", holidays } }, { parameters }), { verifiedDate })).it,
  ).toBe(day);
});

test.each([
  [null, null],
  ["2019-12-31", null],
  ["2020-01-01", 100],
  ["2020-01-31", 100],
  ["2020-02-01", 125],
])("on %s a dated parameter is %s", async (verifiedDate, value) => {
  const parameters = {
    limit: { description: "x", on: "verifiedDate", values: dated(["2020-01-01", 100], ["2020-02-01", 125]) },
  };
  expect((await decided(showing("money", { firstOf: ["limit"] }, { parameters }), { verifiedDate })).it).toBe(value);
});

test.each([
  ["2027-11-20", "2027-12-01", "2027-11-20"],
  ["2027-11-21", "2028-01-01", "2027-12-16"],
  ["2027-12-17", "2028-02-01", "2028-01-16"],
])("with 15 days' notice from January 2028, a run on %s cuts from %s", async (runDate, applyDate, noticeDeadline) => {
  const ruleSet = varied({ parameters: { noticeDays: { values: dated([undefined, 10], ["2028-01-01", 15]) } } });
  const record = {
    reportDate: "2027-11-01",
    verifiedDate: "2027-11-01",
    beginDate: "2027-12-01",
    periodStart: "2027-10",
    runDate,
  };
  expect(await decided(ruleSet, record)).toMatchObject({ applyDate, noticeDeadline });
});

test("addRows adds a row, replaces one by name, and keeps the rest", () => {
  const { rows } = varied({}).definition.tables.get("calFreshIrt");
  const added = [
    { ...rows[0], amounts: [1] },
    { ...rows[0], name: "FY2018", from: "2017-10-01", through: "2018-09-30" },
  ];
  expect(varied({ tables: { calFreshIrt: { addRows: added } } }).definition.tables.get("calFreshIrt").rows).toEqual([
    added[0],
    ...rows.slice(1),
    added[1],
  ]);
});

test.each([
  [{ type: "count" }, 0, 0],
  [{ type: "count", least: 1 }, 0, /from 1 to/],
  [{ type: "money", most: 50 }, 50.01, /from 0 to 50\./],
  [{ type: "date" }, "1970-01-01", "1970-01-01"],
  [{ type: "month" }, "2027-03-15", "2027-03"],
  [{ type: "text" }, "Kern", "Kern"],
  [{ type: "text", values: ["earned", "unearned"] }, "unerned", /Did you mean "unearned"/],
  [{ type: "text", values: "programs" }, "CalWORKs", "CW"],
  [{ type: "boolean", required: true }, null, /own is missing/],
])("a field %j given %j", async (declared, own, expected) => {
  const result = await decided(
    varied({ fields: { own: described(declared) }, results: { own: described({ type: declared.type }) } }),
    { own },
  );
  expect(result).toMatchObject(
    expected instanceof RegExp
      ? { errors: [{ field: "own", message: expect.stringMatching(expected) }] }
      : { own: expected },
  );
});

test("a result takes its fact, else its param, else null; a warning can read it", async () => {
  const text = described({ type: "text" });
  const ruleSet = varied({
    results: { byFact: text, byParam: text, byNothing: text },
    facts: { byFact: described({ firstOf: ["program"] }) },
    rules: [
      rule("r", 2000, [leaf("program", "equal", "CF")], {
        type: "held",
        params: { byFact: "lost", byParam: "CF 377" },
      }),
    ],
    warnings: [rule("w", 1, [leaf("byParam", "isGiven", true)], { type: "warning" })],
  });
  const result = await decided(ruleSet);
  expect([result.warnings, Object.entries(result).slice(-3)]).toEqual([
    ["w"],
    [
      ["byFact", "CF"],
      ["byParam", "CF 377"],
      ["byNothing", null],
    ],
  ]);
});

test("a released field can gain a spelling, and keeps what its new declaration leaves out", async () => {
  const ruleSet = varied({ fields: { beginDate: described({ type: "date", spellings: ["Start"] }) } });
  expect((await decided(ruleSet, { beginDate: null })).errors).toEqual([
    { field: "beginDate", message: "beginDate is missing." },
  ]);
});

test("after a rename, the old name stands for the new in rules, facts, parameters, guarantees, records and fixtures", async () => {
  const OLD = "Mid Period Anticipated Income";
  const ruleSet = varied({
    applyReasons: { Announced: { description: "Renamed.", spellings: [OLD] } },
    programs: { SNAP: { description: "Renamed.", spellings: ["CF"] } },
    disable: [`applyReasons.${OLD}`, "programs.CF"],
    parameters: { old: { description: "x", source: SOURCE, value: OLD } },
    facts: {
      reason: described({ cases: [{ when: leaf("priorApplyReason", "notEqual", { fact: "old" }), use: OLD }] }),
    },
    rules: [
      rule("r", 2000, [leaf("irt", "isGiven", true)], { type: "held", params: { applyReason: { fact: "reason" } } }),
    ],
  });
  const renamed = { program: "SNAP", applyReason: "Announced", applyReasonDescription: "Renamed." };
  expect(await decided(ruleSet)).toMatchObject({ ...renamed, rule: "cf-anticipated-in-time" });
  expect(await decided(ruleSet, { priorApplyDate: "2020-03-01", priorApplyReason: OLD })).toMatchObject(renamed);
  expect(await decided(ruleSet, { irt: 1 })).toMatchObject(renamed);
  expect(await decided(ruleSet, { irt: 1, priorApplyReason: "Announced" })).toMatchObject({ applyReason: null });
  expect(ruleSet.sweepPrograms).toContain("SNAP");

  const run = (record, expected) =>
    createFixtureRunner(ruleSet)({ record: { ...RAISE, ...record }, variants: [], expect: expected });
  const guarantee = "new-reason-calfresh-begin-date";
  expect((await run({}, { applyReason: OLD, program: "CF", guarantee })).mismatches).toEqual([]);
  expect((await run({ irt: 1 }, { guarantee })).mismatches).toMatchObject([{ actual: "broken" }]);
});

test("an unknown param leads to results, and a used entry cannot be disabled", () => {
  const rules = [rule("r", 1, [leaf("irt", "isGiven", true)], { type: "held", params: { noticeForm: "x" } })];
  expect(() => varied({ rules })).toThrow('Declare it under "results"');
  expect(() => varied({ disable: ["facts.submitMonth"] })).toThrow('"submitMonth" was disabled, and is still used');
});
