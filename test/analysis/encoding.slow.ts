/** Holds the prover's encoding to the runner: for random rules and records, it must leave no other result possible. */

import { encode } from "../../src/analysis/prover/encoding";
import { startSolver } from "../../src/analysis/prover/solver";
import { SymbolicRecord } from "../../src/analysis/prover/symbolic-record";
import { SymbolicValues } from "../../src/analysis/prover/values";
import { seededRandom } from "../../src/analysis/search/random";
import { sampleToRecord, shiftSample } from "../../src/analysis/search/sample";
import { searchRecords } from "../../src/analysis/search/search";
import { dayOf, HIGH_DATE, isoDay } from "../../src/calendar/days";
import { readRuleSet } from "../../src/files/rule-files";
import { FUNCTIONS } from "../../src/ruleset/functions/all";
import { readFact } from "../../src/ruleset/model";
import { OPERATOR_NAMES } from "../../src/ruleset/operators/all";
import { createDecider } from "../../src/runner/decider";
import { holdsSample } from "../support/prover";
import { dated, described, leaf, rule, SOURCE, varied } from "../support/rules";

let solver;
beforeAll(async () => {
  solver = await startSolver();
});
afterAll(() => solver.close());

/** Every function once, and every operator once, over operands drawn from all that came before. */
function randomVariant(seed) {
  const { between, pick, chance } = seededRandom(seed);
  const day = () => isoDay(between(dayOf(2019, 1, 1), dayOf(2027, 1, 1)));
  const dates = ["reportDate", "verifiedDate", "beginDate", "runDate", "periodEnd", "highDate", "ownDate"];
  const amounts = ["newAmount", "previousAmount", "people", "limit"];
  const some = (names) => [pick(names), pick(names)];
  const step = (most) => (chance(0.3) ? { fact: "steps" } : between(-most, most));
  const made = {
    firstOf: [amounts, () => [...some(amounts), 12.5]],
    latestOf: [dates, () => some(dates)],
    earliestOf: [dates, () => some(dates)],
    greatestOf: [amounts, () => some(amounts)],
    leastOf: [amounts, () => [...some(amounts), 2500]],
    sum: [amounts, () => [...some(amounts), -0.07]],
    difference: [amounts, () => some(amounts)],
    product: [amounts, () => [pick(amounts), pick([4.33, -0.005, "factor"])]],
    daysBetween: [amounts, () => some(dates)],
    monthsBetween: [amounts, () => some(dates)],
    addWorkingDays: [
      dates,
      () => ({ to: pick(dates), days: step(12), holidays: chance(0.7) ? "holidays" : undefined }),
    ],
    startOfMonth: [dates, () => ({ of: pick(dates), plusMonths: step(30) })],
    endOfMonth: [dates, () => ({ of: pick(dates), plusMonths: step(30) })],
    addDays: [dates, () => ({ to: pick(dates), days: step(90) })],
    workingDayOnOrAfter: [dates, () => ({ of: pick(dates), holidays: chance(0.7) ? "holidays" : undefined })],
    workingDayOnOrBefore: [dates, () => ({ of: pick(dates), holidays: "holidays" })],
    firstMonthWithNotice: [dates, () => pick(dates)],
    lastMailingDay: [dates, () => pick(dates)],
    lookUp: [amounts, () => ({ table: "calFreshIrt", on: pick(dates), size: "people" })],
  };
  expect(Object.keys(made).sort()).toEqual(Object.keys(FUNCTIONS).sort());
  const facts = {};
  for (const [name, [pool, args]] of Object.entries(made).sort(() => between(-1, 1))) {
    facts[name] = described({ [name]: args() });
    pool.push(name);
  }

  function testOf(operator) {
    if (/^(less|greater)/.test(operator))
      return leaf(pick(amounts), operator, chance(0.5) ? { fact: pick(amounts) } : between(0, 300_000) / 100);
    if (/^(in|notIn)$/.test(operator))
      return leaf(
        ...pick([
          ["program", operator, ["CalFresh", "GR"]],
          ["county", operator, { fact: "counties" }],
          ["people", operator, [0, 2, 3]],
        ]),
      );
    if (operator === "isGiven")
      return leaf(pick([...dates, ...amounts, "counties"]), operator, chance(0.7) ? chance(0.5) : { fact: "overIrt" });
    if (/qual$/.test(operator) && chance(0.7))
      return leaf(
        ...pick([
          ["county", operator, "Kern"],
          ["overIrt", operator, false],
          ["priorApplyReason", operator, { fact: "reason" }],
        ]),
      );
    return leaf(pick(dates), operator, chance(0.8) ? { fact: pick(dates) } : day());
  }
  const condition = () => {
    const parts = [testOf(pick(OPERATOR_NAMES)), testOf(pick(OPERATOR_NAMES))];
    return pick([{ all: parts }, { any: parts }, { not: { any: parts } }]);
  };
  for (const operator of OPERATOR_NAMES)
    facts[`by-${operator}`] = described({ cases: [{ when: testOf(operator), use: true }], otherwise: false });
  facts.reason = described({
    cases: [{ when: leaf("newAmount", "greaterThan", 2000), use: "Mid Period Negative" }],
    otherwise: "Period Required",
  });

  const holidays = (from) => Array.from({ length: 40 }, () => isoDay(dayOf(from, 2, 1) + between(0, 90)));
  const byDate = (...values) => ({
    description: "x",
    on: pick(["reportDate", "verifiedDate"]),
    values: dated(...values),
  });
  const exception = (when, value, from?) => ({ when, value, from, source: SOURCE });
  const [isCashAid, isLarge] = [leaf("program", "in", ["CW", "GR"]), leaf("newAmount", "greaterThan", 1400)];
  const event = () =>
    pick([
      {
        type: "applied",
        params: {
          applyDate: { fact: pick(dates) },
          applyReason: { fact: "reason" },
          form: { fact: "county" },
          due: { fact: pick(dates) },
        },
      },
      { type: "held", params: { applyReason: "Mid Period Negative", form: "A" } },
      { type: "rejected", params: { field: "county", message: "x" } },
    ]);
  return {
    disable: chance(0.5) ? ["cf-negative", "cash-aid-held"] : [],
    fields: {
      county: described({ type: "text" }),
      people: described({ type: "count", common: true, least: pick([0, 1]), most: pick([6, 99]) }),
      ownDate: described({ type: "date", required: chance(0.3), standIns: [day(), ...pick([[], ["9999-12-31"]])] }),
      ownMonth: described({
        type: "month",
        standIns: [pick(["2021-05-01", "2021-05-17"]), ...pick([[], ["9999-12-31"]])],
      }),
      ownAmount: described({ type: "money", least: pick([0, 0.5]), most: pick([999.99, 5000]) }),
    },
    results: { form: described({ type: "text" }), due: described({ type: "month" }) },
    parameters: {
      noticeDays: {
        values: [
          ...dated([undefined, pick([0, 10, 45])], ["2021-03-15", pick([10, 15, 70])]),
          exception(isCashAid, pick([5, 20]), pick([undefined, "2023-06-01"])),
        ],
      },
      factor: { description: "x", values: [exception(isLarge, 2.167), exception(isCashAid, 0.5)] },
      countMailingDay: { values: dated([undefined, chance(0.5)], ["2024-01-01", chance(0.5)]) },
      noticeCutoffs: { source: SOURCE, value: {} },
      steps: byDate([undefined, between(-20, 20)], ["2023-01-01", between(0, 40)]),
      limit: byDate(["2020-01-01", 125], ["2024-06-01", 1999.99]),
      counties: byDate(["2020-01-01", ["Kern"]], ["2024-01-01", ["Kern", "Inyo"]]),
      holidays: byDate([undefined, holidays(2020)], ["2024-01-01", holidays(2025)]),
    },
    facts,
    rules: [1450, 950, 550].map((priority) => rule(`r${priority}`, priority, [condition(), condition()], event())),
    warnings: [rule("w", 35, [condition()], { type: "warning" })],
  };
}

/** Whether the encoding allows anything but the runner's own values, for any of these records. */
async function canDiffer(ruleSet, samples, tamper = (trace) => trace) {
  const v = new SymbolicValues();
  const { terms } = v;
  const { trace } = createDecider(ruleSet);
  const [fixed, differences] = [[], []];
  for (const sample of samples) {
    const { facts, rule: deciding, errors, result } = tamper(await trace(sampleToRecord(ruleSet.fields, sample)));
    const record = new SymbolicRecord(v, ruleSet.fields);
    const e = encode(ruleSet, record, v);
    const is = (terms, type, value) => v.isSame(terms, v.constant(type, value));
    fixed.push(holdsSample(record, ruleSet, sample, v));
    const same = [terms.equal(e.isValid, String(facts !== undefined))];
    if (facts) {
      const known = ruleSet.facts.filter(
        // A factor is finer than a cent, so it is compared through its product.
        ({ name, origin, type, afterDecision }) =>
          origin !== "literal" && !/list|notice/.test(type.kind) && name !== "factor" && !(errors && afterDecision),
      );
      same.push(terms.equal(e.isDecided, String(!errors)), deciding ? e.decides(deciding) : e.noRuleFits);
      same.push(...known.map((fact) => is(e.encodeFact(fact), fact.type, readFact(facts, fact))));
    }
    if (facts && errors) same.push(is(e.errorField, { kind: "text" }, errors[0].field));
    if (!errors) {
      same.push(
        ...ruleSet.warnings.map(({ json, when }) =>
          terms.equal(e.holds(when), String(result.warnings.includes(json.name))),
        ),
      );
      for (const field of ruleSet.results.filter(({ kind }) => kind === "text"))
        same.push(is(e.encodeResult(field), { kind: "text" }, result[field.name]));
    }
    differences.push(terms.not(terms.and(...same)));
  }
  const answer = await solver.solve(terms.script(terms.and(...fixed, terms.or(...differences))), 100_000);
  expect(answer === "none" || answer instanceof Map).toBe(true);
  // Records that the variables cannot hold would make any comparison pass.
  expect(await solver.solve(terms.script(terms.and(...fixed)), 100_000)).toBeInstanceOf(Map);
  return answer !== "none";
}

/** For the fields that these tests declare: values on and just past what the declaration allows. */
function edgeValues({ name, kind, standIns, least, most }) {
  if (!/^own|^people$|^periodStart$/.test(name)) return [];
  if (kind === "date" || kind === "month") return [...new Set([HIGH_DATE, ...standIns.slice(-2), standIns[0] + 1])];
  const step = kind === "money" ? 0.01 : 1;
  return [least - step, least, most, most + step]
    .filter((value) => value >= 0)
    .map((value) => Number(value.toFixed(2)));
}

/** A record for each rule that the search reaches, and some moved to the turns of centuries, or made invalid. */
async function samplesFor(ruleSet) {
  const byRule = new Map();
  for await (const { rule: deciding, sample } of searchRecords(createDecider(ruleSet), 1500))
    byRule.set(deciding, sample);
  const samples = [...byRule.values()];
  const report = ruleSet.fields.findIndex(({ name }) => name === "reportDate");
  const days = [
    dayOf(1900, 12, 31),
    dayOf(2000, 2, 28),
    dayOf(2100, 2, 27),
    dayOf(2198, 1, 1),
    dayOf(1970, 1, 1),
    dayOf(2020, 3, 1),
    dayOf(2027, 2, 15),
  ];
  const moved = days.map((to, index) =>
    shiftSample(ruleSet.fields, samples[index % samples.length], samples[index % samples.length][report], to),
  );
  return [
    ...samples,
    ...moved.filter((sample) => sample.every((value) => typeof value !== "number" || value >= dayOf(1900, 1, 1))),
    samples[0].with(report, null),
    ...ruleSet.fields.flatMap((field, slot) => edgeValues(field).map((value) => samples[0].with(slot, value))),
  ];
}

test.each([1, 2, 3, 4])("random rule set %d", async (seed) => {
  const ruleSet = varied(randomVariant(seed));
  const samples = await samplesFor(ruleSet);
  expect(samples.length).toBeGreaterThan(10);
  expect(await canDiffer(ruleSet, samples)).toBe(false);
});

test.each([
  ["calfresh-2026", () => readRuleSet("calfresh-2026")],
  [
    "an agency's cutoffs",
    () => varied({ parameters: { noticeCutoffs: { "2027-03": "2027-01-25", "2020-04": "2020-03-02" } } }),
  ],
  [
    "cutoffs that vary by case",
    () => {
      const cutoffs = (when, value) => ({ when, value, source: SOURCE });
      const addValues = [
        cutoffs(leaf("program", "equal", "CF"), { "2027-03": "2027-01-25", "2020-04": "2020-03-02" }),
        cutoffs(leaf("newAmount", "greaterThan", 1400), { "2027-03": "2027-02-14" }),
      ];
      return varied({ parameters: { noticeCutoffs: { addValues } } });
    },
  ],
])("%s", async (_, load) => expect(await canDiffer(load(), await samplesFor(load()))).toBe(false));

test("the comparison can fail", async () => {
  const ruleSet = varied({});
  const { slot } = ruleSet.facts.find(({ name }) => name === "verificationDue");
  const dayLate = (trace) => ({ ...trace, facts: trace.facts.with(slot, trace.facts[slot] + 1) });
  expect(await canDiffer(ruleSet, (await samplesFor(ruleSet)).slice(0, 1), dayLate)).toBe(true);
});
