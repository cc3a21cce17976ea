import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createRunner } from "../../src";
import { readRuleSet } from "../../src/files/rule-files";
import { canonicalJson } from "../../src/ruleset/merge/hash";
import { caseload, ndjsonLine } from "../support/caseload";
import { cli, ROOT, scratch } from "../support/cli";
import { RAISE } from "../support/records";
import { described, KERN, leaf, rule, varied } from "../support/rules";

const input = [...caseload(200)].map(ndjsonLine).join("");

test.each([
  "default",
  "calfresh-2026",
  ...["release-1/rules", "release-2/rules", "release-3/rules", "release-3/own-warnings.json"].map((path) =>
    join(ROOT, "test", path),
  ),
])("%s freezes to a file with its name, its hash and its output", (rules) => {
  const cwd = scratch();
  const { hash } = readRuleSet(rules);
  expect(cli(["freeze", rules, "-o", "."], { cwd }).status).toBe(0);
  expect(readdirSync(cwd)).toEqual([`${hash}.json`]);
  const [before, after] = [rules, `${hash}.json`].map((name) => cli(["run", "--rules", name], { cwd, input }).stdout);
  expect(after).toContain(hash);
  expect(after).toBe(before);
});

describe("a frozen file", () => {
  const cwd = scratch({ "kern.json": KERN, "later.json": { extends: "frozen.json", parameters: { noticeDays: 20 } } });
  cli("freeze kern.json -o frozen.json", { cwd });
  const text = readFileSync(join(cwd, "frozen.json"), "utf8");
  const { hash } = readRuleSet(join(cwd, "kern.json"));

  test("serves as an object, and as the base of a variant", async () => {
    const runner = await createRunner({ rules: JSON.parse(text) });
    // Kern's 25 days put the deadline for March 2020 on February 4.
    expect(await runner.determine({ ...RAISE, county: "Kern" })).toMatchObject({
      applyDate: "2020-04-01",
      ruleSet: hash,
    });
    expect(cli("run --rules later.json", { cwd, input: JSON.stringify(RAISE) }).stdout).toContain('"2020-04-01"');
  });

  test("freezes to the same text again", () => {
    expect(cli("freeze frozen.json -o -", { cwd }).stdout).toBe(text);
  });

  test("is refused once it is edited", () => {
    writeFileSync(join(cwd, "edited.json"), text.replace('"value": 25', '"value": 26'));
    expect(cli("run --rules edited.json", { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/have been edited since.*\[frozen\]/),
    });
  });

  test("is found from its hash, which explain names", () => {
    expect(cli("explain --rules frozen.json", { cwd, input: JSON.stringify(RAISE) }).stdout).toContain(
      `Rule set: frozen.json (${hash}).`,
    );
    const [, line] = /holds the line (.*?)\. /.exec(cli(`run --rules ${hash}`, { cwd }).stderr);
    expect(text).toContain(line);
  });

  test("is tested by the fixtures of its source, and by no others", () => {
    cli("freeze calfresh-2026 -o 2026.json", { cwd });
    expect(cli("test 2026.json", { cwd })).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^Not run: the fixtures of the rules that 2026.json was frozen from/),
    });
    expect(cli("test calfresh-2026 --rules 2026.json", { cwd })).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/on 2026.json .* 0 failed/),
    });
    expect(cli("workbench --rules 2026.json -o page.html", { cwd }).status).toBe(0);
    expect(cli("check 2026.json --quick", { cwd }).stdout).toContain("0 faults, 0 warnings");
  });

  test("never takes the place of a file that it is made from", () => {
    expect(cli("freeze kern.json -o kern.json", { cwd }).stderr).toContain("would be lost");
  });
});

test("--as-variant says which fixtures it left out", () => {
  const fixtures = [{ title: "Mine", record: RAISE, expect: { status: "applied" } }];
  const cwd = scratch({ "with.json": { ...KERN, fixtures }, "without.json": KERN });
  const said = (name) => cli(`diff default ${name} - --as-variant out.json`, { cwd, input }).stderr;
  expect(said("with.json")).toContain("It leaves out 1 fixture, in with.json");
  expect(said("without.json")).not.toContain("left out");
});

describe("a disabled program", () => {
  test.each(["default", "copy"])("matches no record in what %s gives, and no guarantee is lost", (base) => {
    const cwd = scratch({ "v.json": { extends: base, disable: ["programs.RCA"] } });
    cpSync(join(ROOT, "rules"), join(cwd, "copy"), { recursive: true });
    const names = ({ guarantees }) => guarantees.map(({ json }) => json.name);
    expect(names(readRuleSet(join(cwd, "v.json")))).toEqual(names(readRuleSet("default")));
  });

  test("may not be named in the variant's own rule", () => {
    const rules = [rule("mine", 1, [leaf("program", "in", ["RCA"])])];
    expect(() => varied({ disable: ["programs.RCA"], rules })).toThrow('"RCA" is no known program');
  });
});

test("a second release to the same file keeps the first beside it, and never replaces the only copy", () => {
  const cwd = scratch();
  const [first, second] = ["default", "calfresh-2026"].map((name) => readRuleSet(name).hash);
  cli("freeze default -o frozen.json", { cwd });
  expect(cli("freeze default -o frozen.json", { cwd }).stderr).not.toContain("Kept");
  expect(cli("freeze calfresh-2026 -o frozen.json", { cwd }).stderr).toContain(
    `Kept the earlier release as ${first}.json.`,
  );
  expect(cli(`freeze calfresh-2026 -o ${first}.json`, { cwd }).status).toBe(2);
  expect([`${first}.json`, "frozen.json"].map((name) => readRuleSet(join(cwd, name)).hash)).toEqual([first, second]);
});

test("an earlier release that cannot be read is not replaced, and a device is written to", () => {
  // Permissions do not stop root, so the file is made too large to read instead.
  const earlier = cli("freeze default -o -").stdout + " ".repeat(6 * 2 ** 20);
  const cwd = scratch({ "frozen.json": earlier });
  expect(cli("freeze calfresh-2026 -o frozen.json", { cwd }).status).toBe(2);
  expect(readFileSync(join(cwd, "frozen.json"), "utf8") === earlier).toBe(true);
  expect(cli("freeze default -o /dev/null", { cwd }).status).toBe(0);
});

test("a frozen file keeps the order of its columns when its keys are sorted", () => {
  const own = { workerName: described({ type: "text" }), county: described({ type: "text" }) };
  const cwd = scratch({ "v.json": { extends: "default", fields: own, results: own } });
  const frozen = JSON.parse(cli("freeze v.json -o -", { cwd }).stdout);
  writeFileSync(join(cwd, "sorted.json"), canonicalJson(frozen));
  const columnsOf = (name) => {
    const { fields, results } = readRuleSet(join(cwd, name));
    return [...fields, ...results].map((each) => each.name);
  };
  expect(columnsOf("sorted.json")).toEqual(columnsOf("v.json"));
});

test("a frozen file of the same rules is left in its older format, and serves as the kept copy", () => {
  const rules = join(ROOT, "test/release-4/county.json");
  const stored = readFileSync(join(ROOT, "test/release-4/frozen.json"), "utf8");
  const name = `${JSON.parse(stored).frozen}.json`;
  const cwd = scratch({ [name]: stored });
  expect(cli(["freeze", rules, "-o", "."], { cwd })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("left as it is"),
  });
  cli(["freeze", rules, "-o", "current.json"], { cwd });
  expect(cli("freeze default -o current.json", { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, name), "utf8")).toBe(stored);

  // One that was edited is no copy of those rules.
  writeFileSync(join(cwd, name), stored.replace('"value": 10', '"value": 11'));
  cli(["freeze", rules, "-o", "."], { cwd });
  expect(`${readRuleSet(join(cwd, name)).hash}.json`).toBe(name);
});
