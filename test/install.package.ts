/** Installs the package outside the checkout, as a user would. The git install takes the last commit. */
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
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

const DECIDE = `createRunner().then((runner) => runner.determine(${JSON.stringify(RAISE)}))`;

test.each([
  ["npm pack", packed],
  ["a git URL", () => `git+file://${ROOT}`],
])("from %s, the command, the library and its types work", (_, source) => {
  const cwd = scratch({
    "package.json": { private: true },
    "use.cjs": `const { createRunner } = require("edbc-apply-date"); ${DECIDE}.then((result) => console.log(result.applyDate));`,
    "use.mjs": `import { createRunner } from "edbc-apply-date"; console.log((await ${DECIDE}).applyDate);`,
    "use.mts": `import { createRunner, type Result } from "edbc-apply-date";
      const result: Result = await ${DECIDE};
      // @ts-expect-error: an error result has no Apply Date
      result.applyDate;`,
  });
  succeed(cwd, "npm", "install", "--no-audit", "--no-fund", source());
  for (const file of ["use.cjs", "use.mjs"]) expect(succeed(cwd, process.execPath, file)).toBe("2020-03-01\n");
  succeed(
    cwd,
    process.execPath,
    require.resolve("typescript/bin/tsc"),
    ..."--noEmit --strict --module nodenext use.mts".split(" "),
  );

  const command = (args) => succeed(cwd, join(cwd, "node_modules/.bin/apply-date"), ...args.split(" "));
  writeFileSync(join(cwd, "in.xlsx"), workbook({ Data: [HEADER, ROW] }));
  expect(JSON.parse(command("run in.xlsx --rules before-ca-207497")).applyDate).toBe("2020-04-01");
  for (const args of ["init mine", "test mine", "workbench --rules mine -o page.html"]) command(args);
  for (const file of ["page.html", "mine/rules/rules.schema.json", "mine/fixtures/fixtures.schema.json"]) {
    expect(statSync(join(cwd, file)).size).toBeGreaterThan(10_000);
  }
});
