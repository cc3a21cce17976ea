/** A rule set means what its text says. So a chain of variants, its frozen file and its one variant all decide alike. */

import fc from "fast-check";
import { searchRecords } from "../../src/analysis/search/search";
import { readRuleSet } from "../../src/files/rule-files";
import { applyVariant, loadRuleSet } from "../../src/ruleset/load";
import { frozenJson } from "../../src/ruleset/merge/frozen";
import { shortestVariant } from "../../src/ruleset/merge/shortest-variant";
import { createDecider } from "../../src/runner/decider";
import { tryOrUndefined } from "../../src/support/errors";
import { COUNTY, described, inCounty, leaf, rule, SOURCE } from "../support/rules";

const RUNS = 200;
const oneOf = fc.constantFrom;
const days = fc.integer({ min: 10, max: 30 });
const from = oneOf("2021-03-01", "2024-07-01", "2026-01-01");
const county = oneOf("Kern", "Inyo");
const program = oneOf("CW", "RCA", "GR", "TCVAP");
const small = fc.integer({ min: 1, max: 3 });
const edit = (parts, make) => fc.tuple(...parts).map((values) => make(...values));
const datedValue = (start, value) => ({ from: start, value, source: SOURCE });
const warning = (name, priority, test) => rule(name, priority, [test], { type: "warning" });
const parameter = (name, json) => ({ parameters: { [name]: json } });

/** Each is one variant. Some do not load on some bases, and are then passed over. */
const VARIANT = fc.oneof(
  edit([oneOf("noticeDays", "verificationDays"), days], parameter),
  edit([from, days, oneOf("verifiedDate", "requestDate")], (start, value, on) =>
    parameter("verificationDays", { on, addValues: [datedValue(start, value)] }),
  ),
  edit([from, days], (start, value) =>
    parameter("verificationDays", { on: "requestDate", values: [datedValue(undefined, 3), datedValue(start, value)] }),
  ),
  edit([from, days], (start, value) => parameter("noticeDays", { addValues: [datedValue(start, value)] })),
  edit([oneOf("noticeDays", "verificationDays"), county, days], (name, where, value) =>
    parameter(name, { addValues: [inCounty(where, value)] }),
  ),
  edit([program, days], (code, value) =>
    parameter("verificationDays", { addValues: [{ when: leaf("program", "equal", code), value, source: SOURCE }] }),
  ),
  edit([program], (code) => parameter("sweepPrograms", ["CF", code])),
  edit([small, oneOf(9, 10, 11)], (number, priority) => ({
    warnings: [warning(`mine-${number}`, priority, leaf("newAmount", "greaterThan", 100 * number))],
  })),
  edit([small, program], (number, code) => ({
    rules: [rule(`mine-${number}`, 1000 + number, [leaf("program", "in", [code]), { condition: "unverified" }])],
  })),
  oneOf({ programs: { TCVAP: { description: "Another program." } } }),
  edit([program], (code) => ({ disable: [`programs.${code}`] })),
  oneOf({ guarantees: [{ name: "own", description: "x", source: SOURCE, require: { condition: "verified" } }] }),
  edit([program, oneOf("own", "type-2-has-ten-days")], (code, name) => ({
    exemptions: [
      { name: code, description: "x", source: SOURCE, when: leaf("program", "equal", code), guarantees: [name] },
    ],
  })),
  edit([oneOf("income-below-amount", "mine-1", "amount-unchanged", "own", "type-2-has-ten-days")], (name) => ({
    disable: [name],
  })),
  edit([small], (number) => ({
    facts: { [`own${number}`]: described({ addDays: { to: "reportDate", days: { fact: "verificationDays" } } }) },
    results: { [`own${number}`]: described({ type: "date" }) },
  })),
  edit([small], (number) => ({
    tables: {
      calFreshIrt: {
        addRows: [
          { name: "FY2027", from: "2026-10-01", through: "2027-09-30", amounts: [999 * number], source: SOURCE },
        ],
      },
    },
  })),
);
const FIRST = {
  fields: { ...COUNTY, requestDate: described({ type: "date" }) },
  facts: { due: described({ addDays: { to: "reportDate", days: { fact: "verificationDays" } } }) },
  results: { due: described({ type: "date" }) },
};

const asFile = (json) => ({ name: "file.json", text: JSON.stringify(json) });
const shipped = new Map(["default", "calfresh-2026"].map((name) => [name, readRuleSet(name)]));

test("the frozen file and the shortest variant give the chain's results, and the frozen file has its hash", async () => {
  let layers = 0;
  const property = fc.asyncProperty(
    oneOf(...shipped.keys()),
    fc.array(VARIANT, { minLength: 4, maxLength: 12 }),
    fc.nat(),
    async (name, variants, cut) => {
      const chain = [shipped.get(name)];
      for (const json of [FIRST, ...variants]) {
        const next = tryOrUndefined(() => applyVariant(chain.at(-1), asFile(json)));
        if (next) chain.push(next);
      }
      layers += chain.length;
      const whole = chain.at(-1);
      const frozen = loadRuleSet({ folder: [asFile(frozenJson(whole))], variants: [] });
      expect(frozen.hash).toBe(whole.hash);
      const flattened = [chain[0], chain[cut % chain.length], frozen].map((old) =>
        applyVariant(old, asFile(shortestVariant(old.definition, whole.definition, "base"))),
      );

      const others = [frozen, ...flattened].map((ruleSet) => createDecider(ruleSet));
      for (const { ruleSet } of others) expect(ruleSet.sweepPrograms).toEqual(whole.sweepPrograms);
      for await (const { record, result } of searchRecords(createDecider(whole), 120)) {
        for (const { trace } of others) {
          expect({ ...(await trace(record)).result, ruleSet: null }).toEqual({ ...result, ruleSet: null });
        }
      }
    },
  );
  await fc.assert(property, { seed: 207_497, numRuns: RUNS });
  expect(layers / RUNS).toBeGreaterThan(6);
});
