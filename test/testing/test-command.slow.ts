import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runFixtures } from "../../src/testing/fixtures";
import { readFolderLayer } from "../../src/testing/layers";
import { mutate } from "../../src/testing/mutation";
import { cli, scratch } from "../support/cli";
import { csv } from "../support/reading";
import { RAISE } from "../support/records";
import { varied } from "../support/rules";
import { workbook } from "../support/workbook";

const file = (...cases) => ({
  defaults: RAISE,
  cases: cases.map(([title, record, expect]) => ({ title, record, expect })),
});
const fixturesOf = (json) => readFolderLayer([{ name: "f.json", text: JSON.stringify(json) }], false).fixtures;

test("the shipped fixtures reach every rule and both sides of every condition", () => {
  expect(cli("test")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^(?:Coverage: (\d+) of \1 rules .* (\d+) of \2 conditions.*\n.* 0 failed.*\n){3}$/),
  });
});

test("a failure shows its title, place, both values and the explanation; so does the JUnit file", () => {
  const cwd = scratch({
    "f/a.json": file(["Right", {}, { status: "applied" }], ["Wrong <&>", {}, { applyDate: "2020-04-01" }]),
  });
  const { status, stdout } = cli("test f --junit junit.xml", { cwd });
  expect(status).toBe(1);
  expect(stdout).toMatch(
    /^FAILED f\/a\.json:\d+: Wrong <&>\n {2}applyDate: expected "2020-04-01", got "2020-03-01"\n {2}0042: Applied/,
  );
  expect(stdout).toMatch(/\n\nCoverage: 1 of 31 .*\n2 fixtures .*\n$/);
  expect(readFileSync(join(cwd, "junit.xml"), "utf8")).toMatch(
    /tests="2" failures="1" errors="0".*name="Wrong &#60;&#38;&#62;".*<failure message="applyDate/s,
  );
});

test("with no failure, it lists what the fixtures do not reach", () => {
  const { stdout } = cli(["test", scratch({ "a.json": file(["Right", {}, { status: "applied" }]) })]);
  expect(stdout).toMatch(/^(.*decision\.json:\d+: No fixture reaches .*\n){5}And \d+ more.*\nCoverage: 1 of /);
});

test.each([
  ["no fixtures", { "notes.txt": "" }, /No fixtures were found/],
  [
    "a misspelt expectation",
    { "a.json": file(["x", {}, { aplyDate: null }]) },
    /a\.json:\d+:\d+: .*Did you mean "applyDate"/,
  ],
  ["no expectation", { "a.json": file(["x", {}, {}]) }, /"expect" is empty/],
  ["a newer format", { "a.json": { formatVersion: 6 } }, /format version 6/],
  [
    "an error where blanks were expected",
    { "a.json": file(["x", { program: "?" }, { applyDate: null }]) },
    /expected "a decision", got "error"/,
  ],
  ["an unknown guarantee", { "a.json": file(["x", {}, { guarantee: "none" }]) }, /got "not defined"/],
  [
    "a faulty variant",
    { "a.json": { ...file(["x", {}, { status: "applied" }]), variant: { disable: ["none"] } } },
    /No rule is called "none"/,
  ],
])("%s is a failure", (_, files, message) => {
  expect(cli(["test", scratch(files)])).toMatchObject({ status: 1, stdout: expect.stringMatching(message) });
});

test("for each slip that the fixtures miss, the offered case passes and then notices it", async () => {
  const shipped = varied({}).definition;
  const kept = ["cf-anticipated-in-time", "cf-anticipated-late"];
  const ruleSet = varied({
    disable: [...shipped.rules.keys(), ...shipped.warnings.keys()].filter((name) => !kept.includes(name)),
  });
  const weak = fixturesOf(file(["In time", {}, { applyDate: "2020-03-01" }]));
  const { survivors } = await mutate(ruleSet, weak, { records: 1500 });
  const missed = survivors.filter(({ fixture }) => fixture);
  expect(missed.map(({ description }) => description)).toEqual(
    expect.arrayContaining([
      'In the fact anticipatedNoticeStart, drop "verifiedDate".',
      "In the rule cf-anticipated-in-time, swap its priority with cf-anticipated-late.",
      "In the rule cf-anticipated-late, make changeType 3.",
      'In the rule cf-anticipated-late, drop "verified".',
      "In the parameter noticeDays, make it 9.",
    ]),
  );
  expect(survivors).toContainEqual(
    expect.objectContaining({ description: "In the table calFreshIrt, end FY2019 a day earlier.", isHarmless: false }),
  );

  const offered = fixturesOf({ cases: missed.map(({ fixture }) => fixture) });
  expect((await runFixtures(ruleSet, offered)).flatMap(({ mismatches }) => mismatches)).toEqual([]);
  expect(
    (await mutate(ruleSet, [...weak, ...offered], { records: 1500 })).survivors.filter(({ fixture }) => fixture),
  ).toEqual([]);
});

test("a variant's fixtures run on it alone, on what extends it, or are skipped by name", () => {
  const held = file(["Held", { hasIrt: true }, { nextStep: "no-change-notice" }]);
  const cwd = scratch({
    "f/a.json": file(["Applied", {}, { status: "applied" }]),
    "f/variants/calfresh-2026/b.json": held,
    "f/variants/gone/c.json": held,
    "mine.json": { extends: "calfresh-2026" },
  });
  const totals = (args) => cli(args, { cwd }).stdout.match(/^Skipped.*gone|from .* on \S+|\d failed/gm);
  expect(totals("test f")).toEqual([
    "Skipped the fixtures of the variant gone",
    "from f/variants/calfresh-2026 on calfresh-2026",
    "0 failed",
    "from f on default",
    "0 failed",
  ]);
  for (const rules of ["calfresh-2026", "mine.json"])
    expect(totals(`test f --rules ${rules}`)).toEqual([`from f/variants/calfresh-2026 on ${rules}`, "0 failed"]);
});

test("faulty rules leave a failing report in place of an earlier one", () => {
  const cwd = scratch({
    "bad.json": { extends: "default", disable: ["none"] },
    "junit.xml": '<testsuite failures="0"/>',
  });
  expect(cli("test --rules bad.json --junit junit.xml", { cwd }).status).toBe(1);
  expect(readFileSync(join(cwd, "junit.xml"), "utf8")).toMatch(
    /tests="1" failures="0" errors="1".*<error message="bad\.json:.*No rule is called/s,
  );
});

const SHEET = [
  ["Title", "Source", ...Object.keys(RAISE), "Expected Apply Date", "expected_apply_reason", "expectedWarnings"],
  ["In time", "SCR", ...Object.values(RAISE), "3/1/2020", "mid period anticipated income", ""],
  ["Waits", "", ...Object.values({ ...RAISE, verifiedDate: "" }), "", "Mid Period Negative", ""],
  [
    "Wrong",
    "",
    ...Object.values({ ...RAISE, verifiedDate: "2020-02-25" }),
    "3/1/2020",
    "Mid Period - Negative",
    "verified-after-run",
  ],
  ["Unreadable", "", ...Object.values(RAISE), "soon", "Mid Period Anticipated Income", ""],
];
const sheetText = (rows) => rows.map((cells) => cells.join()).join("\n");

test.each([
  ["cases.csv", sheetText(SHEET)],
  ["cases.xlsx", workbook({ Cases: SHEET })],
])("each row of %s is a fixture", (name, content) => {
  const cwd = scratch({ [name]: content });
  const { status, stdout } = cli(`test ${name} --junit junit.xml`, { cwd });
  expect(stdout.match(/^FAILED.*\n.*/gm)).toEqual([
    `FAILED ${name}:4: Wrong\n  applyDate: expected "2020-03-01", got "2020-04-01"`,
    expect.stringMatching(/:5: Unreadable\n {2}expectedApplyDate: .*is not a date/),
  ]);
  expect([status, readFileSync(join(cwd, "junit.xml"), "utf8")]).toEqual([
    1,
    expect.stringContaining('tests="4" failures="1" errors="1"'),
  ]);
});

test("in a folder, sheets run beside JSON, and each file that was not read is named", () => {
  const files = {
    "a.json": file(["x", {}, { status: "applied" }]),
    "b.csv": sheetText(SHEET.slice(0, 3)),
    "c.csv": csv(),
    "notes.md": "Hello",
  };
  const { status, stdout } = cli("test .", { cwd: scratch(files) });
  expect([status, stdout.match(/^Not read: \S+ \w+ \w+|\d passed/gm)]).toEqual([
    0,
    ["Not read: notes.md is not", "Not read: c.csv has no", "3 passed"],
  ]);
});

test.each([
  [sheetText(SHEET).replace("Apply Date", "Aply Date"), "looks like expectedApplyDate"],
  [csv(), "has no column of expected answers"],
])("a sheet that pins nothing, or not what was meant, is refused (%#)", (content, words) => {
  expect(cli("test a.csv", { cwd: scratch({ "a.csv": content }) })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(words),
  });
});

test.each(["default", "nowhere.json"])(
  "a JUnit file that cannot be read stays, whatever becomes of the rules %s",
  (rules) => {
    // Permissions do not stop root, so the refusal is made up.
    const deny = `const fs = require("node:fs"), { readFileSync } = fs;
    fs.readFileSync = (path, ...rest) => {
      if (String(path).endsWith("report.xml")) throw Object.assign(new Error("denied"), { code: "EACCES" });
      return readFileSync(path, ...rest);
    };`;
    const cwd = scratch({ "report.xml": "Mine", "deny.cjs": deny });
    const env = { ...process.env, NODE_OPTIONS: "--require ./deny.cjs" };
    expect(cli(`test --rules ${rules} --junit report.xml`, { cwd, env })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("permission is denied"),
    });
    expect(readFileSync(join(cwd, "report.xml"), "utf8")).toBe("Mine");
  },
);
