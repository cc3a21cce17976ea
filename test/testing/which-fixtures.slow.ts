/** A rule set is tested by its base's fixtures and its own, wherever the user stands. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { CLI, cli, exec, ROOT, scratch } from "../support/cli";
import { csv } from "../support/reading";
import { RAISE } from "../support/records";
import { described, withIrtYear } from "../support/rules";

const LONG_NOTICE = { extends: "default", parameters: { noticeDays: 45 } };
const MEDI_CAL = { title: "Mine", record: { ...RAISE, program: "MC" }, expect: { status: "out-of-scope" } };
const GENERAL_RELIEF = "Row 6: General Relief has no mid-period treatment";

function countsOf(args, cwd) {
  const { status, stdout } = cli(args, { cwd });
  const [, run, failed, dropped = 0] = [
    ...stdout.matchAll(/^(\d+) fixtures? .* (\d+) failed(?:, (\d+) dropped)?\.$/gm),
  ].at(-1);
  return { status, run: Number(run), failed: Number(failed), dropped: Number(dropped) };
}
const shipped = countsOf("test default").run;

describe("the working folder", () => {
  const files = { "p/rules/county.json": LONG_NOTICE, "p/fixtures/mine.json": { cases: [MEDI_CAL] } };

  test("takes no fixture away", () => {
    const above = scratch(files);
    const [outside, inside] = [
      countsOf("test p/rules/county.json", above),
      countsOf("test rules/county.json", join(above, "p")),
    ];
    expect(outside).toMatchObject({ status: 1, run: shipped });
    expect(inside).toEqual({ ...outside, run: shipped + 1 });
  });

  test("gives fixtureTests the same ones", () => {
    const script = `console.log(require("${ROOT}/dist/testing.js").fixtureTests({ rules: "rules/county.json" }).length)`;
    expect(Number(exec(process.execPath, ["-e", script], { cwd: join(scratch(files), "p") }).stdout)).toBe(shipped + 1);
  });

  test("replaces one by its title", () => {
    const wrong = { ...MEDI_CAL, title: GENERAL_RELIEF, expect: { status: "held" } };
    const cwd = scratch({ "rules/same.json": { extends: "default" }, "fixtures/mine.json": { cases: [wrong] } });
    expect(countsOf("test rules/same.json", cwd)).toMatchObject({ run: shipped, failed: 1 });
  });
});

test("a project tests each variant that has fixtures, and names each that has none", () => {
  const cwd = scratch();
  cli("init p", { cwd });
  const save = (name, json) => writeFileSync(join(cwd, "p/rules/variants", name), JSON.stringify(json));
  save("bare.json", { extends: ".." });
  save("wrong.json", { extends: "..", fixtures: [{ ...MEDI_CAL, expect: { status: "held" } }] });
  const { status, stdout } = cli("test p", { cwd });
  expect(stdout).toMatch(/^FAILED p\/rules\/variants\/wrong.json:1: Mine.*Not tested: p\/rules\/variants\/bare.json/s);
  expect(stdout).toMatch(/^ {2}It failed on \S*wrong/m);
  expect(status).toBe(1);
  expect(cli("test p/fixtures", { cwd }).stdout).toContain("Not tested: p/rules/variants/wrong.json");
  expect(cli("test", { cwd: join(cwd, "p/rules") }).stderr).toContain("The project in .. is not used");
});

test("a variant's name selects no shipped fixtures, and a folder that its name misses is named", () => {
  expect(countsOf("test calfresh-2026.json", scratch({ "calfresh-2026.json": { extends: "default" } }))).toEqual(
    countsOf("test other.json", scratch({ "other.json": { extends: "default" } })),
  );
  const cwd = scratch({
    "p/rules/variants/county.json": { extends: "default" },
    "p/fixtures/variants/County/own.json": { cases: [MEDI_CAL] },
  });
  cli("init q", { cwd });
  exec("cp", ["-r", "p/rules", "p/fixtures", "q"], { cwd });
  writeFileSync(join(cwd, "q/rules/variants/county.json"), JSON.stringify({ extends: ".." }));
  for (const project of ["p", "q"]) {
    expect(cli(`test ${project}/rules/variants/county.json`, { cwd }).stdout).toContain(
      "Skipped the fixtures of the variant County",
    );
  }
});

describe("the shipped variants", () => {
  test.each(["calfresh-2026", "before-ca-207497"])("%s passes what it inherits", (name) => {
    const { status, run, dropped } = countsOf(`test ${name}`);
    expect(status).toBe(0);
    expect(run + dropped).toBeGreaterThanOrEqual(shipped);
  });

  test("a slip in a fact that calfresh-2026 shares with default fails a variant of either", () => {
    const facts = { periodRequiredApplyDate: described({ latestOf: ["submitMonth", "beginDate"] }) };
    for (const base of ["default", "calfresh-2026"]) {
      expect(countsOf("test v.json", scratch({ "v.json": { extends: base, facts } })).failed).toBeGreaterThan(0);
    }
  });

  test.each(["default", "calfresh-2026", "before-ca-207497"])("a new IRT year breaks no fixture of %s", (base) => {
    expect(countsOf("test v.json", scratch({ "v.json": withIrtYear(base) }))).toMatchObject({ status: 0, failed: 0 });
  });
});

describe("dropFixtures", () => {
  const dropping = { extends: "default", dropFixtures: [GENERAL_RELIEF] };

  test("holds for the variant and for those that extend it, is counted by that variant alone, and is no part of the hash", () => {
    const cwd = scratch({ "a.json": dropping, "b.json": { extends: "a.json" } });
    for (const name of ["a.json", "b.json"]) {
      expect(countsOf(`test ${name}`, cwd)).toEqual({
        status: 0,
        run: shipped - 1,
        failed: 0,
        dropped: name === "a.json" ? 1 : 0,
      });
    }
    const hashOf = (name) =>
      cli(`test ${name}`, { cwd })
        .stdout.match(/\(r\w+\)/g)
        .at(-1);
    expect(hashOf("a.json")).toBe(hashOf("default"));
  });

  test("a later variant can replace a dropped fixture, and keep its record", () => {
    const fixtures = [{ title: GENERAL_RELIEF, expect: { rule: "no-mid-period-treatment" } }];
    const cwd = scratch({ "a.json": dropping, "b.json": { extends: "a.json", fixtures } });
    expect(countsOf("test b.json", cwd)).toEqual({ status: 0, run: shipped, failed: 0, dropped: 0 });
  });

  test("a title that matches nothing is a fault", () => {
    const cwd = scratch({ "a.json": { ...dropping, dropFixtures: [GENERAL_RELIEF.slice(0, -1)] } });
    expect(cli("test a.json", { cwd })).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^a.json:4:5: .*Did you mean "Row 6.*\[unknown-fixture\]/),
    });
  });

  test("titles are suggested for the first few only", () => {
    const dropFixtures = Array.from({ length: 20 }, (_, index) => `${GENERAL_RELIEF} ${index}`);
    const { stdout } = cli("test a.json", { cwd: scratch({ "a.json": { ...dropping, dropFixtures } }) });
    expect([stdout.match(/unknown-fixture/g).length, stdout.match(/Did you mean/g).length]).toEqual([20, 5]);
  });

  test("a variant's folder stands alone, and says so, until it asks to inherit", () => {
    const cwd = scratch();
    cli("init p", { cwd });
    writeFileSync(join(cwd, "p/rules/variants/v.json"), JSON.stringify({ extends: ".." }));
    exec("mkdir", [join(cwd, "p/fixtures/variants/v")]);
    const save = (json) =>
      writeFileSync(join(cwd, "p/fixtures/variants/v/own.json"), JSON.stringify({ cases: [MEDI_CAL], ...json }));
    save({});
    expect(cli("test p/rules/variants/v.json", { cwd }).stdout).toMatch(/^Not run on .*\n1 fixture from/m);
    save({ inheritFixtures: true, dropFixtures: [GENERAL_RELIEF] });
    expect(countsOf("test p/rules/variants/v.json", cwd)).toEqual({ status: 0, run: shipped, failed: 0, dropped: 1 });
  });
});

describe("when the reader closes the pipe at once", () => {
  const cwd = scratch({
    "long.json": LONG_NOTICE,
    "short.json": { extends: "default", parameters: { noticeDays: 5 } },
    "differs.csv": csv(Array(3000).fill({ expectedApplyDate: "2020-04-01" })),
  });
  const piped = (args) =>
    exec("bash", ["-c", `set -o pipefail; "${process.execPath}" "${CLI}" ${args} | true`], { cwd });

  test.each(["test long.json", "check short.json --quick", "compare differs.csv"])("%s still fails", (args) => {
    const { status, stderr } = piped(args);
    expect(stderr).not.toMatch(/EPIPE|\n\s+at /);
    expect(status).toBe(1);
  });

  test.each(["test default", "--help", "run --help"])("%s still succeeds", (args) => {
    expect(piped(args)).toMatchObject({ status: 0, stderr: "" });
  });
});

test("JUnit cases have distinct names, a time in milliseconds, and a class with no extension", () => {
  const cwd = scratch({ "twins.json": { cases: [MEDI_CAL, MEDI_CAL] } });
  for (const args of ["test twins.json", "test"]) {
    cli(`${args} --junit report.xml`, { cwd });
    const cases = readFileSync(join(cwd, "report.xml"), "utf8").match(/<testcase [^>]*>/g);
    expect(cases.filter((each) => !/ time="\d+\.\d{3}"/.test(each) || /classname="[^"]*\.json"/.test(each))).toEqual(
      [],
    );
    expect(new Set(cases.map((each) => / name="[^"]*"/.exec(each)[0])).size).toBe(cases.length);
  }
});
