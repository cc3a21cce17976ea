import { checkRules } from "../../src/analysis/check/check";
import { searchMoves } from "../../src/analysis/diff/move-search";
import { createMoveFinder } from "../../src/analysis/diff/moves";
import { createProver } from "../../src/analysis/prover/prover";
import { startSolver } from "../../src/analysis/prover/solver";
import { sampleToRecord } from "../../src/analysis/search/sample";
import { createDecider } from "../../src/runner/decider";
import { recordFromObject, recordToObject } from "../../src/runner/record";
import { parseSettings } from "../../src/runner/settings";
import { cli } from "../support/cli";
import { daysBetween, RAISE } from "../support/records";
import { decided, described, leaf, rule, SOURCE, varied } from "../support/rules";

let solver;
beforeAll(async () => {
  solver = await startSolver();
});
afterAll(() => solver.close());

const { guarantees, rules } = varied({}).definition;
/** With only this guarantee, to spare the time of proving the rest. */
const keeping = (name, variant) =>
  varied({ ...variant, disable: [...guarantees.keys()].filter((each) => each !== name) });

const ABOUT_THE_SETUP = ["guarantee-changed", "no-guarantees", "unused"];

async function check(ruleSet, prover = createProver(solver, 120), ignored = [...ABOUT_THE_SETUP, "outranked"]) {
  const { findings, verdicts } = await checkRules(createDecider(ruleSet), { records: 4000, prover });
  return {
    findings: findings.filter(({ code }) => !ignored.includes(code)),
    verdicts: verdicts.map(({ verdict }) => verdict),
  };
}

// No search would find this: only 27,777.78 and 15,432.10 have the sum 43,209.88 and this difference.
const NEEDLE = {
  facts: {
    total: described({ sum: ["newAmount", "irt"] }),
    gap: described({ difference: ["newAmount", "irt"] }),
    needle: described({ sum: ["total", "total", "gap"] }),
  },
  tests: [leaf("needle", "equal", 98_765.44), leaf("gap", "equal", 12_345.68)],
};
const withNeedle = (event, more = []) => ({
  facts: NEEDLE.facts,
  rules: [rule("needle", 950, [...NEEDLE.tests, ...more], event)],
});

test("a cut by the 20th, too late only in February, is broken, with a plain record that shows it when run", async () => {
  const ruleSet = keeping("type-2-has-ten-days", {
    facts: {
      runMonth: described({ startOfMonth: { of: "runDate" } }),
      twentieth: described({ addDays: { to: "runMonth", days: 19 } }),
      nextMonth: described({ startOfMonth: { of: "runDate", plusMonths: 1 } }),
    },
    rules: [
      rule(
        "by-the-20th",
        330,
        [
          { condition: "midPeriodAnticipatedIncome" },
          leaf("runDate", "onOrBefore", { fact: "twentieth" }),
          leaf("beginDate", "equal", { fact: "nextMonth" }),
          leaf("reportDate", "onOrAfter", "2027-01-01"),
        ],
        { type: "applied", params: { applyDate: { fact: "nextMonth" }, changeType: 2, overissuanceAllowed: false } },
      ),
    ],
  });
  const { findings, verdicts } = await check(ruleSet);
  const { example } = findings.find(({ code }) => code === "broken-guarantee");
  const { applyDate, warnings } = await decided(ruleSet, { previousAmount: null, ...example });
  expect([verdicts, warnings]).toEqual([["broken", "proved", "proved"], []]);
  expect(example.runDate).toMatch(/^202\d-02-(19|20)$/);
  expect(daysBetween(example.runDate, applyDate) - 1).toBeLessThan(10);
});

test("a blank Apply Date that no search would find is found, and its rule gets an example", async () => {
  const { findings, verdicts } = await check(
    keeping(null, withNeedle({ type: "applied", params: { applyDate: { fact: "verifiedDate" } } })),
  );
  expect(verdicts).toEqual(["proved", "broken"]);
  expect(findings).toMatchObject([
    { code: "blank-apply-date", example: { newAmount: 27_777.78, irt: 15_432.1 } },
    { code: "rare-rule", severity: "note", example: { newAmount: 27_777.78 } },
  ]);
});

test("a rule that can never decide is proved so, with the rule that shadows it", async () => {
  const { findings } = await check(keeping(null, withNeedle({ type: "no-change" }, [leaf("program", "equal", "MC")])));
  expect(findings).toMatchObject([
    {
      code: "shadowed",
      message: expect.stringMatching(/"needle" is proved unreachable.* no-change-reason-logic \(1400\)\.$/),
    },
  ]);
});

test("a note names every rule that beats an added one, even on records that no search would find", async () => {
  // A raise in CalWORKs, marked mid-period, with no prior date and no period end: few rules above can take it.
  const narrow = [
    { condition: "negative" },
    leaf("program", "equal", "CW"),
    leaf("changeReason", "equal", "Other"),
    leaf("periodRequired", "equal", false),
    leaf("priorApplyDate", "isGiven", false),
    leaf("periodEnd", "isGiven", false),
  ];
  const variant = { facts: NEEDLE.facts, rules: [rule("needle", 550, [...NEEDLE.tests, ...narrow])] };
  const { findings } = await check(keeping(null, variant), undefined, [...ABOUT_THE_SETUP, "rare-rule"]);
  expect(findings).toMatchObject([
    {
      severity: "note",
      message: expect.stringMatching(/instead: shipped-no-longer-anticipated \(1150\) and over-irt \(600\)\.$/),
    },
  ]);
});

test.each([
  ["can never hold", [leaf("program", "equal", "CW"), leaf("program", "equal", "RCA")], ["empty-guarantee"]],
  ["holds only where no search would look", NEEDLE.tests, []],
])("a guarantee whose when %s", async (_, all, codes) => {
  const own = {
    name: "own",
    description: "x",
    source: SOURCE,
    when: { all },
    require: leaf("runDate", "isGiven", true),
  };
  const { findings } = await check(keeping(null, { facts: NEEDLE.facts, guarantees: [own] }));
  expect(findings.map(({ code }) => code)).toEqual(codes);
});

test("a shipped guarantee that an edit leaves with no record to cover is a warning", async () => {
  const untyped = [...rules.values()]
    .filter(({ event }) => event.params?.changeType === 2)
    .map((json) => ({ ...json, event: { ...json.event, params: { ...json.event.params, changeType: null } } }));
  const { findings } = await check(keeping("type-2-has-ten-days", { rules: untyped }));
  expect(findings).toMatchObject([{ code: "empty-guarantee", message: expect.stringContaining("covers no record") }]);
});

test("an outcome that can leave its type is a warning, even on a record that no search would find", async () => {
  const params = { applyReason: { fact: "copy" }, changeType: { fact: "newAmount" } };
  const { facts, ...needle } = withNeedle({ type: "held", params });
  const variant = {
    ...needle,
    fields: { note: described({ type: "text" }) },
    facts: { ...facts, copy: described({ firstOf: ["note"] }) },
  };
  const { findings } = await check(keeping(null, variant), undefined, [...ABOUT_THE_SETUP, "outranked", "rare-rule"]);
  expect(findings).toMatchObject([
    { code: "loose-outcome", message: expect.stringContaining("not a known Apply Reason") },
    { code: "loose-outcome", message: expect.stringContaining("27777.78, which is not a whole number") },
  ]);
});

test("a record that the prover finds has everyday dates and amounts", async () => {
  const variant = {
    facts: {
      due: described({ addDays: { to: "reportDate", days: 777 } }),
      rest: described({ difference: ["newAmount", "irt"] }),
    },
    rules: [rule("rare", 950, [leaf("due", "equal", { fact: "priorApplyDate" }), leaf("rest", "equal", 12.34)])],
  };
  const decider = createDecider(varied({ ...variant, rules: [{ ...variant.rules[0], priority: 2000 }] }));
  const { sample, fields } = await createProver(solver, 120).proveNever(decider, [
    { kind: "decided by", rule: decider.ruleSet.rules[0] },
  ]);
  const record = recordToObject(sampleToRecord(fields, sample));
  expect(record.reportDate).toMatch(/^20[123]\d-/);
  expect(record.newAmount).toBeLessThanOrEqual(10_000);
});

test.each([
  [
    "the runner does not confirm",
    () => createProver({ solve: async () => new Map() }, 120),
    {},
    "did not confirm",
    "will not help",
  ],
  ["time runs out", () => createProver(solver, 0), {}, "time limit", "--time-limit"],
  [
    "a figure cannot be encoded",
    () => undefined,
    { rules: [rule("fine", 950, [leaf("irt", "lessThan", 0.005)])] },
    "finer than a cent",
    "Round it",
  ],
])("when %s, it is undecided, with advice that fits the cause", async (_, prover, variant, why, fix) => {
  const { findings, verdicts } = await check(keeping(null, variant), prover());
  expect(verdicts).toEqual(["undecided", "undecided"]);
  expect(findings[0]).toMatchObject({
    severity: "warning",
    code: "undecided",
    message: expect.stringContaining(why),
    fix: expect.stringContaining(fix),
  });
});

test("--time-limit reaches the prover, and undecided is never a pass in disguise", () => {
  expect(cli("check default --time-limit 0.001")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /0 faults, [1-9]\d* warnings?\..*undecided {2}every applied change has an Apply Date: the time limit/s,
    ),
  });
});

test.each(["--time-limit 0.001", "--quick"])("--require-proof fails with %s", (option) => {
  expect(cli(`check default --require-proof ${option}`)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/0 faults.*Not every question was proved/s),
    stderr: "",
  });
});

const movesTo = (variant) =>
  searchMoves(
    [varied({}), varied(variant)].map((ruleSet) => createDecider(ruleSet)),
    { prover: createProver(solver, 120) },
    1000,
  );

test("diff proves that dropping a redundant condition moves no record", async () => {
  const late = rules.get("cf-anticipated-late");
  expect(
    await movesTo({ rules: [{ ...late, conditions: { condition: "midPeriodAnticipatedIncome" } }] }),
  ).toMatchObject({ moves: [], proof: { all: { verdict: "proved" } } });
});

test("diff finds a move that the search missed, and proves that it is the only program's", async () => {
  const { moves, proof } = await movesTo(withNeedle({ type: "no-change" }, [leaf("program", "equal", "RCA")]));
  expect(new Set(moves.map((move) => `${move.record.program} ${move.record.newAmount} ${move.new.rule}`))).toEqual(
    new Set(["RCA 27777.78 needle"]),
  );
  expect(proof.byProgram.filter(({ verdict }) => verdict !== "proved")).toEqual([
    { question: "RCA", verdict: "broken" },
  ]);
});

test("warnings that only change places are a move", async () => {
  const { warnings } = varied({}).definition;
  const sides = [varied({}), varied({ warnings: [{ ...warnings.get("income-below-amount"), priority: 25 }] })].map(
    (ruleSet) => createDecider(ruleSet),
  );
  expect((await searchMoves(sides, { prover: createProver(solver, 120) }, 0)).moves[0].changed).toEqual(["warnings"]);
});

describe("a stand-in date makes a record invalid for the prover as for the runner", () => {
  const withStandIn = (name, date) => {
    const json = varied({}).definition.fields.get(name);
    return varied({ fields: { [name]: { ...json, standIns: [...json.standIns, date] } } });
  };

  test.each([
    ["priorApplyDate", "9999-12-31"],
    ["periodEnd", "9999-12-31"],
    ["periodStart", "2024-05-17"],
    ["runDate", "2024-05-17"],
  ])("%s %s", async (name, date) => {
    const sides = [varied({}), withStandIn(name, date)].map((ruleSet) => createDecider(ruleSet));
    const findMove = createMoveFinder(sides);
    const proof = await createProver(solver, 120).proveNoMove(
      sides,
      async (record) => (await findMove(record)) !== null,
    );
    expect(recordToObject(sampleToRecord(proof.fields, proof.sample))[name]).toBe(date);
    const { moves } = await searchMoves(sides, {}, 300);
    expect(new Set(moves.map((move) => `${move.record[name]} ${move.new.status}`))).toEqual(new Set([`${date} error`]));
  });

  test.each([
    ["runDate", "2020-02-11", "2020-02-11"],
    ["benefitMonth", "2020-03-01", "2020-03"],
  ])("the option %s cannot get past it", async (name, standIn, option) => {
    const { ruleSet, trace } = createDecider(withStandIn(name, standIn));
    const { result } = await trace(recordFromObject(ruleSet.fields, RAISE), parseSettings({ [name]: option }));
    expect(result.errors).toEqual([{ field: name, message: expect.stringContaining("stand-in") }]);
  });

  test("nor can a month that is written with no day", async () => {
    expect((await decided(varied({}), { periodStart: "1970-01" })).errors[0].message).toContain("stand-in");
  });
});
