/** Reads a project's fixtures, from JSON files and from sheets, for `test` and the page. */
import { expectedColumnsFor, extraField } from "../analysis/compare/expected-columns";
import { isoDay } from "../calendar/days";
import { isFolder, isJson, readJsonFile, shortPath } from "../files/json-files";
import { openRecords } from "../files/records/open";
import { NothingToRead } from "../files/records/read-context";
import { ownFieldNames } from "../files/rule-files";
import { loadRuleSet } from "../ruleset/load";
import type { RuleSet } from "../ruleset/model";
import type { FixtureGroup } from "../testing/find-fixtures";
import { type Fixture, fixtureFromRow, readFixtures } from "../testing/fixtures";
import { type ReadOptions, readContextFromOptions, settingsFromOptions } from "./options";

export interface Suite extends FixtureGroup {
  ruleSet: RuleSet;
  fixtures: Fixture[];
  /** A sentence for each file that gave none. */
  unread: string[];
}

async function fixturesInSheet(path: string, ruleSet: RuleSet, options: ReadOptions): Promise<Fixture[]> {
  const expectedColumns = expectedColumnsFor(ruleSet);
  const notes = ["title", "source"]
    .filter((name) => !ruleSet.definition.fields.has(name))
    .map((name) => extraField(name, "id"));
  const fields = [...expectedColumns.toRead.fields, ...notes];
  const settings = settingsFromOptions(options);
  const name = shortPath(path);
  const { batches } = await openRecords(
    name,
    undefined,
    readContextFromOptions(options, { ...expectedColumns.toRead, fields, ownFields: ownFieldNames(ruleSet) }, settings),
  );
  const supplied = settings.runDate === null ? {} : { runDate: isoDay(settings.runDate) };
  const fixtures: Fixture[] = [];
  for await (const records of batches)
    for (const record of records) fixtures.push(fixtureFromRow(record, expectedColumns, name, supplied));
  return fixtures;
}

export async function readSuite(group: FixtureGroup, options: ReadOptions = {}): Promise<Suite> {
  const ruleSet = loadRuleSet(group.rules);
  const isNamed = !isFolder(group.folder);
  const sheets = group.paths.filter((path) => /\.(csv|tsv|xlsx)$/i.test(path));
  const documents = group.paths.filter((path) => !sheets.includes(path) && (isNamed || isJson(path)));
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
  return { ...group, ruleSet, fixtures, unread };
}
