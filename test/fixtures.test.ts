import { join } from "node:path";
import { loadRuleSet } from "../src/ruleset/load";
import { runEngine } from "../src/runner/engine";
import { fixtureTests } from "../src/testing";
import { findProject } from "../src/testing/find-fixtures";
import { createFixtureRunner } from "../src/testing/fixtures";
import { combineSources, readSources } from "../src/testing/suites";
import { ROOT } from "./support/cli";
import { titlesIn } from "./support/releases";

const shipped = fixtureTests({ rules: "default" });

test.each(shipped)("$title", (fixture) => fixture.run());

test("each title is unique, since a variant replaces a fixture by its title", () => {
  const titles = titlesIn(join(ROOT, "fixtures"));
  expect(titles.filter((title, index) => titles.indexOf(title) !== index)).toEqual([]);
});

test.each(findProject("default", undefined).groups)("$name passes without the cache too", async (group) => {
  const run = createFixtureRunner(loadRuleSet(group.rules), runEngine);
  for (const fixture of combineSources(readSources(group), new Map(), undefined).fixtures) {
    expect(await run(fixture)).toMatchObject({ fixture: { title: fixture.title }, mismatches: [] });
  }
});
