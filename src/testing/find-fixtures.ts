/**
 * Which fixtures run on which rules:
 *
 * 1. A rule set is tested by its base's fixtures and its own.
 * 2. A project tests each variant that has fixtures of its own.
 * 3. The working folder can add fixtures, or replace one by title, and never takes any away.
 *
 * A project is a folder laid out as `init` leaves it:
 *
 *     rules/                      has its own in  fixtures/
 *     rules/variants/NAME.json    has its own in  fixtures/variants/NAME/, and under its key "fixtures"
 */
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { isFolder, isJson, kindAt, listFiles, readJsonFile, shortPath } from "../files/json-files";
import { packagePath } from "../files/package-files";
import type { FoundRules } from "../files/rule-files";
import { findRules, isProject, listVariants, nearbyRules, shippedRuleSets } from "../files/rule-files";
import type { SourceFile } from "../ruleset/format";
import { filesOf } from "../ruleset/format";
import { parseJson } from "../ruleset/parse/json-text";
import { FaultCollector } from "../ruleset/parse/locations";
import { ApplyDateError } from "../support/errors";
import { isObject } from "../support/text";

/** The fixture files of one folder, or one file that the user named. */
export interface FixtureFiles {
  path: string;
  files: string[];
  /** They are a variant's own, and so stand alone unless they ask to inherit. */
  isVariantsOwn: boolean;
  /** They are in a folder variants/NAME, where a file may say what to inherit. */
  isForVariant: boolean;
}

/** A rule set, with where its fixtures come from. */
export interface FixtureGroup {
  /** What a report calls the rules. */
  name: string;
  rules: FoundRules;
  /** The base's first. A variant file stands for the fixtures that are written in it. */
  sources: (FixtureFiles | SourceFile)[];
  /** False when these are fixtures that the user named, which may be only some of those that a variant inherits. */
  inheritsAll: boolean;
}

export interface Project {
  /** The rules that were asked for. They are the last of `groups`. */
  main: FixtureGroup;
  groups: FixtureGroup[];
  /** A sentence for each variant that is not tested. */
  notTested: string[];
  /** Where the fixtures were looked for. */
  fixturesPath: string;
}

/** Rules and fixtures go together, so either one finds the other. With neither named, the working folder is tried. */
export function findProject(rulesName: string | undefined, path: string | undefined): Project {
  if (path !== undefined && isVariant(path))
    return rulesName === undefined
      ? findProject(path, undefined)
      : withOtherRules(findProject(path, undefined), rulesName);
  if (path !== undefined && !kindAt(path)) {
    throw new ApplyDateError("usage", `There are no fixtures at ${path}. Check the path.`);
  }
  const rules = findRules(rulesName ?? nearbyRules(path === undefined ? ["."] : possibleProjectsFor(path)));
  const isShipped = rules.base === packagePath("rules");
  const location = path !== undefined && isProject(path) ? join(path, "fixtures") : path;
  // Naming the rules' own project is the same as naming no fixtures.
  const named = path !== undefined && isProject(path) && resolve(path) === projectOf(rules.base) ? undefined : location;
  const folders = named === undefined ? baseFolders(rules) : [named];

  function groupOf(name: string, groupRules: FoundRules): FixtureGroup {
    const sources = named === undefined ? usualSources(groupRules) : namedSources(groupRules, named);
    return { name, rules: groupRules, sources, inheritsAll: path === undefined || isProject(path) };
  }
  const notTested = named === undefined && folders.length === 0 ? [frozenAdvice(shortPath(rules.base))] : [];
  const main = groupOf(rulesName ?? (isShipped ? "default" : shortPath(rules.base)), rules);
  const fixturesPath = shortPath(folders[0] ?? rules.base);
  // The fixtures of one variant run on the rules that the user names, whatever those are.
  if (named !== undefined && rulesName !== undefined && variantTestedAt(named) !== undefined) {
    main.sources = [fixtureFiles(named, true), ...rules.variants];
    return { main, groups: [main], notTested: [], fixturesPath };
  }
  const isMainOnly = rules.variants.length > 0 && (named === undefined || main.sources.some(isVariantsOwn));
  if (isMainOnly) return { main, groups: [main], notTested, fixturesPath };

  const variantFiles = listVariants(rules.base);
  const withFolders = new Set(folders.flatMap(variantsWithFixturesIn));
  const groups: FixtureGroup[] = [];
  for (const name of withFolders) {
    if (!variantFiles.has(name))
      notTested.push(`Skipped the fixtures of the variant ${name}: these rules have none of that name.`);
  }
  for (const [name, file] of variantFiles) {
    const shown = isShipped ? name : shortPath(file);
    if (withFolders.has(name) || (named === undefined && mayHoldFixtures(file)))
      groups.push(groupOf(shown, findRules(file)));
    else if (named === undefined)
      notTested.push(`Not tested: ${shown}, which has no fixtures of its own. To test it, name it.`);
    else if (mayHoldFixtures(file)) notTested.push(`Not tested: ${shown}, whose fixtures are not among those named.`);
  }
  return { main, groups: [...groups, main], notTested, fixturesPath };
}

/** One rule set's fixtures, run on another. That is how a frozen file is tested. */
function withOtherRules({ main, fixturesPath }: Project, rulesName: string): Project {
  const group = { ...main, name: rulesName, rules: findRules(rulesName) };
  return { main: group, groups: [group], notTested: [], fixturesPath };
}

const frozenAdvice = (file: string): string =>
  `Not run: the fixtures of the rules that ${file} was frozen from. To run them, name those rules first, and give this file as --rules.`;

export const isFixtureFiles = (source: FixtureFiles | SourceFile): source is FixtureFiles => "files" in source;
const isVariantsOwn = (source: FixtureFiles | SourceFile): boolean => isFixtureFiles(source) && source.isVariantsOwn;
const variantName = (file: SourceFile): string => basename(file.name, ".json");

/** The project that a rules folder or a rule file lies in: at its top, or anywhere in its rules/. */
function projectOf(path: string): string | undefined {
  const parent = dirname(resolve(path));
  if (isProject(parent)) return parent;
  for (let folder = parent; folder !== dirname(folder); folder = dirname(folder)) {
    if (basename(folder) === "rules" && isProject(dirname(folder))) return dirname(folder);
  }
  return undefined;
}

/** The fixtures of the rules at the bottom. Rules with no project of their own get the shipped ones, and the working folder's. */
function baseFolders({ base }: FoundRules): string[] {
  // Nothing says what a frozen file was made from, and so which fixtures are true of it.
  if (!isFolder(base) && isFrozen(base)) return [];
  const shipped = packagePath();
  const project = projectOf(base) ?? shipped;
  const addsWorkingFolder = project === shipped && isProject(".") && resolve(".") !== shipped;
  return [project, ...(addsWorkingFolder ? ["."] : [])].map((folder) => resolve(folder, "fixtures"));
}

function usualSources(rules: FoundRules): FixtureGroup["sources"] {
  const folders = baseFolders(rules);
  const [home, working] = folders;
  const ofVariants = rules.variants.flatMap((file) => {
    const folderIn = (fixtures: string | undefined): string | undefined => {
      const folder = fixtures && join(fixtures, "variants", variantName(file));
      return folder && isFolder(folder) && listFiles(folder).length > 0 ? folder : undefined;
    };
    const project = projectOf(file.name);
    const own = folderIn(project && join(project, "fixtures")) ?? folderIn(home);
    const added = folderIn(working);
    return [
      ...(own ? [fixtureFiles(own, true)] : []),
      ...(added && added !== own ? [{ ...fixtureFiles(added, true), isVariantsOwn: false }] : []),
      file,
    ];
  });
  return [...folders.map((folder) => fixtureFiles(folder, false)), ...ofVariants];
}

/** Fixtures that the user names take the place of every folder that would have been looked in. */
function namedSources(rules: FoundRules, path: string): FixtureGroup["sources"] {
  const variantOfPath = variantTestedAt(path);
  const ofVariants = rules.variants.flatMap((file) => {
    if (variantOfPath !== undefined)
      return variantOfPath === variantName(file) ? [fixtureFiles(path, true), file] : [file];
    const folder = join(path, "variants", variantName(file));
    return isFolder(folder) ? [fixtureFiles(folder, true), file] : [file];
  });
  return variantOfPath === undefined ? [fixtureFiles(path, false), ...ofVariants] : ofVariants;
}

function fixtureFiles(path: string, isForVariant: boolean): FixtureFiles {
  const all = isFolder(path) ? listFiles(path) : [path];
  const files = isForVariant ? all : all.filter((file) => variantFolderOf(file, path) === undefined);
  return { path: shortPath(path), files, isForVariant, isVariantsOwn: isForVariant };
}

/** NAME, for a file under variants/NAME/ in this folder. */
function variantFolderOf(file: string, folder: string): string | undefined {
  const [first, name, below] = relative(folder, file).split(sep);
  return first === "variants" && below !== undefined ? name : undefined;
}

/** NAME, for a path that is, or is inside, fixtures/variants/NAME. */
function variantTestedAt(path: string): string | undefined {
  const folder = `${resolve(folderOf(path)).replaceAll(sep, "/")}/`;
  return /\/fixtures\/variants\/([^/]+)\//.exec(folder)?.[1];
}

function variantsWithFixturesIn(path: string): string[] {
  const name = variantTestedAt(path);
  if (name !== undefined) return [name];
  return isFolder(path) ? listFiles(path).flatMap((file) => variantFolderOf(file, path) ?? []) : [];
}

const readJson = (path: string): unknown => parseJson(readJsonFile(path), new FaultCollector());

/** A file that cannot be read may hold some too. Testing it reports its fault. */
function mayHoldFixtures(path: string): boolean {
  const json = readJson(path);
  return !isObject(json) || "fixtures" in json || "dropFixtures" in json;
}

function isFrozen(path: string): boolean {
  const json = readJson(path);
  return isObject(json) && "frozen" in json;
}

/** A variant names what it extends, and a fixture file never does. */
function isVariant(path: string): boolean {
  if (!kindAt(path)) return shippedRuleSets().has(path);
  if (isFolder(path) || !isJson(path)) return false;
  const json = readJson(path);
  return isObject(json) && "extends" in json;
}

const folderOf = (path: string): string => (isFolder(path) ? path : join(path, ".."));

/** The folders that may be the project to which these fixtures belong. */
function possibleProjectsFor(path: string): string[] {
  const above = join(folderOf(path), variantTestedAt(path) ? "../../.." : "..");
  return isFolder(path) ? [path, above] : [above];
}

/** Every file that was, or will be, read. */
export function inputsOf({ groups }: Project): string[] {
  return groups.flatMap(({ rules, sources }) => [
    ...filesOf(rules).map(({ name }) => name),
    ...sources.flatMap((source) => (isFixtureFiles(source) ? source.files : [source.name])),
  ]);
}
