import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { effectsOf } from "../../src/analysis/diff/effects";
import { searchMoves } from "../../src/analysis/diff/move-search";
import { describeShiftBetween } from "../../src/analysis/diff/moves";
import { describeRuleChanges } from "../../src/analysis/diff/rule-changes";
import { readRuleSet } from "../../src/files/rule-files";
import { applyVariant } from "../../src/ruleset/load";
import { shortestVariant } from "../../src/ruleset/merge/shortest-variant";
import { createDecider } from "../../src/runner/decider";
import { formatJson } from "../../src/support/format-json";
import { cli, parseLines, ROOT, scratch } from "../support/cli";
import { csv } from "../support/reading";
import { described, leaf, varied } from "../support/rules";

test("with no caseload it shows the SCR's effect, and proves that it is only on CalFresh", () => {
  const { status, stdout, stderr } = cli("diff before-ca-207497 default");
  const moves = parseLines(stdout);
  expect(moves[0]).toMatchObject({
    old: { applyReason: "Mid Period - Negative" },
    new: { applyReason: "Mid Period Anticipated Income", applyDate: moves[0].record.beginDate },
  });
  expect(new Set(moves.map(({ record }) => record.program))).toEqual(new Set(["CF"]));
  expect(stderr).toMatch(/Rule cf-anticipated-in-time is new.*100,000 records tried/s);
  expect(stderr).toMatch(/found {3}some CF records move\n( {2}proved {2}no record moves in (CW|RCA|GR|CAPI|MC)\n){5}$/);
  expect(status).toBe(0);
});

test("equal rule sets have no moves", () => {
  expect(cli("diff default default --quick")).toMatchObject({
    status: 0,
    stdout: "",
    stderr: expect.stringContaining("The rules are the same."),
  });
});

test("with a caseload it lists the records that move, and counts them", () => {
  const cwd = scratch({
    "in.csv": csv([{ id: "moves" }, { id: "cw", program: "CW" }, { id: "late", runDate: "2020-02-25" }]),
  });
  const { status, stdout } = cli("diff before-ca-207497 default in.csv --summary s.json", { cwd });
  const [moves, late, ...rest] = parseLines(stdout);
  expect(Object.keys(moves)).toEqual(["id", "changed", "record", "old", "new"]);
  expect(moves).toMatchObject({
    id: "moves",
    record: { newAmount: 1500 },
    old: { applyDate: "2020-04-01" },
    new: { applyDate: "2020-03-01" },
  });
  expect([late.changed, rest, status]).toEqual([["anticipatedIncome"], [], 0]);
  expect(JSON.parse(readFileSync(join(cwd, "s.json"), "utf8"))).toMatchObject({
    read: 3,
    moved: 2,
    byProgram: { CF: 2 },
    byApplyReason: {
      "Mid Period - Negative -> Mid Period Anticipated Income": 1,
      "Mid Period - Negative -> Mid Period - Negative": 1,
    },
    byMonths: { "1 month earlier": 1, "same Apply Date": 1 },
  });
  expect(cli("diff before-ca-207497 default in.csv --format csv", { cwd }).stdout).toMatch(
    /\nmoves,,CF,applied,applied,2020-04-01,2020-03-01,.*,"applyDate;/,
  );
});

test("a word that only one side knows is a move; a record that neither can decide is reported", () => {
  const cwd = scratch({
    "portal.json": { extends: "default", changeReasons: { Portal: { description: "Online" } } },
    "in.csv": csv([{ changeReason: "PORTAL" }, { beginDate: "soon" }]),
  });
  for (const [sides, old, now] of [
    ["default portal.json", "error", "applied"],
    ["portal.json default", "applied", "error"],
  ]) {
    const { status, stdout, stderr } = cli(`diff ${sides} in.csv`, { cwd });
    expect(parseLines(stdout)).toMatchObject([{ changed: ["status"], old: { status: old }, new: { status: now } }]);
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining("1 record could not be decided by either rule set (line 3)"),
    ]);
  }
});

test("the rules that differ are told in words", () => {
  const old = varied({}).definition;
  const late = old.rules.get("beneficial-verified-late");
  const either = [{ condition: "verified" }, { condition: "negative" }];
  const now = varied({
    parameters: { noticeDays: 15 },
    facts: {
      twin: old.facts.get("lateBeneficialApplyDate"),
      negativeNoticeStart: { ...old.facts.get("negativeNoticeStart"), latestOf: ["runDate", "beginDate"] },
    },
    conditions: { participantReason: { ...old.conditions.get("participantReason"), conditions: { any: either } } },
    rules: [
      { ...old.rules.get("over-irt"), priority: 250 },
      { ...late, event: { ...late.event, params: { ...late.event.params, applyDate: { fact: "twin" } } } },
    ],
    disable: ["begins-after-period"],
  });
  expect(describeRuleChanges(varied({}), now).map((text) => text.split("\n"))).toEqual([
    ["Parameter noticeDays: 10 becomes 15; its source changes."],
    [
      "Condition participantReason:",
      expect.stringMatching(
        /^ {2}Before: The participant provided it, verbally or in writing \(Change Reason is Participant Provided - Verbal or Participant Provided - Written\)$/,
      ),
      "  After: any one of these is enough: It is verified (verified date is given); Income goes up (new amount is above previous amount)",
    ],
    [
      "Fact negativeNoticeStart:",
      "  Before: the latest of the run date, the verified date and the begin date",
      "  After: the latest of the run date and the begin date",
    ],
    [expect.stringMatching(/^Fact twin is new: /)],
    // The twin reads just as the fact that it replaces, so the names are given.
    [
      "Rule beneficial-verified-late:",
      "  Before (uses): beneficial, verificationDue and lateBeneficialApplyDate",
      "  After (uses): beneficial, verificationDue and twin",
    ],
    ["Rule over-irt: priority 600 becomes 250."],
    [expect.stringMatching(/^Warning begins-after-period is gone: /)],
  ]);
});

test("it says what else differs, where no record moves", () => {
  const results = { rise: described({ type: "money" }) };
  const cwd = scratch({ "v.json": { extends: "default", parameters: { sweepPrograms: ["CW", "MC", "GR"] }, results } });
  expect(cli("diff default v.json", { cwd }).stderr.split("Before you sign:\n")[1].split("\n")).toEqual([
    expect.stringMatching(/The sweep, .* now leaves out CalFresh\.$/),
    expect.stringMatching(/The sweep, .* now takes General Relief\.$/),
    expect.stringMatching(/The result field "it" is new/),
    "For every valid record:",
    "  proved  no record moves",
    "",
  ]);
});

const searchFor = async (variant, records) =>
  (
    await searchMoves(
      [varied({}), varied(variant)].map((ruleSet) => createDecider(ruleSet)),
      {},
      records,
    )
  ).moves;

test("records that only became readable are told apart by their effects alone", async () => {
  const moves = await searchFor({ changeReasons: { Portal: { description: "Online" } } }, 3000);
  expect(moves.map(effectsOf)).toEqual([["increase-sooner", "answer-gained"], ["answer-gained"], []]);
  for (const move of moves)
    expect(move).toMatchObject({ record: { changeReason: "Portal" }, old: { status: "error" } });
});

test("the search alone finds each kind of move from a change to three counties in two months", async () => {
  const disaster = [
    leaf("county", "in", ["Butte", "Plumas", "Tehama"]),
    leaf("reportDate", "onOrAfter", "2027-02-01"),
    leaf("reportDate", "onOrBefore", "2027-03-31"),
  ];
  const facts = {
    usual: described({ addDays: { to: "reportDate", days: 10 } }),
    longer: described({ addDays: { to: "reportDate", days: 30 } }),
    verificationDue: described({
      cases: [{ when: { all: disaster }, use: { fact: "longer" } }],
      otherwise: { fact: "usual" },
    }),
  };
  const moves = await searchFor({ fields: { county: described({ type: "text" }) }, facts }, 15_000);
  expect(moves.map(({ record }) => record.program).sort()).toEqual(["CF", "CW", "RCA"]);
});

test("a caseload is read with the fields of both sides, and each side heeds only its own", () => {
  const cwd = scratch({
    "in.csv": csv([
      { infoSource: "Verified Upon Receipt", hasIrt: "" },
      { infoSource: "", hasIrt: "perhaps" },
    ]),
  });
  for (const [sides, today, design] of [
    ["default calfresh-2026", "new", "old"],
    ["calfresh-2026 default", "old", "new"],
  ]) {
    expect(parseLines(cli(`diff ${sides} in.csv`, { cwd }).stdout)).toMatchObject([
      {
        changed: ["applyReason", "applyReasonDescription", "anticipatedIncome", "changeType"],
        [today]: { nextStep: "send-notice" },
      },
      { [today]: { errors: [{ field: "hasIrt" }] }, [design]: { status: "applied" } },
    ]);
  }
});

test("--as-variant gives a short variant, which gets the next release's changes once it is pointed at it", () => {
  const cwd = scratch({ "in.csv": csv() });
  cli("init mine", { cwd });
  const edit = (path, from, to) =>
    writeFileSync(join(cwd, path), readFileSync(join(cwd, path), "utf8").replace(from, to));
  edit("mine/rules/parameters.json", '"value": 10', '"value": 25');
  edit("mine/rules/irt.json", "1729", "1730");
  expect(cli("diff mine/original mine in.csv --as-variant mine/change.json", { cwd }).status).toBe(0);
  const change = JSON.parse(readFileSync(join(cwd, "mine/change.json"), "utf8"));
  expect(change).toEqual({
    formatVersion: 5,
    extends: "original",
    parameters: { noticeDays: { value: 25, source: expect.any(Object) } },
    tables: { calFreshIrt: { addRows: [expect.objectContaining({ name: "FY2027" })] } },
  });
  expect(readRuleSet(join(cwd, "mine/change.json")).hash).toBe(readRuleSet(join(cwd, "mine")).hash);
  expect(cli("diff mine/original mine in.csv --as-variant mine/rules/irt.json", { cwd }).status).toBe(2);
});

test("a copy of the first release becomes a variant of today's default", () => {
  const cwd = scratch({ "in.csv": csv() });
  for (const name of ["first", "mine"])
    cpSync(join(ROOT, "test/release-1/rules"), join(cwd, name), { recursive: true });
  const path = join(cwd, "mine/facts.json");
  writeFileSync(
    path,
    readFileSync(path, "utf8").replace('"runDate", "verifiedDate", "reportDate"', '"runDate", "reportDate"'),
  );
  cli("diff first mine in.csv --as-variant change.json", { cwd });
  const { formatVersion, extends: base, ...change } = JSON.parse(readFileSync(join(cwd, "change.json"), "utf8"));
  expect([base, change]).toEqual([
    "first",
    { facts: { anticipatedNoticeStart: expect.objectContaining({ latestOf: ["runDate", "reportDate"] }) } },
  ]);
  expect(varied(change).definition.guarantees.has("no-notice-means-overissuance")).toBe(true);
});

test.each([
  ["default", "calfresh-2026"],
  ["calfresh-2026", "default"],
  ["before-ca-207497", "calfresh-2026"],
])("the variant from %s to %s gives the second", (...names) => {
  const [old, now] = names.map(readRuleSet);
  expect(
    applyVariant(old, { name: "v.json", text: formatJson(shortestVariant(old.definition, now.definition, "x")) }).hash,
  ).toBe(now.hash);
});

test.each([
  ["2027-03-01", "2027-04-01", "1 month later"],
  ["2027-03-15", "2027-03-01", "earlier in the same month"],
  ["2027-03-31", "2027-04-01", "later, in the month after"],
  ["2027-01-01", "2026-12-31", "earlier, in the month before"],
  ["2027-03-31", "2027-05-01", "over 1 month later"],
  ["2027-05-20", "2027-03-01", "over 2 months earlier"],
])("from %s to %s is %s", (from, to, words) => {
  expect(describeShiftBetween(from, to)).toBe(words);
});
