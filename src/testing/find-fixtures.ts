/**
 * Which fixtures run on which rules. docs/fixtures.md has three sentences:
 *
 * 1. A rule set is tested by its base's fixtures and its own: `inheritedSources`.
 * 2. A project tests each variant that has fixtures of its own: `findProject`.
 * 3. The working folder can add fixtures, or replace one by title, and never takes any away: `baseFolders`.
 */
import { join, resolve } from "node:path";
import { isFolder, isJson, kindAt, shortPath } from "../files/json-files";
import type { FoundRules } from "../files/rule-files";
import { findRules, isProject, listVariants, nameOfRules, nearbyRules, shippedRuleSets } from "../files/rule-files";
import { filesOf } from "../ruleset/format";
import { ApplyDateError } from "../support/errors";
import {
  baseFolders,
  type FixtureSource,
  fixtureFiles,
  folderOf,
  inheritedSources,
  isFixtureFiles,
  keysIn,
  namedSources,
  projectOf,
  variantName,
  variantsWithFixturesIn,
  variantTestedAt,
} from "./fixture-sources";

/** A rule set, with where its fixtures come from. */
export interface FixtureGroup {
  /** What a report calls the rules. */
  name: string;
  rules: FoundRules;
  sources: FixtureSource[];
  /** False when these are fixtures that the user named, which may be only some of those that a variant inherits. */
  inheritsAll: boolean;
}

export interface Project {
  /** The rules that were asked for. They are the last of `groups`. */
  main: FixtureGroup;
  groups: FixtureGroup[];
  /** A sentence for each variant or folder that is not tested. */
  notTested: string[];
  /** Where the fixtures were looked for. */
  fixturesPath: string;
}

/** What the two arguments mean. */
interface Request {
  name: string;
  rules: FoundRules;
  /** The rule set whose fixtures are wanted. Running one's fixtures on another is how a frozen file is tested. */
  owner: FoundRules;
  /** Fixtures that take the place of the owner's. */
  named: string | undefined;
}

/** Rules and fixtures go together, so either one finds the other. With neither named, the working folder is tried. */
function readRequest(rulesName: string | undefined, path: string | undefined): Request {
  if (path !== undefined && isVariant(path)) {
    const owner = findRules(path);
    return {
      name: rulesName ?? path,
      rules: rulesName === undefined ? owner : findRules(rulesName),
      owner,
      named: undefined,
    };
  }
  if (path !== undefined && !kindAt(path))
    throw new ApplyDateError("usage", `There are no fixtures at ${path}. Check the path.`);
  const rules = findRules(rulesName ?? nearbyRules(path === undefined ? ["."] : possibleProjectsFor(path)));
  let named = path;
  if (path !== undefined && isProject(path)) {
    // Naming the rules' own project is the same as naming no fixtures.
    named = resolve(path) === projectOf(rules.base) ? undefined : join(path, "fixtures");
  }
  return { name: rulesName ?? nameOfRules(rules.base), rules, owner: rules, named };
}

export function findProject(rulesName: string | undefined, path: string | undefined): Project {
  const { name, rules, owner, named } = readRequest(rulesName, path);
  const folders = named === undefined ? baseFolders(owner) : [named];
  const groupOf = (groupName: string, itsRules: FoundRules): FixtureGroup => ({
    name: groupName,
    rules: itsRules,
    sources: named === undefined ? inheritedSources(itsRules) : namedSources(itsRules, named),
    inheritsAll: named === undefined || isProject(String(path)),
  });
  const main = { ...groupOf(name, owner), rules };
  // The fixtures of one variant run on the rules that the user names, whatever those are.
  if (named !== undefined && rulesName !== undefined && variantTestedAt(named) !== undefined) {
    main.sources = [fixtureFiles(named, "variant"), ...rules.variants];
  }

  const hasVariantsFolder = main.sources.some((source) => isFixtureFiles(source) && source.role === "variant");
  const isOneRuleSet = owner !== rules || hasVariantsFolder || (named === undefined && rules.variants.length > 0);
  const variants = listVariants(owner.base);
  const withFolders = new Set(folders.flatMap(variantsWithFixturesIn));
  const notTested = named !== undefined && hasVariantsFolder ? [] : strayFolders(owner, folders);
  if (folders.length === 0 && owner === rules) notTested.push(frozenAdvice(shortPath(rules.base)));
  const groups: FixtureGroup[] = [];
  for (const [variant, file] of isOneRuleSet ? [] : variants) {
    const shown = nameOfRules(file);
    if (withFolders.has(variant) || (named === undefined && mayHoldFixtures(file)))
      groups.push(groupOf(shown, findRules(file)));
    else if (named === undefined)
      notTested.push(`Not tested: ${shown}, which has no fixtures of its own. To test it, name it.`);
    else if (mayHoldFixtures(file)) notTested.push(`Not tested: ${shown}, whose fixtures are not among those named.`);
  }
  return { main, groups: [...groups, main], notTested, fixturesPath: shortPath(folders[0] ?? owner.base) };
}

/** A sentence for each folder variants/NAME that no variant is named for. A variant may lie in another project than its base. */
function strayFolders({ base, variants }: FoundRules, folders: string[]): string[] {
  const projects = variants.flatMap(({ name, isShipped }) => (isShipped ? [] : (projectOf(name) ?? [])));
  const ruleFolders = [base, ...projects.map((project) => join(project, "rules"))];
  const known = [...ruleFolders.flatMap((folder) => [...listVariants(folder).keys()]), ...variants.map(variantName)];
  const found = [...folders, ...projects.map((project) => join(project, "fixtures"))].flatMap(variantsWithFixturesIn);
  return [...new Set(found)]
    .filter((name) => !known.includes(name))
    .map((name) => `Skipped the fixtures of the variant ${name}: these rules have none of that name.`);
}

const frozenAdvice = (file: string): string =>
  `Not run: the fixtures of the rules that ${file} was frozen from. To run them, name those rules first, and give this file as --rules.`;

/** A file that cannot be read may hold some too. Testing it reports its fault. */
const mayHoldFixtures = (path: string): boolean =>
  keysIn(path)?.some((key) => key === "fixtures" || key === "dropFixtures") ?? true;

/** A variant names what it extends, and a fixture file never does. */
function isVariant(path: string): boolean {
  if (!kindAt(path)) return shippedRuleSets().has(path);
  return !isFolder(path) && isJson(path) && keysIn(path)?.includes("extends") === true;
}

/** The folders that may be the project to which these fixtures belong. */
function possibleProjectsFor(path: string): string[] {
  const above = join(folderOf(path), variantTestedAt(path) ? "../../.." : "..");
  return isFolder(path) ? [path, above] : [above];
}

/** Every file that was, or will be, read. */
export function inputsOf({ groups }: Project): string[] {
  return groups.flatMap((group) => [
    ...filesOf(group.rules).map(({ name }) => name),
    ...group.sources.flatMap((source) => (isFixtureFiles(source) ? source.files : [source.name])),
  ]);
}
