/** Reads a project's fixtures, from JSON files and from sheets, for `test` and the page. */

import { expectedColumnsFor } from "../analysis/compare/expected-columns";
import { isFolder, isJson, readJsonFile, shortPath } from "../files/json-files";
import { openRecords } from "../files/records/open";
import type { ReadContext, WantedColumns } from "../files/records/read-context";
import { NothingToRead } from "../files/records/read-context";
import { ownFieldNames, shippedFieldNames } from "../files/rule-files";
import { extraField } from "../ruleset/extra-field";
import { loadRuleSet } from "../ruleset/load";
import type { RuleSet } from "../ruleset/model";
import { quote } from "../support/text";
import type { FixtureGroup } from "../testing/find-fixtures";
import { type Fixture, fixtureFromRow, readFixtures } from "../testing/fixtures";
import { withVariantFixtures } from "./variant-fixtures";

export interface Suite extends FixtureGroup {
  ruleSet: RuleSet;
  fixtures: Fixture[];
  /** A sentence for each file that gave none. */
  unread: string[];
}

export interface SuiteOptions {
  /** As YYYY-MM-DD. It replaces a sheet's own, and is given to each JSON fixture that has none. */
  runDate?: string | undefined;
  /** How to read a sheet that should have these columns. */
  contextFor(wanted: WantedColumns): Omit<ReadContext, "name">;
}

/** This includes kinds of workbook that we cannot read, so that one is refused and not passed over. */
export const isSheet = (path: string): boolean => /\.(csv|tsv|xls[xmb]?|ods|numbers)$/i.test(path);

/** A file that was named is read whatever its extension. In a folder, only a .json file is. */
export function documentsIn({ folder, paths }: FixtureGroup): string[] {
  return paths.filter((path) => !isSheet(path) && (!isFolder(folder) || isJson(path)));
}

async function fixturesInSheet(
  path: string,
  ruleSet: RuleSet,
  { runDate, contextFor }: SuiteOptions,
): Promise<Fixture[]> {
  const expectedColumns = expectedColumnsFor(ruleSet);
  const notes = ["title", "source"]
    .filter((name) => !ruleSet.definition.fields.has(name))
    .map((name) => extraField(name, "id"));
  const fields = [...expectedColumns.toRead.fields, ...notes];

  const name = shortPath(path);
  const { batches } = await openRecords(
    name,
    undefined,
    contextFor({
      ...expectedColumns.toRead,
      fields,
      ownFields: ownFieldNames(ruleSet),
      shippedFields: shippedFieldNames(),
    }),
  );
  const supplied = runDate === undefined ? {} : { runDate };
  const fixtures: Fixture[] = [];
  for await (const records of batches)
    for (const record of records) fixtures.push(fixtureFromRow(record, expectedColumns, name, supplied));
  return fixtures;
}

/** A fixture's own run date stays, since its expected result was worked out from it. */
function withRunDate(fixture: Fixture, runDate: string | undefined): Fixture {
  return runDate === undefined ? fixture : { ...fixture, record: { runDate, ...fixture.record } };
}

export async function readSuite(group: FixtureGroup, options: SuiteOptions): Promise<Suite> {
  const ruleSet = loadRuleSet(group.rules);
  const isNamed = !isFolder(group.folder);
  const sheets = group.paths.filter(isSheet);
  const documents = documentsIn(group);
  let fixtures = readFixtures(documents.map(readJsonFile), ruleSet);
  const unread = group.paths
    .filter((path) => !sheets.includes(path) && !documents.includes(path))
    .map((path) => `${shortPath(path)} is not a .json, .csv or .xlsx file.`);
  for (const path of sheets) {
    try {
      const rows = await fixturesInSheet(path, ruleSet, options);
      if (rows.length === 0) unread.push(`${shortPath(path)} has no rows under its header.`);
      fixtures = fixtures.concat(rows);
    } catch (error) {
      if (isNamed || !(error instanceof NothingToRead)) throw error;
      unread.push(error.message);
    }
  }
  const merged = withVariantFixtures(fixtures, group.rules.variants, ruleSet, group.inheritsAll);
  for (const { title } of merged.withoutRecord) {
    unread.push(
      `The variant's fixture ${quote(title)} takes its record from a fixture that is not in ${group.folder}.`,
    );
  }
  return {
    ...group,
    ruleSet,
    fixtures: merged.fixtures.map((fixture) => withRunDate(fixture, options.runDate)),
    unread,
  };
}
