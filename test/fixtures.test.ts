import { readJsonFile } from "../src/files/json-files";
import { loadRuleSet } from "../src/ruleset/load";
import { runEngine } from "../src/runner/engine";
import { findProject } from "../src/testing/find-fixtures";
import { createFixtureRunner, readFixtures } from "../src/testing/fixtures";

const WAYS = [
  ["with the cache", undefined],
  ["without the cache", runEngine],
];

for (const { name, rules, paths } of findProject("default", undefined).groups) {
  const ruleSet = loadRuleSet(rules);
  const fixtures = readFixtures(paths.map(readJsonFile), ruleSet);
  describe.each(WAYS)(`${name}, %s`, (_, askEngine) => {
    const run = createFixtureRunner(ruleSet, askEngine);
    for (const fixture of fixtures) {
      test(`${fixture.place.file}:${fixture.place.line} ${fixture.title}`, async () => {
        expect((await run(fixture)).mismatches).toEqual([]);
      });
    }
  });
}
