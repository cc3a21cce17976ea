/** What users of the fifth release (b77e637) stored and wrote, with the results that it gave them. Never edit these. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { cli, exec, ROOT, scratch } from "./support/cli";
import { testReleasedNames, withoutHash } from "./support/releases";

const cwd = join(ROOT, "test/release-5");
const stored = (name) => readFileSync(join(cwd, name), "utf8");
const client = (folder, rules) => exec(process.execPath, [join(cwd, "client.cjs"), rules], { cwd: folder }).stdout;

test.each([
  ["results.ndjson", "county.json"],
  ["results.ndjson", "frozen.json"],
  ["over-frozen-results.ndjson", "over-frozen.json"],
])("histories with budgets keep %s and their hash, under %s", (results, rules) => {
  expect(client(cwd, rules)).toBe(stored(results));
});

test("a variant keeps its answers, and passes its fixtures, over default", () => {
  const folder = scratch({
    "county.json": stored("county.json").replace('"extends": "rules"', '"extends": "default"'),
    "histories.ndjson": stored("histories.ndjson"),
  });
  expect(withoutHash(client(folder, "county.json"))).toBe(withoutHash(stored("results.ndjson")));
  expect(cli("test county.json", { cwd: folder }).stdout).toMatch(/ \d+ passed, 0 failed/);
});

test("a stored copy of calfresh-2026, which extends default, keeps its answers", () => {
  const { stdout } = cli("run histories.ndjson --history --format csv --rules rules/variants/calfresh-2026.json", {
    cwd,
  });
  expect(withoutHash(stdout.replaceAll("\r", ""))).toBe(withoutHash(stored("calfresh-2026-results.csv")));
});

testReleasedNames(cwd, { titleCount: 317 });
