/** A test has one meaning, whether the engine, its cache, an explanation or a guarantee asks, and in whatever order. */

import fc from "fast-check";
import { createRunner } from "../../src";
import { checkRules } from "../../src/analysis/check/check";
import { holds } from "../../src/ruleset/evaluate";
import { applyVariant } from "../../src/ruleset/load";
import { OPERATOR_NAMES } from "../../src/ruleset/operators/all";
import { createDecider } from "../../src/runner/decider";
import { runEngine } from "../../src/runner/engine";
import { recordFromObject } from "../../src/runner/record";
import { tryOrUndefined } from "../../src/support/errors";
import { caseload, ndjsonLine } from "../support/caseload";
import { cli, parseLines } from "../support/cli";
import { collect, RAISE, SEEDED } from "../support/records";
import { dated, described, leaf, rule, SOURCE, varied } from "../support/rules";

const HELD = { type: "held", params: { applyDate: { fact: "highDate" }, applyReason: "Mid Period - Held" } };

async function decideAll(options, records) {
  return collect((await createRunner(options)).determineAll(records));
}

describe("every operator, on every pair of types that the loader accepts", () => {
  // Each field draws from few values, so that two sides are often equal, or differ only in spelling.
  const days = ["2020-02-19", "2020-02-20", "2020-03-01", "9999-12-31"];
  const FIELDS = {
    aDate: [{ type: "date" }, days],
    aMonth: [{ type: "month" }, ["2020-02", "2020-03"]],
    anAmount: [{ type: "money" }, [0, 2, 2.5]],
    aCount: [{ type: "count" }, [0, 2, 3]],
    aFlag: [{ type: "boolean" }, [true, false]],
    anId: [{ type: "id" }, ["CF", "CalFresh", "x"]],
    freeText: [{ type: "text" }, ["CF", "CalFresh", "PACF", "CW", "2020-03-01"]],
    listedText: [{ type: "text", values: ["CalFresh", "CW", "x"] }, ["CalFresh", "CW", "x"]],
    aProgram: [{ type: "text", values: "programs" }, ["CF", "CalFresh", "CalWORKs"]],
  };
  const LITERALS = ["2020-03-01", 2, 2.5, true, false, "CF", "CalFresh", ["CalFresh", "CW"], [0, 2]];
  const fields = Object.fromEntries(Object.entries(FIELDS).map(([name, [json]]) => [name, described(json)]));
  const parameters = Object.fromEntries(
    LITERALS.flatMap((value, index) => [
      [`fixed${index}`, { description: "x", source: SOURCE, value }],
      [`dated${index}`, { description: "x", on: "aDate", values: dated(["2020-02-20", value]) }],
    ]),
  );
  const names = [...Object.keys(fields), ...Object.keys(parameters), "highDate"];
  const base = varied({ fields, parameters });

  const warning = (test, index) => rule(`w${index}`, 1000 + index, [test], { type: "warning" });
  const loads = (test) => tryOrUndefined(() => applyVariant(base, { warnings: [warning(test, 0)] }));
  // Whether a test loads depends on its types alone, and each parameter has the type of its literal.
  const literalFor = (operand) => LITERALS[/\d+$/.exec(operand.fact ?? "")?.[0]] ?? operand;
  const verdicts = new Map();
  function isAccepted(fact, operator, value) {
    const key = JSON.stringify([literalFor({ fact }), operator, literalFor(value)]);
    if (!verdicts.has(key)) verdicts.set(key, loads(leaf(fact, operator, value)) !== undefined);
    return verdicts.get(key);
  }

  const anyRecordOfFields = fc.record(
    Object.fromEntries(
      Object.entries(FIELDS).map(([name, [, values]]) => [name, fc.constantFrom(null, ...values, ...values)]),
    ),
  );

  test.each(OPERATOR_NAMES)("%s", async (operator) => {
    const tests = names.flatMap((fact) =>
      [...LITERALS, ...names.map((name) => ({ fact: name }))]
        .filter((value) => isAccepted(fact, operator, value))
        .map((value) => leaf(fact, operator, value)),
    );
    expect(tests.filter(({ value }) => value.fact).length).toBeGreaterThan(10);
    // As warnings, all the tests are put to the engine for each record.
    const ruleSet = applyVariant(base, { warnings: tests.map(warning) });
    const records = fc
      .sample(anyRecordOfFields, { ...SEEDED, numRuns: 16 })
      .map((drawn) => recordFromObject(ruleSet.fields, { ...RAISE, ...drawn }));
    const warningsOf = async (decider, some) => {
      const lists = [];
      for (const record of some) lists.push((await decider.trace(record)).result.warnings);
      return lists;
    };

    const byEngine = await warningsOf(createDecider(ruleSet, runEngine), records);
    expect(new Set(byEngine.map(String)).size).toBeGreaterThan(1);
    const cached = createDecider(ruleSet);
    expect(await warningsOf(cached, records)).toEqual(byEngine);
    expect(await warningsOf(createDecider(ruleSet), records.toReversed())).toEqual(byEngine.toReversed());
    for (const [index, record] of records.entries()) {
      const { facts } = await cached.trace(record);
      const holding = ruleSet.warnings.filter(({ when }) => holds(when, facts));
      expect(holding.map(({ json }) => json.name)).toEqual(byEngine[index]);
    }
  });
});

test.each([true, false])("free text equals a program under any of its spellings, with cache %s", async (cache) => {
  const rules = {
    extends: "default",
    fields: { holdProgram: described({ type: "text" }) },
    rules: [rule("on-hold", 1250, [leaf("holdProgram", "equal", { fact: "program" })], HELD)],
  };
  for (const order of [
    ["CF", "CalFresh", "CW"],
    ["CW", "CalFresh", "CF"],
    ["CalFresh", "CF", "CW"],
  ]) {
    const results = await decideAll(
      { rules, cache },
      order.map((holdProgram) => ({ ...RAISE, holdProgram })),
    );
    expect(results.map(({ status }) => status)).toEqual(order.map((each) => (each === "CW" ? "applied" : "held")));
  }
});

test.each([true, false])("the highest priority decides, however large, with cache %s", async (cache) => {
  const fits = [leaf("newAmount", "equal", 1500)];
  const rules = { extends: "default", rules: [rule("top", 2e21, fits), rule("second", 9e20, fits)] };
  expect(await decideAll({ rules, cache }, [RAISE])).toMatchObject([{ rule: "top" }]);
});

describe("a field with the name of an outcome", () => {
  const CLASHES = [
    ["applyDate", { type: "date" }, "2020-01-01"],
    ["applyReason", { type: "text", values: "applyReasons" }, "Period Required"],
    ["changeType", { type: "count" }, 7],
    ["overissuanceAllowed", { type: "boolean" }, true],
    ["anticipatedIncome", { type: "text", values: ["period-report"] }, "period-report"],
    ["status", { type: "text", values: ["held"] }, "held"],
  ];

  test.each(CLASHES)("%s is read by rules, and does not replace the decision", async (name, json, value) => {
    const rules = {
      extends: "default",
      fields: { [name]: described(json) },
      facts: { copy: described({ firstOf: [name] }) },
      rules: [
        rule("reads-it", 1250, [
          leaf("newAmount", "equal", 1),
          leaf(name, "equal", value),
          leaf("copy", "equal", value),
        ]),
      ],
    };
    const record = { ...RAISE, [name]: value };
    expect(await decideAll({ rules }, [record, { ...record, newAmount: 1 }])).toMatchObject([
      {
        status: "applied",
        applyDate: "2020-03-01",
        applyReason: "Mid Period Anticipated Income",
        anticipatedIncome: "mid-period",
        changeType: 2,
        overissuanceAllowed: false,
        noticeDeadline: "2020-02-19",
      },
      { rule: "reads-it", status: "no-change", applyDate: null },
    ]);
  });

  test("is the only fault that check finds, since the guarantees read the decision", async () => {
    const fields = Object.fromEntries(CLASHES.map(([name, json]) => [name, described(json)]));
    const { findings } = await checkRules(createDecider(varied({ fields })), { records: 3000 });
    const faults = findings.filter(({ severity }) => severity === "fault");
    expect(faults.map(({ code }) => code)).toEqual(CLASHES.map(() => "outcome-name"));
  });
});

test("run --no-cache gives the same results", () => {
  const input = [...caseload(60)].map(ndjsonLine).join("");
  const { stdout } = cli("run", { input });
  expect(parseLines(stdout)).toHaveLength(60);
  expect(cli("run --no-cache", { input }).stdout).toBe(stdout);
});

test("the option cache takes only true or false", async () => {
  await expect(createRunner({ cache: "no" })).rejects.toThrow('The option cache cannot be "no". Give true or false.');
});
