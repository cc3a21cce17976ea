import fc from "fast-check";
import { Engine } from "json-rules-engine";
import { createRunner } from "../../src";
import { readRuleSet } from "../../src/files/rule-files";
import { allConditions, testsIn } from "../../src/ruleset/dependencies";
import { createDecider } from "../../src/runner/decider";
import { runEngine } from "../../src/runner/engine";
import { withCache } from "../../src/runner/event-cache";
import { recordFromObject } from "../../src/runner/record";
import { caseload } from "../support/caseload";
import { anyRecord, collect, plusDays, RAISE, SEEDED } from "../support/records";
import { leaf, rule, SOURCE, varied } from "../support/rules";

const shipped = readRuleSet("default");
const from = (...items) => fc.constantFrom(...items);
const fact = (names) => names.map((name) => ({ fact: name }));
const dates = from("reportDate", "verifiedDate", "beginDate", "runDate", "periodStart", "verificationDue", "highDate");
const amounts = from("newAmount", "previousAmount", "householdIncome", "tableIrt");

function conditions(...more) {
  const leaves = fc
    .oneof(
      fc.tuple(dates, from("before", "onOrBefore", "after", "onOrAfter", "equal", "givesTimelyNoticeFor"), fact(dates)),
      fc.tuple(amounts, from("lessThan", "greaterThanInclusive", "notEqual"), fc.oneof(fact(amounts), fc.nat(4000))),
      fc.tuple(dates, from("before", "onOrAfter"), from("2022-06-01", "2025-01-31")),
      fc.tuple(from("program"), from("in", "notIn"), fc.subarray(["CalFresh", "CW", "MC"], { minLength: 1 })),
      fc.tuple(from("overIrt", "isPeriodRequired", ...more), from("equal", "isGiven"), fc.boolean()),
    )
    .map((parts) => leaf(...parts));
  const named = from("applicant", "negative", "midPeriodAnticipatedIncome").map((condition) => ({ condition }));
  const over = (inner) => {
    const parts = fc.array(inner, { minLength: 1, maxLength: 3 });
    return fc.oneof(
      inner,
      parts.map((all) => ({ all })),
      parts.map((any) => ({ any })),
      inner.map((not) => ({ not })),
    );
  };
  return over(over(fc.oneof(leaves, leaves, named)));
}

const anyVariant = fc
  .tuple(
    fc.uniqueArray(fc.tuple(fc.integer({ min: 1, max: 99 }), conditions("drawn")), {
      minLength: 1,
      maxLength: 7,
      selector: ([priority]) => priority,
    }),
    fc.array(fc.record({ when: conditions(), use: fc.boolean() }), { minLength: 1, maxLength: 3 }),
    conditions("drawn", "overissuanceAllowed"),
  )
  .map(([rules, cases, warning]) => ({
    disable: [...shipped.definition.rules.keys()],
    facts: { drawn: { label: "drawn", description: "drawn", source: SOURCE, cases } },
    rules: rules.map(([priority, when]) =>
      rule(`r${priority}`, priority, [when], { type: "held", params: { overissuanceAllowed: { fact: "drawn" } } }),
    ),
    warnings: [rule("drawn-warning", 1, [warning], { type: "warning" })],
  }));

async function decideAll(decider, records) {
  const results = [];
  for (const record of records)
    results.push(decider.resultOf(await decider.decide(recordFromObject(decider.ruleSet.fields, record))));
  return results;
}

test("on random rule sets and records, the cache gives what the engine gives, in any order", async () => {
  let held = 0;
  const property = fc.asyncProperty(
    anyVariant,
    fc.array(anyRecord, { minLength: 30, maxLength: 30 }),
    async (variant, records) => {
      const ruleSet = varied(variant);
      const expected = await decideAll(createDecider(ruleSet, runEngine), records);
      const engine = jest.fn(runEngine);
      const cached = createDecider(ruleSet, withCache(engine));
      expect(await decideAll(cached, records)).toEqual(expected);
      expect(await decideAll(createDecider(ruleSet), records.toReversed())).toEqual(expected.toReversed());
      // The second time round, every event must come from the cache.
      engine.mockClear();
      expect(await decideAll(cached, records)).toEqual(expected);
      expect(engine).not.toHaveBeenCalled();
      held += expected.filter(({ status }) => status === "held").length;
    },
  );
  await fc.assert(property, { ...SEEDED, numRuns: 40 });
  expect(held).toBeGreaterThan(500);
});

test("it asks the engine only so often as the rules have tests, however their answers combine", async () => {
  const tests = (index) => [
    leaf("program", "equal", "GR"),
    leaf("newAmount", "greaterThan", 50 * index),
    leaf("previousAmount", "lessThan", 3500 - 55 * index),
    leaf("beginDate", "equal", plusDays("2020-01-01", index)),
  ];
  const each = Array.from({ length: 58 }, (_, index) => index);
  const ruleSet = varied({
    rules: [
      ...each.map((index) => rule(`r${index}`, 901 + index, tests(index))),
      rule("any", 990, [{ any: each.map((index) => ({ all: tests(index + 58) })) }]),
    ],
  });
  const records = [...caseload(20_000)].map((record) => ({ ...record, program: "GR" }));
  const decider = createDecider(ruleSet);
  const runs = jest.spyOn(Engine.prototype, "run");
  const results = await decideAll(decider, records);
  const asked = runs.mock.calls.length;
  await decideAll(decider, records);
  const askedAgain = runs.mock.calls.length - asked;
  runs.mockRestore();
  expect(asked).toBeLessThanOrEqual(allConditions(ruleSet).flatMap(testsIn).length);
  expect(askedAgain).toBe(0);
  expect(results.slice(-50)).toEqual(await decideAll(createDecider(ruleSet, runEngine), records.slice(-50)));
});

test("the engine gets each rule and named condition as it was written, with its rank as its priority", async () => {
  const lone = { ...rule("lone", 2000, []), conditions: leaf("beginDate", "after", "2030-01-01") };
  const ruleSet = varied({ rules: [lone] });
  const [added, named] = ["addRule", "setCondition"].map((method) => jest.spyOn(Engine.prototype, method));
  await decideAll(createDecider(ruleSet, runEngine), [RAISE]);
  const [rules, conditions] = [added.mock.calls.map(([json]) => json), new Map(named.mock.calls)];
  jest.restoreAllMocks();
  const count = shipped.rules.length;
  expect(rules.slice(0, count + 1)).toEqual([
    { ...lone, priority: count + 1, conditions: { all: [lone.conditions] } },
    ...shipped.rules.map(({ json }, index) => ({ ...json, priority: count - index })),
  ]);
  expect(conditions.get("midPeriodAnticipatedIncome")).toEqual(
    shipped.definition.conditions.get("midPeriodAnticipatedIncome").conditions,
  );
});

test("the engine is what picks the rule", async () => {
  const runs = jest.spyOn(Engine.prototype, "run").mockResolvedValue({ events: [], results: [] });
  const results = await decideAll(createDecider(shipped), [...caseload(5)]);
  runs.mockRestore();
  expect(results.map(({ errors }) => errors[0].message.slice(0, 12))).toEqual(Array(5).fill("No rule fits"));
});

test("the outcome is taken from the event that the engine emits", async () => {
  const event = { type: "held", params: { applyDate: { fact: "reportDate" }, changeType: 9 } };
  const { addRule } = Engine.prototype;
  jest.spyOn(Engine.prototype, "addRule").mockImplementation(function (json) {
    return addRule.call(this, json.name === "cf-anticipated-in-time" ? { ...json, event } : json);
  });
  const [result] = await decideAll(createDecider(shipped), [RAISE]);
  jest.restoreAllMocks();
  expect(result).toMatchObject({ status: "held", applyDate: RAISE.reportDate, applyReason: null, changeType: 9 });
});

test("with cache: false the engine is run for every record, once for the decision and once for the warnings", async () => {
  const runner = await createRunner({ cache: false });
  const runs = jest.spyOn(Engine.prototype, "run");
  await collect(runner.determineAll([RAISE, RAISE, RAISE]));
  expect(runs).toHaveBeenCalledTimes(6);
  runs.mockRestore();
});
