/** What users of the third release (014aad5) stored and wrote, with the results that it gave them. Never edit these. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { cli, exec, parseLines, ROOT, scratch } from "./support/cli";
import { testReleasedNames, withoutHash } from "./support/releases";

const cwd = join(ROOT, "test/release-3");
const stored = (name) => readFileSync(join(cwd, name), "utf8");
const client = (folder, ...args) => exec(process.execPath, [join(cwd, "client.cjs"), ...args], { cwd: folder }).stdout;

/** The same chain of variants, with the shipped rules under it in place of the stored folder. */
function overDefault() {
  const names = ["state-days.json", "county-days.json", "county.json", "own-warnings.json", "records.ndjson"];
  const pointed = (name) => stored(name).replace('"extends": "rules"', '"extends": "default"');
  return scratch(Object.fromEntries(names.map((name) => [name, pointed(name)])));
}

test("a chain of variants keeps its results and its hash, over the stored folder", () => {
  expect(client(cwd)).toBe(stored("results.ndjson"));
});

test("it keeps its answers, its columns and the order of its warnings over default", () => {
  const added = ["verified-before-report", "month-outside-period", "irt-contradicted"];
  const withoutAdded = parseLines(withoutHash(client(overDefault()))).map((result) => ({
    ...result,
    warnings: result.warnings?.filter((code) => !added.includes(code)),
  }));
  expect(withoutAdded.map((result) => `${JSON.stringify(result)}\n`).join("")).toBe(
    withoutHash(stored("results.ndjson")),
  );
});

test("its copy of calfresh-2026 keeps its results and its hash", () => {
  const { stdout } = cli("run records.ndjson --rules rules/variants/calfresh-2026.json --format csv", { cwd });
  expect(stdout.replaceAll("\r", "")).toBe(stored("calfresh-2026-results.csv"));
});

test.each([
  [{}, 172 + 72, 0],
  [{ rules: "county.json" }, 173, 0],
  [{ rules: "rules/variants/calfresh-2026.json" }, 72, 0],
  [{ rules: "rules/variants/before-ca-207497.json" }, 136, 36],
  [{ fixtures: "fixtures/notice.json" }, 20, 0],
])("fixtureTests(%j) keeps its counts", (options, passed, failed) => {
  expect(JSON.parse(client(cwd, JSON.stringify(options)))).toEqual({ passed, failed });
});

testReleasedNames(cwd, { titleCount: 172 + 72 });
