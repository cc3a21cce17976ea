/** The docs test runs each recipe. This one holds each to the guarantees. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { cli, ROOT, scratch } from "./support/cli";

const page = readFileSync(join(ROOT, "docs/recipes.md"), "utf8");
const recipes = Object.fromEntries(
  [...page.matchAll(/^```json file=(\S+)\n(.*?)^```/gms)].map(([, name, text]) => [name, text]),
);

test.each(Object.keys(recipes))("check proves %s", (name) => {
  expect(cli(`check ${name} --require-proof`, { cwd: scratch(recipes) })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("0 faults, 0 warnings"),
  });
});

test.each(["default", "calfresh-2026"])("the yearly IRT recipe passes test and check on %s", (base) => {
  const cwd = scratch({ "year.json": { ...JSON.parse(recipes["new-year.json"]), extends: base } });
  expect(cli("test year.json", { cwd }).status).toBe(0);
  expect(cli("check year.json --quick", { cwd }).stdout).toContain("0 faults, 0 warnings");
});

test.each(Object.keys(recipes))("diff decides every effect of %s", (name) => {
  const cwd = scratch(recipes);
  cli(`diff ${JSON.parse(recipes[name]).extends} ${name} --summary s.json`, { cwd });
  const verdicts = Object.values(JSON.parse(readFileSync(join(cwd, "s.json"), "utf8")).noRecordHas);
  expect(verdicts.filter((verdict) => verdict === "proved" || verdict === "broken")).toHaveLength(8);
});
