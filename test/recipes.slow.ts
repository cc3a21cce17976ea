/** The docs test runs each recipe. This one holds each to the guarantees. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createRunner } from "../src";
import { cli, ROOT, scratch } from "./support/cli";
import { RECIPES, textOf } from "./support/memo";
import { RAISE } from "./support/records";
import { NEXT_IRT_ROW } from "./support/rules";

// The recipe's own year may have been added to the shipped table since it was written.
const newYear = JSON.parse(RECIPES["new-year.json"]);
Object.assign(newYear.tables.calFreshIrt.addRows[0], NEXT_IRT_ROW);
const recipes = { ...RECIPES, "new-year.json": JSON.stringify(newYear) };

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

const NOTICE = ["Other results differ", "The nightly job changes"];

// What each recipe truly does: who loses, and the headings of its points.
// biome-ignore format: a table
test.each([
  ["relief.json", [], [...NOTICE, "Failing fixture (test case)"]],
  ["cutoffs.json", [/A record whose county is not one of the 58 that are listed is refused/], NOTICE],
  ["disaster.json", [], []],
  ["waiver.json", [/households whose income rises have their benefit cut sooner/], ["New exemption", ...NOTICE]],
  ["pay.json", [/pay frequency is not weekly, biweekly, twice a month or monthly is refused/], ["No source"]],
  ["request.json", [/CalWORKs households whose income falls get their higher benefit later/], ["No source"]],
  ["at-risk.json", [], ["The nightly job changes"]],
  ["new-year.json", [], []],
  ["rename.json", [], [...NOTICE, "Failing fixture (test case)", "No source"]],
])("the memo of %s decides every effect, and raises only true alarms, with no code name", (name, losses, headings) => {
  const cwd = scratch(recipes);
  const html = cli(`diff ${JSON.parse(recipes[name]).extends} ${name} --format html --summary s.json`, { cwd }).stdout;
  const verdicts = Object.values(JSON.parse(readFileSync(join(cwd, "s.json"), "utf8")).noRecordHas);
  expect(verdicts.filter((verdict) => verdict === "proved" || verdict === "broken")).toHaveLength(8);
  const itemsIn = (part = "") => [...part.matchAll(/<li>(.*?)<\/li>/g)].map(([, item]) => textOf(item).trim());
  expect(itemsIn(/Who loses(.*?)Who gains/.exec(html)[1])).toEqual(losses.map((loss) => expect.stringMatching(loss)));
  const points = itemsIn(/<ul class="cautions">(.*?)<\/ul>/.exec(html)?.[1]);
  expect([...new Set(points.map((point) => point.split(".")[0]))]).toEqual(headings);
  expect(textOf(html).match(/\b[a-z]+[A-Z]\w*|cal fresh|stopped short|gr-negative|notice-waived/g)).toBeNull();
});

test("the cutoffs recipe takes every county in the sample, and the renaming reads a reason that is stored with an en dash", async () => {
  const cwd = scratch(recipes);
  expect(cli(["run", join(ROOT, "docs/examples/changes.csv"), "--rules", "cutoffs.json"], { cwd }).status).toBe(0);
  const runner = await createRunner({ rules: join(cwd, "rename.json") });
  const stored = { ...RAISE, priorApplyDate: "2020-04-01", priorApplyReason: "Mid Period \u2013 Negative" };
  expect(await runner.determine(stored)).toMatchObject({ applyReason: "Mid Period - Increase" });
});
