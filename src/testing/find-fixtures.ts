/**
 * Finds fixture files, and the rules to run each of them on. A project is a folder laid out as `init` leaves it:
 *
 *     rules/                      is tested by  fixtures/
 *     rules/variants/NAME.json    is tested by  fixtures/variants/NAME/
 */
import { basename, join, relative, resolve, sep } from "node:path";
import { isFolder, isJson, kindAt, listFiles, readJsonFile, shortPath } from "../files/json-files";
import { packagePath } from "../files/package-files";
import type { FoundRules } from "../files/rule-files";
import { findRules, isProject, listVariants, nearbyRules, shippedRuleSets } from "../files/rule-files";
import { filesOf } from "../ruleset/format";
import { parseJson } from "../ruleset/parse/json-text";
import { FaultCollector } from "../ruleset/parse/locations";
import { ApplyDateError } from "../support/errors";
import { isObject } from "../support/text";

/** Fixture files, with the rules to run them on. */
export interface FixtureGroup {
  /** What a report calls the rules. */
  name: string;
  rules: FoundRules;
  /** For a variant: the rules that it extends. Coverage and mutation leave those out. */
  baseRules?: FoundRules | undefined;
  folder: string;
  paths: string[];
  /** False when these are fixtures that the user named, which may be only some of those that a variant inherits. */
  inheritsAll: boolean;
}

export interface Project {
  rules: FoundRules;
  groups: FixtureGroup[];
  /** Variants that have fixtures here, but no file among the rules. */
  skipped: string[];
  /** Where the fixtures were looked for. */
  fixturesPath: string;
}

/** Rules and fixtures go together, so either one finds the other. With neither named, the working folder is tried. */
export function findProject(rulesName: string | undefined, path: string | undefined): Project {
  if (path !== undefined && rulesName === undefined && isVariant(path)) return findProject(path, undefined);
  if (path !== undefined && !kindAt(path)) {
    throw new ApplyDateError("usage", `There are no fixtures at ${path}. Check the path.`);
  }
  const rules = findRules(rulesName ?? nearbyRules(path === undefined ? ["."] : possibleProjectsFor(path)));
  const isShipped = rules.base === packagePath("rules");
  const location = locateFixtures(path, rules, isShipped);
  const fixturesPath = shortPath(location);
  const files = isFolder(location) ? listFiles(location) : [location];
  const variantsWithFixtures = [...new Set(files.flatMap((file) => variantTestedBy(file, location) ?? []))];
  const variantOfPath = path === undefined ? undefined : variantTestedAt(path);
  const name = rulesName ?? (isShipped ? "default" : shortPath(rules.base));
  const filesFor = (variant: string | undefined): string[] =>
    files.filter((file) => variantTestedBy(file, location) === variant);

  function groupOf(variant: string | undefined, groupName: string, groupRules: FoundRules): FixtureGroup {
    const { variants } = groupRules;
    return {
      name: groupName,
      rules: groupRules,
      baseRules: variants.length === 0 ? undefined : { ...groupRules, variants: variants.slice(0, -1) },
      folder: variant === undefined || variantOfPath ? fixturesPath : join(fixturesPath, "variants", variant),
      paths: filesFor(variant),
      inheritsAll: path === undefined || isProject(path),
    };
  }

  // When the rules are a variant that has fixtures of its own, or extend one that has, only those fixtures are run.
  const chain = rules.variants.map((file) => basename(file.name, ".json"));
  const chosenVariant =
    chain.findLast((variant) => variantsWithFixtures.includes(variant)) ??
    (rulesName === undefined ? undefined : variantOfPath);
  // Nor does a variant inherit the fixtures of some other variant.
  if (chosenVariant !== undefined || (chain.length > 0 && path === undefined)) {
    return { rules, groups: [groupOf(chosenVariant, name, rules)], skipped: [], fixturesPath };
  }

  // Otherwise each variant's fixtures are run on that variant, and the rest on the rules themselves.
  const variantFiles = listVariants(rules.base);
  const variantGroups = variantsWithFixtures.flatMap((variant) => {
    const file = variantFiles.get(variant);
    if (file === undefined) return [];
    const groupName = isShipped ? variant : shortPath(file);
    return [groupOf(variant, groupName, findRules(file))];
  });
  return {
    rules,
    groups: [...variantGroups, groupOf(undefined, name, rules)],
    skipped: variantsWithFixtures.filter((variant) => !variantFiles.has(variant)),
    fixturesPath,
  };
}

/** A variant names what it extends, and a fixture file never does. */
function isVariant(path: string): boolean {
  if (!kindAt(path)) return shippedRuleSets().has(path);
  if (isFolder(path) || !isJson(path)) return false;
  const json = parseJson(readJsonFile(path), new FaultCollector());
  return isObject(json) && "extends" in json;
}

const folderOf = (path: string): string => (isFolder(path) ? path : join(path, ".."));

/** NAME, for a file under variants/NAME/ in the folder that was searched, or in any folder called fixtures. */
function variantTestedBy(file: string, searched: string): string | undefined {
  const [first, name, below] = relative(searched, file).split(sep);
  if (first === "variants" && below !== undefined) return name;
  return variantTestedAt(file);
}

/** NAME, for a path that is, or is inside, fixtures/variants/NAME. */
function variantTestedAt(path: string): string | undefined {
  const folder = `${resolve(folderOf(path)).replaceAll(sep, "/")}/`;
  return /\/fixtures\/variants\/([^/]+)\//.exec(folder)?.[1];
}

/** The folders that may be the project to which these fixtures belong. */
function possibleProjectsFor(path: string): string[] {
  const above = join(folderOf(path), variantTestedAt(path) ? "../../.." : "..");
  return isFolder(path) ? [path, above] : [above];
}

/** The folder or the file of fixtures. */
function locateFixtures(path: string | undefined, rules: FoundRules, isShipped: boolean): string {
  if (path !== undefined) return isProject(path) ? join(path, "fixtures") : path;
  const project = (isShipped ? ["."] : [join(rules.base, ".."), "."]).find(isProject);
  return project === undefined ? packagePath("fixtures") : join(project, "fixtures");
}

/** Every file that was, or will be, read. */
export function inputsOf({ groups }: Project): string[] {
  return groups.flatMap(({ rules, paths }) => [...filesOf(rules).map(({ name }) => name), ...paths]);
}
