/** Installs the package outside the checkout, as a user would. The git install takes the last commit. */
import { existsSync, readFileSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { engines } from "../package.json";
import { exec, ROOT, scratch } from "./support/cli";
import { HEADER, ROW } from "./support/reading";
import { RAISE } from "./support/records";
import { workbook } from "./support/workbook";

function succeed(cwd, command, ...args) {
  const { status, stdout, stderr } = exec(command, args, { cwd });
  expect({ status, output: stdout + stderr }).toMatchObject({ status: 0 });
  return stdout;
}

function packed() {
  const folder = scratch();
  return join(folder, succeed(ROOT, "npm", "pack", "--silent", "--pack-destination", folder).trim().split("\n").at(-1));
}

const BIN = "node_modules/.bin/apply-date";
const TSC = require.resolve("typescript/bin/tsc");
const DECIDE = `createRunner().then((runner) => runner.determine(${JSON.stringify(RAISE)}))`;

function install(source, ...flags) {
  const cwd = scratch({
    "package.json": { private: true },
    "use.cjs": `const { createRunner } = require("edbc-apply-date"); ${DECIDE}.then((result) => console.log(result.applyDate));`,
    "use.mjs": `import { createRunner } from "edbc-apply-date"; console.log((await ${DECIDE}).applyDate);`,
    "use.mts": `import { createRunner, type Result } from "edbc-apply-date";
      import { fixtureTests } from "edbc-apply-date/testing";
      fixtureTests()[0]?.title satisfies string | undefined;
      (await createRunner({ input: "flexible" })).determine({ report_date: new Date() });
      const result: Result = await ${DECIDE};
      // @ts-expect-error: an error result has no Apply Date
      result.applyDate;
      const runner = await createRunner<{ county: string }, { form: string | null }>({ rules: { extends: "default" } });
      const own = await runner.determine({ ...${JSON.stringify(RAISE)}, county: "Kern" });
      if (own.status !== "error") own.form satisfies string | null;
      const change = { ...${JSON.stringify(RAISE)}, county: "Kern", caseId: "B1" };
      for await (const each of runner.determineAll([{ ...change, sourceId: "job" }], { history: true }))
        if (each.status !== "error") each.noticedAmount satisfies number | null;
      // @ts-expect-error: only a history has that result
      for await (const each of runner.determineAll([change])) if (each.status !== "error") each.noticedAmount;`,
    "in.json": [RAISE],
    "in.ndjson": JSON.stringify(RAISE),
    "in.csv": `${HEADER}\n${ROW}\n`,
    "in.xlsx": workbook({ Data: [HEADER, ROW] }),
  });
  succeed(cwd, "npm", "install", "--no-audit", "--no-fund", ...flags, source);
  const command = (args, node = process.execPath) => succeed(cwd, node, BIN, ...args.split(" "));
  return { cwd, command };
}

function expectToWork({ cwd, command }) {
  for (const file of ["use.cjs", "use.mjs"]) expect(succeed(cwd, process.execPath, file)).toBe("2020-03-01\n");
  succeed(cwd, process.execPath, TSC, ..."--noEmit --strict --module nodenext use.mts".split(" "));
  expect(JSON.parse(succeed(cwd, join(cwd, BIN), ..."run in.xlsx --rules before-ca-207497".split(" ")))).toMatchObject({
    applyDate: "2020-04-01",
  });
  for (const args of ["init mine", "test mine", "workbench --rules mine -o page.html"]) command(args);
  for (const file of ["page.html", "mine/rules/rules.schema.json", "mine/fixtures/fixtures.schema.json"]) {
    expect(statSync(join(cwd, file)).size).toBeGreaterThan(10_000);
  }
}

test("from a git URL, the command, the proof, the library and its types work", () => {
  const installed = install(`git+file://${ROOT}`);
  expectToWork(installed);
  expect(installed.command("check")).toContain("proved  guarantee");
});

describe("from npm pack, without optional dependencies", () => {
  let installed;
  beforeAll(() => {
    installed = install(packed(), "--omit=optional");
  });

  test("it has no install script for npm to warn of or refuse", () => {
    const { scripts } = JSON.parse(
      readFileSync(join(installed.cwd, "node_modules/edbc-apply-date/package.json"), "utf8"),
    );
    expect(["prepare", "preinstall", "install", "postinstall"].filter((name) => name in scripts)).toEqual([]);
  });

  test("all works but the proof, and says so", () => {
    expect(existsSync(join(installed.cwd, "node_modules/z3-solver"))).toBe(false);
    expectToWork(installed);
    for (const args of ["check", "diff before-ca-207497 default"]) {
      const { stdout, stderr } = exec(process.execPath, [BIN, ...args.split(" ")], { cwd: installed.cwd });
      expect(stdout + stderr).toMatch(/not a proof.*z3-solver/);
      expect(stdout + stderr).not.toMatch(/proved/);
    }
  });

  test("a user's own jest runs a project's fixtures, and a variant's, as single tests", () => {
    const { cwd, command } = installed;
    command("init policy");
    const wrong = { title: "A wrong expectation", record: RAISE, expect: { applyDate: "2020-05-01" } };
    writeFileSync(join(cwd, "variant.json"), JSON.stringify({ extends: "default", fixtures: [wrong] }, null, 2));
    writeFileSync(
      join(cwd, "policy.test.js"),
      `const { fixtureTests } = require("edbc-apply-date/testing");
      test.each(fixtureTests({ rules: "policy" }))("$title", (fixture) => fixture.run());
      test.each(fixtureTests({ rules: "variant.json" }))("$title", (fixture) => fixture.run());`,
    );
    const { stdout } = exec(process.execPath, [require.resolve("jest/bin/jest"), "--json"], { cwd });
    const { numPassedTests, numFailedTests, testResults } = JSON.parse(stdout);
    expect(numPassedTests).toBeGreaterThanOrEqual(2 * 172 + 69);
    expect(numFailedTests).toBe(1);
    expect(testResults[0].message).toMatch(/variant.json:5: A wrong expectation\s+applyDate: expected "2020-05-01"/);
  });

  test("the oldest Node that we claim installs it, reads each format, and writes a workbook", () => {
    const version = `${engines.node.replace(">=", "")}.0`;
    const folder = scratch({ "package.json": { private: true } });
    const name = `node-${process.platform === "darwin" ? "bin-darwin" : process.platform}-${process.arch}`;
    succeed(folder, "npm", "install", "--no-audit", "--no-fund", "--ignore-scripts", `${name}@${version}`);
    const node = join(folder, "node_modules", name, "bin/node");
    expect(succeed(folder, node, "--version")).toBe(`v${version}\n`);
    for (const file of ["in.json", "in.ndjson", "in.csv", "in.xlsx"]) {
      expect(JSON.parse(installed.command(`run ${file} --format ndjson`, node)).applyDate).toBe("2020-03-01");
    }
    const npm = realpathSync(succeed(folder, "which", "npm").trim());
    succeed(folder, node, npm, "install", "--no-audit", "--no-fund", "--engine-strict", "--dry-run", packed());
    installed.command("run in.csv -o out.xlsx", node);
    expect(statSync(join(installed.cwd, "out.xlsx")).size).toBeGreaterThan(1000);
  });
});

test("the lock file claims the same Node", () => {
  expect(JSON.parse(readFileSync(join(ROOT, "package-lock.json"), "utf8")).packages[""].engines).toEqual(engines);
});
