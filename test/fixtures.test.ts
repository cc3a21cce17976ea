import { readJsonFile } from "../src/files/json-files";
import { loadRuleSet } from "../src/ruleset/load";
import { findProject } from "../src/testing/find-fixtures";
import { createFixtureRunner, readFixtures } from "../src/testing/fixtures";

for (const { name, rules, paths } of findProject("default", undefined).groups) {
  const ruleSet = loadRuleSet(rules);
  const run = createFixtureRunner(ruleSet);
  for (const fixture of readFixtures(paths.map(readJsonFile), ruleSet)) {
    test(`${name}: ${fixture.place.file}:${fixture.place.line} ${fixture.title}`, async () => {
      expect((await run(fixture)).mismatches).toEqual([]);
    });
  }
}
