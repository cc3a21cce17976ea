import { checkRules } from "../../src/analysis/check/check";
import { searchMoves } from "../../src/analysis/diff/move-search";
import { createProver } from "../../src/analysis/prover/prover";
import { startSolver } from "../../src/analysis/prover/solver";
import { createDecider } from "../../src/runner/decider";
import { cli } from "../support/cli";
import { daysBetween } from "../support/records";
import { decided, described, leaf, rule, varied } from "../support/rules";

let solver;
beforeAll(async () => {
  solver = await startSolver();
});
afterAll(() => solver.close());

const { guarantees, rules } = varied({}).definition;
/** With only this guarantee, to spare the time of proving the rest. */
const keeping = (name, variant) =>
  varied({ ...variant, disable: [...guarantees.keys()].filter((each) => each !== name) });

async function check(ruleSet, prover = createProver(solver, 120)) {
  const { findings, verdicts } = await checkRules(createDecider(ruleSet), { records: 4000, prover });
  return {
    findings: findings.filter(({ code }) => code !== "guarantee-changed" && code !== "no-guarantees"),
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
    { code: "shadowed", message: expect.stringMatching(/"needle" is proved unreachable: "[\w-]+" shadows it/) },
  ]);
});

test.each([
  ["the runner does not confirm", () => createProver({ solve: async () => new Map() }, 120), {}, "did not confirm"],
  ["time runs out", () => createProver(solver, 0), {}, "time limit"],
  [
    "a figure cannot be encoded",
    () => undefined,
    { rules: [rule("fine", 950, [leaf("irt", "lessThan", 0.005)])] },
    "finer than a cent",
  ],
])("when %s, it is undecided and a warning", async (_, prover, variant, why) => {
  const { findings, verdicts } = await check(keeping(null, variant), prover());
  expect(verdicts).toEqual(["undecided", "undecided"]);
  expect(findings[0]).toMatchObject({ severity: "warning", code: "undecided", message: expect.stringContaining(why) });
});

test("--time-limit reaches the prover, and undecided is never a pass in disguise", () => {
  expect(cli("check default --time-limit 0.001")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /0 faults, [1-8] warnings?\..*undecided {2}every applied change has an Apply Date: the time limit/s,
    ),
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
  expect(moves).toMatchObject([{ record: { program: "RCA", newAmount: 27_777.78 }, new: { rule: "needle" } }]);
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
