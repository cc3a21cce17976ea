/** Reads a project's fixtures, from JSON files and from sheets, for `test` and the page. */

import { expectedColumnsFor } from "../analysis/compare/expected-columns";
import { isFolder, isJson, readJsonFile, shortPath } from "../files/json-files";
import { openRecords } from "../files/records/open";
import type { ReadContext, WantedColumns } from "../files/records/read-context";
import { NothingToRead } from "../files/records/read-context";
import { ownFieldNames, shippedFieldNames } from "../files/rule-files";
import { extraField } from "../ruleset/extra-field";
import type { SourceFile } from "../ruleset/format";
import { loadRuleSet } from "../ruleset/load";
import type { RuleSet } from "../ruleset/model";
import { FaultCollector } from "../ruleset/parse/locations";
import { quote } from "../support/text";
import type { FixtureGroup } from "./find-fixtures";
import { type FixtureFiles, type FixtureSource, isFixtureFiles } from "./fixture-sources";
import { type Fixture, fixtureFromRow } from "./fixtures";
import type { FixtureSet, Layer } from "./layers";
import { addLayer, checkKeys, NO_FIXTURES, readFolderLayer, readVariantLayer } from "./layers";

export interface Suite extends FixtureGroup, FixtureSet {
  ruleSet: RuleSet;
  /** The folders that gave fixtures. */
  folders: string[];
  notInherited: ReadSources["notInherited"];
  /** For each title that is dropped, the variant whose file or folder drops it. */
  droppedBy: Map<string, SourceFile | undefined>;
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
const isSheet = (path: string): boolean => /\.(csv|tsv|xls[xmb]?|ods|numbers)$/i.test(path);

/** A file that was named is read whatever its extension. In a folder, only a .json file is. */
function documentsIn({ path, files }: FixtureFiles): string[] {
  return files.filter((file) => !isSheet(file) && (!isFolder(path) || isJson(file)));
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

interface ReadSource {
  layer: Layer;
  /** Undefined for a variant file. */
  folder?: FixtureFiles;
  variant?: SourceFile;
}

/** A group's JSON, read. Sheets cannot be read synchronously, so their rows are added later. */
export interface ReadSources {
  /** The base's first. */
  sources: ReadSource[];
  sheets: string[];
  /** The folders that are not run, because a variant's own folder above them stands alone. */
  notInherited: FixtureFiles[];
}

function readSource(source: FixtureSource): ReadSource {
  if (!isFixtureFiles(source)) return { layer: readVariantLayer(source), variant: source };
  const layer = readFolderLayer(documentsIn(source).map(readJsonFile), source.role !== "base");
  // The working folder never takes a fixture away.
  if (source.role !== "variant") return { layer: { ...layer, drops: [], inherits: true }, folder: source };
  const [drop] = layer.drops;
  if (drop && !layer.inherits) {
    const faults = new FaultCollector();
    faults.add(
      "missing-key",
      drop.at,
      "These fixtures inherit none, so there is none to drop.",
      'Add "inheritFixtures": true.',
    );
    faults.throwIfAny("fixtures");
  }
  return { layer, folder: source };
}

export function readSources(group: FixtureGroup): ReadSources {
  const sources: ReadSource[] = [];
  const notInherited: FixtureFiles[] = [];
  for (const source of group.sources.toReversed()) {
    const standsAlone = sources.some(({ layer }) => !layer.inherits);
    if (!standsAlone || !isFixtureFiles(source)) sources.unshift(readSource(source));
    else if (source.files.length > 0) notInherited.unshift(source);
  }
  return { sources, notInherited, sheets: sources.flatMap(({ folder }) => folder?.files.filter(isSheet) ?? []) };
}

/** `rowsBySheet` has the rows of each sheet that was read. `onLeftOut` is as for `addLayer`. */
export function combineSources(
  { sources }: ReadSources,
  rowsBySheet: Map<string, Fixture[]>,
  onLeftOut: ((fixture: Fixture) => void) | undefined,
): FixtureSet {
  const lowestFolder = sources.findIndex(({ folder }) => folder);
  return sources.reduce((below, { layer, folder }, index) => {
    const fixtures = layer.fixtures.concat(folder?.files.flatMap((file) => rowsBySheet.get(file) ?? []) ?? []);
    // A variant file below a folder that stands alone has lost the fixtures that it would replace or drop.
    return addLayer(below, { ...layer, fixtures }, index < lowestFolder ? () => {} : onLeftOut);
  }, NO_FIXTURES);
}

/** A variant's folder comes just before its file. */
function droppingVariants(sources: ReadSource[]): Suite["droppedBy"] {
  return new Map(
    sources.flatMap(({ layer }, index) => {
      const { variant } = sources.slice(index).find((each) => each.variant) ?? {};
      return layer.drops.map(({ title }) => [title, variant] as const);
    }),
  );
}

export async function readSuite(group: FixtureGroup, options: SuiteOptions): Promise<Suite> {
  const ruleSet = loadRuleSet(group.rules);
  const read = readSources(group);
  const folders = read.sources.flatMap(({ folder }) => (folder?.files.length ? [folder] : []));
  const unread = folders
    .flatMap(({ path, files }) => (isFolder(path) ? files.filter((file) => !isSheet(file) && !isJson(file)) : []))
    .map((file) => `${shortPath(file)} is not a .json, .csv or .xlsx file.`);

  const rowsBySheet = new Map<string, Fixture[]>();
  for (const path of read.sheets) {
    try {
      const rows = await fixturesInSheet(path, ruleSet, options);
      if (rows.length === 0) unread.push(`${shortPath(path)} has no rows under its header.`);
      rowsBySheet.set(path, rows);
    } catch (error) {
      const isNamed = folders.some((folder) => folder.path === shortPath(path));
      if (isNamed || !(error instanceof NothingToRead)) throw error;
      unread.push(error.message);
    }
  }

  const leaveOut = ({ title }: Fixture): void => {
    unread.push(`The variant's fixture ${quote(title)} takes its record from a fixture that is not among those named.`);
  };
  const { fixtures, dropped } = combineSources(read, rowsBySheet, group.inheritsAll ? undefined : leaveOut);
  checkKeys(fixtures, ruleSet);
  return {
    ...group,
    ruleSet,
    fixtures: fixtures.map((fixture) => withRunDate(fixture, options.runDate)),
    dropped,
    droppedBy: droppingVariants(read.sources),
    folders: folders.map(({ path }) => path),
    notInherited: read.notInherited,
    unread,
  };
}
