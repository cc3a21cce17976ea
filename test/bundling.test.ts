import { copyFileSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { readRuleSet } from "../src/files/rule-files";
import { exec, ROOT, scratch } from "./support/cli";
import { RAISE } from "./support/records";

const HOST = `import { createRunner } from "edbc-apply-date";
  const sets = [undefined, "calfresh-2026", { extends: "before-ca-207497" }];
  const decide = async (rules) => (await createRunner({ rules })).determine(${JSON.stringify(RAISE)});
  Promise.all(sets.map(decide)).then((results) => console.log(JSON.stringify(results)));`;

test.each([
  ["esbuild's defaults", {}],
  ["esbuild for Node, minified", { platform: "node", minify: true }],
])("a host bundled with %s, and moved to an empty folder, has the shipped rules", (_, options) => {
  const [project, empty] = [scratch({ "host.js": HOST }), scratch()];
  mkdirSync(join(project, "node_modules"));
  symlinkSync(ROOT, join(project, "node_modules/edbc-apply-date"));
  const { warnings } = buildSync({
    absWorkingDir: project,
    entryPoints: ["host.js"],
    bundle: true,
    outfile: "out.js",
    ...options,
  });
  copyFileSync(join(project, "out.js"), join(empty, "host.js"));
  const { stdout, stderr } = exec(process.execPath, ["host.js"], { cwd: empty });
  expect([warnings, stderr]).toEqual([[], ""]);
  expect(JSON.parse(stdout)).toMatchObject([
    { applyDate: "2020-03-01", applyReason: "Mid Period Anticipated Income", ruleSet: readRuleSet("default").hash },
    { status: "held" },
    { applyDate: "2020-04-01" },
  ]);
});
