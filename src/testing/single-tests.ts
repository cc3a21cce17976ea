/** Turns a group of fixtures into tests that a test framework can run one at a time. */

import { readJsonFile, shortPath } from "../files/json-files";
import { loadRuleSet } from "../ruleset/load";
import type { RuleSet } from "../ruleset/model";
import { placeOf } from "../ruleset/parse/locations";
import { printable } from "../support/text";
import type { FixtureGroup } from "./find-fixtures";
import type { Fixture } from "./fixtures";
import { createFixtureRunner, failureLines, fixturePlace, readFixtures } from "./fixtures";
import type { Suite, SuiteOptions } from "./suites";
import { documentsIn, isSheet, readSuite } from "./suites";
import type { FixtureTest } from "./types";
import { readVariantCases } from "./variant-fixtures";

const WITH_NO_OPTIONS: SuiteOptions = { contextFor: (wanted) => ({ ...wanted, warn: (text) => console.warn(text) }) };

type Listed = Pick<Fixture, "title" | "place">;

/** The JSON fixtures that are not replaced. Sheets cannot be read synchronously, so their rows are not among these. */
function listJsonFixtures(group: FixtureGroup, ruleSet: RuleSet): Listed[] {
  let listed: Listed[] = readFixtures(documentsIn(group).map(readJsonFile), ruleSet);
  for (const cases of group.rules.variants.map(readVariantCases)) {
    listed = [
      ...listed.filter(({ title }) => !cases.some((json) => json.title === title)),
      ...cases.map((json) => ({ title: json.title, place: placeOf([json, "title"]) })),
    ];
  }
  return listed;
}

export function testsOf(group: FixtureGroup): FixtureTest[] {
  const ruleSet = loadRuleSet(group.rules);
  const runFixture = createFixtureRunner(ruleSet);
  let suite: Promise<Suite> | undefined;

  function testOf(title: string, isIncluded: (fixture: Fixture) => boolean): FixtureTest {
    async function run(): Promise<void> {
      suite ??= readSuite(group, WITH_NO_OPTIONS);
      const { fixtures, unread } = await suite;
      const included = fixtures.filter(isIncluded);
      if (included.length === 0) throw new Error([`Nothing was checked for ${title}.`, ...unread].join("\n"));
      const report: string[] = [];
      for (const fixture of included) {
        const lines = failureLines(await runFixture(fixture));
        if (lines.length > 0)
          report.push(`${fixturePlace(fixture)}: ${fixture.title}`, ...lines.map((line) => `  ${line}`));
      }
      if (report.length > 0) throw new Error(report.map(printable).join("\n"));
    }
    return { title, run };
  }

  const sheets = group.paths.filter(isSheet).map(shortPath);
  return [
    ...listJsonFixtures(group, ruleSet).map((listed) =>
      testOf(
        listed.title,
        (fixture) => fixture.title === listed.title && fixturePlace(fixture) === fixturePlace(listed),
      ),
    ),
    ...sheets.map((sheet) => testOf(sheet, ({ place }) => place?.file === sheet)),
  ];
}
