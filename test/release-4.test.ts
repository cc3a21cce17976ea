/** What users of the fourth release (d3216ad) stored and wrote, with the results that it gave them. Never edit these. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { cli, exec, ROOT, scratch } from "./support/cli";
import { testReleasedNames, withoutHash } from "./support/releases";

const cwd = join(ROOT, "test/release-4");
const stored = (name) => readFileSync(join(cwd, name), "utf8");
const client = (folder, ...args) => exec(process.execPath, [join(cwd, "client.cjs"), ...args], { cwd: folder }).stdout;
const OWN_KEYS = JSON.stringify({ noLongerAnticipated: true, budgetedAmount: 291 });

/** Today's `default` corrects one result: it does not count a raise that was announced before the job ended. */
const uncorrected = (text) =>
  withoutHash(text)
    .split("\n")
    .filter((line) => !line.includes("overtaken-2"));

/** Rules that still count that raise now say that it undoes newer news. */
const warnedOf = (text) => text.replace(/("overtaken-2".*"warnings":\[)/, '$1"older-news"');

/** The same variants, with the shipped rules under them in place of the stored folder. */
function overDefault() {
  const names = ["county.json", "own-names.json", "histories.ndjson"];
  const pointed = (name) => stored(name).replace('"extends": "rules"', '"extends": "default"');
  return scratch(Object.fromEntries(names.map((name) => [name, pointed(name)])));
}

test.each([
  ["results.ndjson", ["county.json"]],
  ["results.ndjson", ["frozen.json"]],
  ["over-frozen-results.ndjson", ["over-frozen.json"]],
  ["own-names-results.ndjson", ["own-names.json", OWN_KEYS]],
])("histories keep %s and their hash, under %j", (results, args) => {
  expect(client(cwd, ...args)).toBe(warnedOf(stored(results)));
});

test("a variant keeps its answers over default", () => {
  expect(uncorrected(client(overDefault(), "county.json"))).toEqual(uncorrected(stored("results.ndjson")));
});

test("a user's own fields keep their meaning over default", () => {
  expect(withoutHash(client(overDefault(), "own-names.json", OWN_KEYS))).toBe(
    withoutHash(warnedOf(stored("own-names-results.ndjson"))),
  );
});

const runHistories = (args) => cli(`run ${args} --history --format csv`, { cwd }).stdout.replaceAll("\r", "");

test("a stored copy of calfresh-2026, which extends default, keeps its answers", () => {
  const results = runHistories("histories.ndjson --rules rules/variants/calfresh-2026.json");
  expect(uncorrected(results)).toEqual(uncorrected(stored("calfresh-2026-results.csv")));
});

test("a file whose columns are named like later fields keeps its results and its hash", () => {
  expect(runHistories("near-names.csv --rules rules")).toBe(stored("near-names-results.csv"));
});

test("the variant's fixtures pass, over the stored folder and over default", () => {
  expect(cli("test county.json", { cwd }).stdout).toContain("183 passed, 0 failed, 1 dropped");
  expect(cli("test county.json", { cwd: overDefault() }).stdout).toMatch(/ \d+ passed, 0 failed, 1 dropped/);
});

testReleasedNames(cwd, { titleCount: 183 + 119 });
