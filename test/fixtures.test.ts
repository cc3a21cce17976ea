import { createFixtureRunner, readFixtures } from "../src/analysis/fixtures";
import { findProject } from "../src/files/fixture-files";
import { readJsonFile } from "../src/files/json-files";
import { loadRuleSet } from "../src/ruleset/load";

for (const { name, rules, paths } of findProject("default", undefined).groups) {
  const ruleSet = loadRuleSet(rules);
  const run = createFixtureRunner(ruleSet);
  for (const fixture of readFixtures(paths.map(readJsonFile), ruleSet)) {
    test(`${name}: ${fixture.place.file}:${fixture.place.line} ${fixture.title}`, async () => {
      expect((await run(fixture)).mismatches).toEqual([]);
    });
  }
}
