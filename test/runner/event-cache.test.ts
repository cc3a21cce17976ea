import fc from "fast-check";
import { Engine } from "json-rules-engine";
import { readRuleSet } from "../../src/files/rule-files";
import { allConditions, testsIn } from "../../src/ruleset/model";
import { createDecider } from "../../src/runner/decider";
import { plainChooser } from "../../src/runner/engine";
import { recordFromObject } from "../../src/runner/record";
import { caseload } from "../support/caseload";
import { anyRecord, plusDays, RAISE, SEEDED } from "../support/records";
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

test("on random rule sets and records, the fast path equals a new plain Engine for each record", async () => {
  let fromMemory = 0;
  const property = fc.asyncProperty(
    anyVariant,
    fc.array(anyRecord, { minLength: 30, maxLength: 30 }),
    async (variant, records) => {
      const ruleSet = varied(variant);
      const expected = await decideAll(createDecider(ruleSet, plainChooser), records);
      const fast = createDecider(ruleSet);
      expect(await decideAll(fast, records)).toEqual(expected);
      // With no await: the second time round, every answer must come from memory.
      expect(records.map((record) => fast.resultOf(fast.decide(recordFromObject(ruleSet.fields, record))))).toEqual(
        expected,
      );
      fromMemory += expected.filter(({ status }) => status === "held").length;
    },
  );
  await fc.assert(property, { ...SEEDED, numRuns: 40 });
  expect(fromMemory).toBeGreaterThan(500);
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
  expect(results.slice(-50)).toEqual(await decideAll(createDecider(ruleSet, plainChooser), records.slice(-50)));
});

test("the engine gets each rule and named condition as it was written", async () => {
  const lone = { ...rule("lone", 2000, []), conditions: leaf("beginDate", "after", "2030-01-01") };
  const ruleSet = varied({ rules: [lone] });
  const [added, named] = ["addRule", "setCondition"].map((method) => jest.spyOn(Engine.prototype, method));
  await decideAll(createDecider(ruleSet), [RAISE]);
  const [rules, conditions] = [added.mock.calls.map(([json]) => json), new Map(named.mock.calls)];
  jest.restoreAllMocks();
  expect(rules).toContainEqual({ ...lone, conditions: { all: [lone.conditions] } });
  expect(rules).toEqual(expect.arrayContaining([...shipped.definition.rules.values()]));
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
