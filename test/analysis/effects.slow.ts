import { readFileSync } from "node:fs";
import { join } from "node:path";
import { transitionOf, unexplainedDifferences } from "../../src/analysis/diff/effect-tally";
import { EFFECTS, effectsOf, WORSE_EFFECTS } from "../../src/analysis/diff/effects";
import { createMoveFinder } from "../../src/analysis/diff/moves";
import { encode } from "../../src/analysis/prover/encoding";
import { moveGoal } from "../../src/analysis/prover/move-goals";
import { startSolver } from "../../src/analysis/prover/solver";
import { SymbolicRecord } from "../../src/analysis/prover/symbolic-record";
import { SymbolicValues } from "../../src/analysis/prover/values";
import { searchRecords } from "../../src/analysis/search/search";
import { readRuleSet } from "../../src/files/rule-files";
import { createDecider } from "../../src/runner/decider";
import { BACKDATED, FIFTEEN_DAYS, SMALL_DROP } from "../support/changes";
import { cli, parseLines, scratch } from "../support/cli";
import { holdsSample } from "../support/prover";
import { csv } from "../support/reading";
import { described, leaf, varied } from "../support/rules";

function diff(args) {
  const cwd = scratch({
    "15-days.json": FIFTEEN_DAYS,
    "small-drop.json": SMALL_DROP,
    "backdated.json": BACKDATED,
    "in.csv": csv([{ runDate: "2020-02-19" }, { runDate: "2020-02-19" }, { runDate: "2020-02-10" }]),
  });
  const ran = cli(`diff ${args} --summary s.json`, { cwd });
  return { ...ran, summary: JSON.parse(readFileSync(join(cwd, "s.json"), "utf8")) };
}

const all = (effects, verdict) => Object.fromEntries(effects.map((effect) => [effect, verdict]));

test.each([
  ["default 15-days.json", ["increase-later"], WORSE_EFFECTS],
  ["calfresh-2026 small-drop.json", ["drop-sooner"], WORSE_EFFECTS],
  ["calfresh-2026 backdated.json", ["increase-sooner", "overissuance-added"], ["drop-later", "answer-lost"]],
  ["before-ca-207497 default", ["increase-sooner"], ["drop-later", "overissuance-added", "answer-lost"]],
  ["default calfresh-2026", ["increase-later", "drop-later", "answer-lost"], []],
  ["calfresh-2026 before-ca-207497", ["increase-sooner", "answer-lost", "answer-gained"], []],
])("diff %s finds %j, and decides every effect", (sides, found, impossible) => {
  const { stdout, summary } = diff(sides);
  expect(summary.noRecordHas).toMatchObject({ ...all(found, "broken"), ...all(impossible, "proved") });
  expect(Object.values(summary.noRecordHas)).not.toContain("undecided");
  expect(parseLines(stdout).flatMap(effectsOf)).toEqual(expect.arrayContaining(found));
});

test("one kind of move does not hide another that has the same effect", () => {
  const moves = parseLines(diff("calfresh-2026 small-drop.json").stdout);
  expect(moves.map(transitionOf)).toContainEqual(
    expect.objectContaining({ program: "CF", old: "pending", now: "applied" }),
  );
});

test("a search alone proves no effect impossible, and its examples stand under their effects", () => {
  const { stdout, stderr, summary } = diff("default 15-days.json --quick --format table");
  expect(summary.noRecordHas).toEqual({ ...all(EFFECTS, "undecided"), "increase-later": "broken" });
  expect(stderr).toMatch(
    /Who loses:\n {2}The search did not find an earlier cut.*Who gains:\n {2}In CalFresh, CalWORKs/s,
  );
  expect(stdout).toMatch(/^Benefit cut later:\n\nexample-1: CF, income rises, .*\nOther differences:\n/s);
});

test("a caseload's effects are counted", () => {
  // February 19 is in time for March with ten days of notice, and February 10 with fifteen too.
  const { stderr, summary } = diff("default 15-days.json in.csv");
  expect([summary.moved, summary.byEffect]).toEqual([3, { "increase-later": 2 }]);
  expect(stderr).toContain("have their benefit cut later. In the caseload: 2 of 3 records.");
});

describe("the prover's goals give a seeded search's records just the effects that the runner does", () => {
  let solver;
  beforeAll(async () => {
    solver = await startSolver();
  });
  afterAll(() => solver.close());

  /** It also refuses every amount above $2,000, so that some records are valid on one side only. */
  function countingOnlyLargeAmounts() {
    const appliesInBenefitMonth = described({
      cases: [{ when: leaf("newAmount", "greaterThan", 1000), use: true }],
      otherwise: false,
    });
    const newAmount = { ...varied({}).definition.fields.get("newAmount"), most: 2000 };
    return varied({ facts: { appliesInBenefitMonth }, fields: { newAmount } });
  }

  test.each([
    ["calfresh-2026", () => readRuleSet("calfresh-2026"), 7],
    ["rules that redefine what a month counts", countingOnlyLargeAmounts, 5],
  ])("from and to %s", async (_title, load, effectCount) => {
    const ruleSet = load();
    const searched = createDecider(ruleSet.fields.length > varied({}).fields.length ? ruleSet : varied({}));
    const { fields } = searched.ruleSet;
    const seen = new Set();
    for (const ruleSets of [
      [varied({}), ruleSet],
      [ruleSet, varied({})],
    ]) {
      const findMove = createMoveFinder(ruleSets.map((each) => createDecider(each)));
      const byKind = new Map();
      for await (const { sample, record } of searchRecords(searched, 20_000)) {
        const move = await findMove(record);
        byKind.set(
          move && `${effectsOf(move)} ${Object.values(transitionOf(move)).slice(1)} ${unexplainedDifferences(move)}`,
          { sample, move },
        );
      }
      for (const { sample, move } of byKind.values()) {
        const values = new SymbolicValues();
        const { terms } = values;
        const record = new SymbolicRecord(values, fields);
        const [old, now] = ruleSets.map((each) => encode(each, record, values));
        const effects = move ? effectsOf(move) : [];
        const agreements = EFFECTS.map((effect) =>
          terms.equal(moveGoal(old, now, { effect }, values), String(effects.includes(effect))),
        );
        if (move) agreements.push(terms.not(moveGoal(old, now, { except: [transitionOf(move)] }, values)));
        const unexplained = move ? unexplainedDifferences(move) : [];
        const differsBeyond = (known) => moveGoal(old, now, { differsBeyond: known }, values);
        agreements.push(terms.not(differsBeyond(unexplained)));
        for (const each of unexplained) agreements.push(differsBeyond(unexplained.filter((other) => other !== each)));
        // The record is fixed, so there is a solution only if every goal agrees.
        const script = terms.script(terms.and(holdsSample(record, searched.ruleSet, sample, values), ...agreements));
        expect([move?.record, await solver.solve(script, 60_000)]).toEqual([move?.record, expect.any(Map)]);
        for (const effect of effects) seen.add(effect);
      }
    }
    expect(seen.size).toBeGreaterThanOrEqual(effectCount);
  });
});
