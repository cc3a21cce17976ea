import { createFixtureRunner, readFixtures } from "../src/analysis/fixtures";
import { findProject } from "../src/files/fixture-files";
import { loadRuleSet } from "../src/ruleset/load";

const project = findProject("default", undefined);
const run = createFixtureRunner(loadRuleSet(project.rules));

for (const fixture of readFixtures(project.fixtures)) {
  test(`${fixture.place.file}:${fixture.place.line} ${fixture.title}`, async () => {
    expect((await run(fixture)).mismatches).toEqual([]);
  });
}
