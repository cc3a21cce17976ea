/** Edits that load, and pass the fixtures, and are still mistakes. `check` must speak of each. */
import { CLI, cli, exec, scratch } from "../support/cli";
import {
  COUNTY,
  described,
  inCounty,
  KERN,
  lastIrtRow,
  leaf,
  NEXT_IRT_ROW,
  rule,
  SOURCE,
  varied,
  withIrtYear,
} from "../support/rules";

function check(variant, options = "--quick") {
  const cwd = scratch({ "kern.json": KERN, "v.json": variant });
  const { status, stdout } = cli(`check v.json ${options}`.trim(), { cwd });
  return { status, stdout, codes: stdout.match(/(?<=\[)[a-z-]+(?=\]$)/gm) ?? [] };
}

test("a rule that cuts a voluntary raise in calfresh-2026 breaks a guarantee", () => {
  const params = { applyDate: { fact: "timelyReportApplyDate" }, applyReason: "Mid Period - Over IRT", changeType: 3 };
  const conditions = ["calFresh", "negative", "verified"].map((condition) => ({ condition }));
  const kern = rule("kern", 665, [...conditions, leaf("county", "equal", "Kern")], { type: "applied", params });
  const { status, stdout } = check({ extends: "calfresh-2026", fields: COUNTY, rules: [kern] });
  expect(stdout).toMatch(
    /^v.json extends calfresh-2026, which extends default.\n.*"voluntary-increase-is-held" is broken/,
  );
  expect(status).toBe(1);
  // The note on who outranks the rule leaves out those that only reject a bad record.
  const [note] = /Note: Where the rule "kern".*/.exec(stdout);
  const rejecting = [...varied({}).definition.rules.values()].filter(({ event }) => event.type === "rejected");
  expect(rejecting).toHaveLength(4);
  expect(note).toContain("already-applied");
  expect(rejecting.filter(({ name }) => note.includes(name))).toEqual([]);
});

describe("a value that holds for no record", () => {
  const newestFirst = [inCounty("Kern", 20, { from: "2027-03-01" }), inCounty("Kern", 12, { from: "2026-01-01" })];
  const withDays = (addValues) => ({ ...KERN, parameters: { noticeDays: { addValues } } });

  test.each(["--quick", ""])("because a later one always wins (%s)", (options) => {
    const { codes, stdout } = check(withDays(newestFirst), options);
    expect(stdout).toMatch(/The value 20 of "noticeDays" .* a later value wins: the one at v.json:\d+/);
    expect(codes).toEqual(["dead-value"]);
  });

  test("but not when they are in order", () => {
    expect(check(withDays(newestFirst.toReversed())).codes).toEqual([]);
  });

  test("because it ends before it starts", () => {
    const when = {
      all: [leaf("reportDate", "onOrAfter", "2027-12-01"), leaf("reportDate", "onOrBefore", "2027-01-31")],
    };
    const parameters = { verificationDays: { addValues: [{ when, value: 30, source: SOURCE }] } };
    expect(check({ extends: "default", parameters }).stdout).toMatch(/its "when" never fits.*\[dead-value\]/);
  });
});

test("a variant that wipes out another's change is told so, and one that keeps it is not", () => {
  expect(check({ extends: "kern.json", parameters: { noticeDays: 12 } }).stdout).toMatch(
    /v.json replaces the parameter "noticeDays", and so loses the change at kern.json:\d+.*\[overwritten\]/,
  );
  const noticeDays = { addValues: [inCounty("Inyo", 12)] };
  expect(check({ extends: "kern.json", parameters: { noticeDays } }).codes).toEqual([]);
});

test("a fact is unused if only unused facts read it", () => {
  const facts = {
    negativeNoticeStart: described({ latestOf: ["mailDay", "verifiedDate", "beginDate"] }),
    mailDay: described({ addDays: { to: "runDate", days: 2 } }),
  };
  expect(check({ extends: "calfresh-2026", facts }).codes).toEqual(["unused", "unused"]);
  expect(check({ extends: "default", facts }).codes).toEqual([]);
});

test.each([
  [
    `repeats the amounts of ${lastIrtRow.name}`,
    { amounts: lastIrtRow.amounts, eachAdditional: lastIrtRow.eachAdditional },
  ],
  ["covers 73", { through: `${Number(NEXT_IRT_ROW.through.slice(0, 4)) + 1}-09-30` }],
])("a new IRT row that %s is odd", (words, change) => {
  const { codes, stdout } = check(withIrtYear("calfresh-2026", change));
  expect([codes, stdout]).toEqual([["odd-figure"], expect.stringContaining(words)]);
});

test("a right IRT row is not, and guarantees that cover no record are marked with no warning", () => {
  const { codes, stdout } = check(withIrtYear("calfresh-2026"), "");
  expect(stdout).toMatch(/proved {2}guarantee type-2-has-ten-days.*it covers no record/);
  expect(stdout).toMatch(/proved {2}guarantee voluntary-increase-is-held\n/);
  expect(codes).toEqual([]);
});

test("when Z3 cannot start, the questions are undecided, and it says why", () => {
  const limited = `ulimit -v 2000000; "${process.execPath}" "${CLI}" check default --require-proof`;
  expect(exec("sh", ["-c", limited])).toEqual({
    status: 1,
    stdout: expect.stringMatching(/Z3 could not start.*undecided {2}guarantee never-before-begin-date/s),
    stderr: expect.not.stringContaining("has a bug"),
  });
});
