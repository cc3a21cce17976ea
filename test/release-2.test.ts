/** What users of the second release (8cb9df9) stored and wrote, with the results that it gave them. Never edit these. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { cli, exec, ROOT } from "./support/cli";
import { testReleasedNames, withoutHash } from "./support/releases";

const cwd = join(ROOT, "test/release-2");
const stored = (name) => readFileSync(join(cwd, name), "utf8");
const client = (base) => exec(process.execPath, ["client.cjs", base], { cwd }).stdout;

test("rules given as an object keep their results and their hash, over the stored folder", () => {
  expect(client("rules")).toBe(stored("results.ndjson"));
});

test("they keep their answers and columns over default", () => {
  expect(withoutHash(client("default"))).toBe(withoutHash(stored("results.ndjson")));
});

test("its copy of calfresh-2026 keeps its results and its hash", () => {
  const { stdout } = cli("run records.ndjson --rules rules/variants/calfresh-2026.json --format csv", { cwd });
  expect(stdout.replaceAll("\r", "")).toBe(stored("calfresh-2026-results.csv"));
});

test.each([
  ["fixtures --rules rules", /69 passed, 0 failed.*172 passed, 0 failed/s],
  ["cases.csv --rules variant.json", /5 passed, 0 failed/],
])("test %s passes", (args, counts) => {
  expect(cli(`test ${args}`, { cwd })).toMatchObject({ status: 0, stdout: expect.stringMatching(counts) });
});

testReleasedNames(cwd, {
  titleCount: 172 + 69,
  corrected: ["Row A is for CalFresh alone", "Row G: never before the begin date"],
});
