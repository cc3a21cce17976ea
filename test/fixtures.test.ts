import { readJsonFile } from "../src/files/json-files";
import { loadRuleSet } from "../src/ruleset/load";
import { runEngine } from "../src/runner/engine";
import { fixtureTests } from "../src/testing";
import { findProject } from "../src/testing/find-fixtures";
import { createFixtureRunner, readFixtures } from "../src/testing/fixtures";

const shipped = fixtureTests({ rules: "default" });

test.each(shipped)("$title", (fixture) => fixture.run());

test("each title is unique, since a variant replaces a fixture by its title", () => {
  const titles = shipped.map(({ title }) => title);
  expect(titles.filter((title, index) => titles.indexOf(title) !== index)).toEqual([]);
});

test.each(findProject("default", undefined).groups)("$name passes without the cache too", async ({ rules, paths }) => {
  const ruleSet = loadRuleSet(rules);
  const run = createFixtureRunner(ruleSet, runEngine);
  for (const fixture of readFixtures(paths.map(readJsonFile), ruleSet)) {
    expect(await run(fixture)).toMatchObject({ fixture: { title: fixture.title }, mismatches: [] });
  }
});
