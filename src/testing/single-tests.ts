/** Turns a group of fixtures into tests that a test framework can run one at a time. */

import { shortPath } from "../files/json-files";
import { loadRuleSet } from "../ruleset/load";
import { printable } from "../support/text";
import type { FixtureGroup } from "./find-fixtures";
import type { Fixture } from "./fixtures";
import { createFixtureRunner, failedOn, failureLines, fixturePlace } from "./fixtures";
import { checkKeys } from "./layers";
import type { Suite, SuiteOptions } from "./suites";
import { combineSources, readSources, readSuite } from "./suites";
import type { FixtureTest } from "./types";

const WITH_NO_OPTIONS: SuiteOptions = { contextFor: (wanted) => ({ ...wanted, warn: (text) => console.warn(text) }) };

export function testsOf(group: FixtureGroup, isOneOfSeveral: boolean): FixtureTest[] {
  const ruleSet = loadRuleSet(group.rules);
  const runFixture = createFixtureRunner(ruleSet);
  const read = readSources(group);
  // A variant's fixture may take its record from a sheet's row, which is known only once the sheets are read.
  const waitingForRows: Fixture[] = [];
  const mayLackTitles = read.sheets.length > 0 || !group.inheritsAll;
  const { fixtures } = combineSources(
    read,
    new Map(),
    mayLackTitles ? (fixture) => waitingForRows.push(fixture) : undefined,
  );
  checkKeys(fixtures, ruleSet);

  let withSheets: Promise<Suite> | undefined;
  async function findInSuite(title: string, isWanted: (fixture: Fixture) => boolean): Promise<Fixture[]> {
    withSheets ??= readSuite(group, WITH_NO_OPTIONS);
    const suite = await withSheets;
    if ([...suite.fixtures, ...suite.dropped].some(isWanted)) return suite.fixtures.filter(isWanted);
    const why = [`Nothing was checked for ${title}.`, ...suite.unread].join("\n");
    // The test command also names what it could not run, and fails only if it ran nothing.
    if (suite.fixtures.length === 0) throw new Error(why);
    console.warn(why);
    return [];
  }

  async function runAll(included: Fixture[]): Promise<void> {
    const report: string[] = [];
    for (const fixture of included) {
      const lines = failureLines(await runFixture(fixture));
      if (lines.length > 0)
        report.push(`${fixturePlace(fixture)}: ${fixture.title}`, ...lines.map((line) => `  ${line}`));
    }
    if (report.length === 0) return;
    if (isOneOfSeveral) report.push(failedOn(group.name));
    throw new Error(report.map(printable).join("\n"));
  }

  const laterTest = (title: string, isWanted: (fixture: Fixture) => boolean): FixtureTest => ({
    title,
    run: async () => runAll(await findInSuite(title, isWanted)),
  });
  return [
    ...fixtures.map((fixture) => ({ title: fixture.title, run: () => runAll([fixture]) })),
    ...waitingForRows.map(({ title }) => laterTest(title, (fixture) => fixture.title === title)),
    ...read.sheets.map(shortPath).map((sheet) => laterTest(sheet, ({ place }) => place?.file === sheet)),
  ];
}
