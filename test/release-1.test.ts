/** What users of the first release (6e4acee) stored and wrote, with the results that it gave them. Never edit these. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { cli, exec, ROOT } from "./support/cli";
import { testReleasedNames, withoutHash } from "./support/releases";

const cwd = join(ROOT, "test/release-1");
const stored = (name) => readFileSync(join(cwd, name), "utf8");
const client = (rules) => exec(process.execPath, ["client.cjs", rules], { cwd }).stdout;

test("its rules folder keeps its results and its hash", () => {
  expect(client("rules")).toBe(stored("results.ndjson"));
  expect(cli("run records.ndjson --rules rules --format csv", { cwd }).stdout.replaceAll("\r", "")).toBe(
    stored("results.csv"),
  );
});

test.each([
  ["default", "results.ndjson"],
  ["variant.json", "variant-results.ndjson"],
])("%s keeps its answers and columns", (rules, results) => {
  expect(withoutHash(client(rules))).toBe(withoutHash(stored(results)));
});

test.each(["rules", "default"])("its fixtures pass on %s", (rules) => {
  expect(cli(`test fixtures --rules ${rules}`, { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/: \d\d passed, 0 failed/),
  });
});

testReleasedNames(cwd, { titleCount: 37 });
