/** A variant's own fixtures, through the command and through `fixtureTests`. */

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fixtureTests } from "../../src/testing";
import { cli, scratch } from "../support/cli";
import { FIXTURE_COUNT } from "../support/fixtures";
import { HEADER } from "../support/reading";
import { RAISE } from "../support/records";

// With 20 days' notice, February 9, 2020 is the last day for March.
const longNotice = { extends: "project", parameters: { noticeDays: 20 } };
const inherited = { title: "In time for March", record: RAISE, expect: { applyDate: "2020-03-01" } };
const corrected = { title: inherited.title, expect: { applyDate: "2020-04-01" } };
const added = {
  title: "February 9 is in time",
  record: { ...RAISE, reportDate: "2020-02-09", verifiedDate: "2020-02-09", runDate: "2020-02-09" },
  expect: { applyDate: "2020-03-01" },
};

/** A project whose only fixtures are these cases, with variants beside it. */
function project(variants, cases = [inherited], files = {}) {
  const cwd = scratch(variants);
  cli("init project", { cwd });
  rmSync(join(cwd, "project/fixtures"), { recursive: true });
  mkdirSync(join(cwd, "project/fixtures"));
  for (const [name, text] of Object.entries({ "a.json": JSON.stringify({ cases }, null, 2), ...files })) {
    writeFileSync(join(cwd, "project/fixtures", name), text);
  }
  return cwd;
}

test.each(["test mine.json", "test --rules mine.json"])("%s runs what is inherited, and then its own", (command) => {
  const other = { title: "Medi-Cal", record: { ...RAISE, program: "MC" }, expect: { status: "out-of-scope" } };
  const cwd = project({ "mine.json": { ...longNotice, fixtures: [corrected, added] } }, [inherited, other]);
  const { status, stdout } = cli(command, { cwd });
  expect(stdout).toMatch(/^3 fixtures .* on mine.json .*: 3 passed, 0 failed\.\n$/);
  expect(status).toBe(0);
});

test("a variant inherits the fixtures of the variant that it extends", () => {
  const cwd = project({
    "middle.json": { ...longNotice, fixtures: [corrected, added] },
    "top.json": { extends: "middle.json", parameters: { noticeDays: 21 } },
  });
  expect(cli("test top.json", { cwd }).stdout).toMatch(
    /^FAILED middle.json:\d+: February 9 is in time.*1 passed, 1 failed/s,
  );
});

test("a variant of default inherits the shipped fixtures, and not those of calfresh-2026", () => {
  const cwd = scratch({ "mine.json": { extends: "default", fixtures: [inherited] } });
  const { status, stdout } = cli("test mine.json --mutate --quick", { cwd });
  expect(stdout).not.toContain("calfresh-2026");
  expect(stdout).toContain(`${FIXTURE_COUNT + 1} passed, 0 failed.\n0 slips`);
  expect(status).toBe(0);
});

test("fixtures are no part of the hash, and a slip in one stops no batch", () => {
  const cwd = scratch({ "in.json": [RAISE], "mine.json": { extends: "default", fixtures: [{ titel: "x" }] } });
  expect(cli("run in.json --rules mine.json", { cwd }).stdout).toBe(cli("run in.json", { cwd }).stdout);
  expect(cli("test mine.json", { cwd }).stdout).toMatch(/^mine.json:\d+:\d+: .*Did you mean "title"/m);
});

test.each([
  [
    "a title that matches two",
    [corrected],
    [inherited, inherited],
    /matches the fixtures at .*a.json:\d+ and .*a.json:\d+/,
  ],
  ["a title given twice", [added, added], [inherited], /already has a fixture "February 9 is in time"/],
  [
    "no record to keep",
    [{ ...corrected, title: "In time for Marhc" }],
    [inherited],
    /no record.*Did you mean "In time for March"/,
  ],
  ["an unknown field", [{ ...added, record: { runDat: "2020-02-09" } }], [inherited], /Did you mean "runDate"/],
])("%s is a fault", (_, fixtures, cases, message) => {
  const cwd = project({ "mine.json": { ...longNotice, fixtures } }, cases);
  expect(cli("test mine.json", { cwd })).toMatchObject({ status: 1, stdout: expect.stringMatching(message) });
});

test("--run-date is given to the JSON fixtures that have none", () => {
  const { runDate, ...record } = RAISE;
  const cases = [inherited, { title: "Late", record, expect: { applyDate: "2020-04-01" } }];
  const { status, stdout } = cli("test a.json --run-date 2/25/2020", { cwd: scratch({ "a.json": { cases } }) });
  expect(stdout).toContain("2 passed, 0 failed");
  expect(stdout.split("\n").length).toBeLessThan(10);
  expect(status).toBe(0);
});

describe("fixtureTests", () => {
  const sheet = (applyDate) => `${Object.keys(RAISE)},expectedApplyDate\n${Object.values(RAISE)},${applyDate}\n`;

  test("it gives a test for each JSON fixture and each sheet, which rejects with the place and what differed", async () => {
    const sheets = { "right.csv": sheet("2020-04-01"), "wrong.csv": sheet("2020-03-01"), "x.csv": "a,b\n1,2\n" };
    const wrong = { ...added, expect: { applyDate: "2020-05-01" } };
    const cwd = project({ "mine.json": { ...longNotice, fixtures: [corrected, wrong] } }, [inherited], sheets);
    const tests = fixtureTests({ rules: join(cwd, "mine.json") });
    expect(tests.map(({ title }) => title.replace(/.*\//, ""))).toEqual([
      inherited.title,
      added.title,
      ...Object.keys(sheets),
    ]);
    await tests[0].run();
    await expect(tests[1].run()).rejects.toThrow(
      /mine.json:\d+: February 9.*\n {2}applyDate: expected "2020-05-01", got "2020-03-01"/,
    );
    await tests[2].run();
    await expect(tests[3].run()).rejects.toThrow(
      /wrong.csv:2: .*\n {2}applyDate: expected "2020-03-01", got "2020-04-01"/,
    );
    const warn = jest.spyOn(console, "warn").mockImplementation(() => {});
    await tests[4].run();
    expect(warn).toHaveBeenLastCalledWith(expect.stringMatching(/Nothing was checked for .*x.csv/));
    warn.mockRestore();
  });

  test("a fixture that fails only on one of the project's variants names that variant", async () => {
    const cwd = project({});
    const variant = { ...longNotice, extends: "..", fixtures: [added] };
    writeFileSync(join(cwd, "project/rules/variants/long-notice.json"), JSON.stringify(variant));
    const tests = fixtureTests({ rules: join(cwd, "project") }).filter(({ title }) => title === inherited.title);
    const outcomes = await Promise.allSettled(tests.map(({ run }) => run()));
    expect(outcomes.flatMap(({ reason }) => reason?.message ?? [])).toEqual([
      expect.stringMatching(/expected "2020-03-01", got "2020-04-01".*\nIt failed on \S*long-notice\S*\.$/s),
    ]);
  });

  test.each([
    [
      "beside other fixtures",
      { "f/a.json": { cases: [{ title: "A", record: RAISE, expect: { status: "applied" } }] } },
      true,
    ],
    ["alone", {}, false],
  ])("agrees with test on a sheet that has only a header, %s", async (_title, others, passes) => {
    const cwd = scratch({ "f/empty.csv": `${HEADER},expectedApplyDate\n`, ...others });
    const warn = jest.spyOn(console, "warn").mockImplementation(() => {});
    const outcomes = await Promise.allSettled(fixtureTests({ fixtures: join(cwd, "f") }).map(({ run }) => run()));
    warn.mockRestore();
    expect([cli("test f", { cwd }).status === 0, outcomes.every(({ status }) => status === "fulfilled")]).toEqual([
      passes,
      passes,
    ]);
  });

  test("finding none throws", () => {
    expect(() => fixtureTests({ fixtures: scratch(), rules: "default" })).toThrow(/No fixtures were found/);
  });
});
