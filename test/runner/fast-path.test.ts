import fc from "fast-check";
import { Engine } from "json-rules-engine";
import { readRuleSet } from "../../src/files/rule-files";
import { createDecider } from "../../src/runner/decider";
import { plainChooser } from "../../src/runner/engine";
import { entryOf } from "../../src/runner/entry";
import { fastChooser } from "../../src/runner/fast-path";
import { NO_SETTINGS } from "../../src/runner/settings";
import { caseload } from "../support/caseload";
import { anyRecord, SEEDED } from "../support/records";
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
      fc.tuple(from("program"), from("in", "notIn"), fc.subarray(["CF", "CW", "MC"], { minLength: 1 })),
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
  for (const record of records) results.push(await decider.decide(entryOf(record, 1), NO_SETTINGS));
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
      expect(records.map((record) => fast.decide(entryOf(record, 1), NO_SETTINGS))).toEqual(expected);
      fromMemory += expected.filter(({ status }) => status === "held").length;
    },
  );
  await fc.assert(property, { ...SEEDED, numRuns: 40 });
  expect(fromMemory).toBeGreaterThan(500);
});

test("it asks the engine once for a pattern; a full cache starts afresh and stays right", async () => {
  const records = [...caseload(300)];
  const expected = await decideAll(createDecider(shipped, plainChooser), records);
  const runs = jest.spyOn(Engine.prototype, "run");
  const runsInSecondPass = async (decider) => {
    expect(await decideAll(decider, records)).toEqual(expected);
    runs.mockClear();
    await decideAll(decider, records);
    return runs.mock.calls.length;
  };
  expect(await runsInSecondPass(createDecider(shipped))).toBe(0);
  expect(await runsInSecondPass(createDecider(shipped, fastChooser(40)))).toBeGreaterThan(0);
  runs.mockRestore();
});

test("the engine is what picks the rule", async () => {
  const runs = jest.spyOn(Engine.prototype, "run").mockResolvedValue({ events: [], results: [] });
  const results = await decideAll(createDecider(shipped), [...caseload(5)]);
  runs.mockRestore();
  expect(results.map(({ errors }) => errors[0].message.slice(0, 12))).toEqual(Array(5).fill("No rule fits"));
});
