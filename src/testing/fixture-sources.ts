/**
 * Where one rule set's fixtures come from. A project is a folder laid out as `init` leaves it:
 *
 *     rules/                      has its own in  fixtures/
 *     rules/variants/NAME.json    has its own in  fixtures/variants/NAME/, and under its key "fixtures"
 */
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { isFolder, listFiles, readJsonFile, shortPath } from "../files/json-files";
import { packagePath } from "../files/package-files";
import { type FoundRules, isProject } from "../files/rule-files";
import type { SourceFile } from "../ruleset/format";
import { parseJson } from "../ruleset/parse/json-text";
import { FaultCollector } from "../ruleset/parse/locations";
import { isObject } from "../support/text";

/** The fixture files of one folder, or one file that the user named. */
export interface FixtureFiles {
  path: string;
  files: string[];
  /** A `variant`'s stand alone unless they ask to inherit. An `addition` is the working folder's to a variant, and never does. */
  role: "base" | "variant" | "addition";
}

/** A variant file stands for the fixtures that are written in it. */
export type FixtureSource = FixtureFiles | SourceFile;

export const isFixtureFiles = (source: FixtureSource): source is FixtureFiles => "files" in source;
export const variantName = (file: SourceFile): string => basename(file.name, ".json");

/** Undefined for a file that is not a JSON object. */
export function keysIn(path: string): string[] | undefined {
  const json = parseJson(readJsonFile(path), new FaultCollector());
  return isObject(json) ? Object.keys(json) : undefined;
}

/** The project that a rules folder or a rule file lies in: at its top, or anywhere in its rules/. */
export function projectOf(path: string): string | undefined {
  const parent = dirname(resolve(path));
  if (isProject(parent)) return parent;
  for (let folder = parent; folder !== dirname(folder); folder = dirname(folder)) {
    if (basename(folder) === "rules" && isProject(dirname(folder))) return dirname(folder);
  }
  return undefined;
}

/** The fixtures of the rules at the bottom, and then any that the working folder adds to the shipped ones. */
export function baseFolders({ base }: FoundRules): string[] {
  // Nothing says what a frozen file was made from, and so which fixtures are true of it.
  if (!isFolder(base) && keysIn(base)?.includes("frozen")) return [];
  const shipped = packagePath();
  const project = projectOf(base) ?? shipped;
  const addsWorkingFolder = project === shipped && isProject(".") && resolve(".") !== shipped;
  return [project, ...(addsWorkingFolder ? ["."] : [])].map((folder) => resolve(folder, "fixtures"));
}

/** A rule set is tested by its base's fixtures and its own. The base's come first. */
export function inheritedSources(rules: FoundRules): FixtureSource[] {
  const folders = baseFolders(rules);
  const [home, working] = folders;
  const ofVariants = rules.variants.flatMap((file) => {
    const folderIn = (fixtures: string | undefined): string | undefined => {
      const folder = fixtures && join(fixtures, "variants", variantName(file));
      return folder && isFolder(folder) && listFiles(folder).length > 0 ? folder : undefined;
    };
    const project = projectOf(file.name);
    // A user's file that only shares its name with a shipped variant must not get that one's fixtures.
    const usersHome = home === packagePath("fixtures") ? undefined : home;
    const own = folderIn(project && join(project, "fixtures")) ?? folderIn(usersHome);
    const added = folderIn(working);
    return [
      ...(own ? [fixtureFiles(own, "variant")] : []),
      ...(added && added !== own ? [fixtureFiles(added, "addition")] : []),
      file,
    ];
  });
  return [...folders.map((folder) => fixtureFiles(folder, "base")), ...ofVariants];
}

/** Fixtures that the user names take the place of every folder that would have been looked in. */
export function namedSources(rules: FoundRules, path: string): FixtureSource[] {
  const variantOfPath = variantTestedAt(path);
  const ofVariants = rules.variants.flatMap((file) => {
    const folder = variantOfPath === undefined ? join(path, "variants", variantName(file)) : path;
    const isItsOwn = variantOfPath === undefined ? isFolder(folder) : variantOfPath === variantName(file);
    return isItsOwn ? [fixtureFiles(folder, "variant"), file] : [file];
  });
  return variantOfPath === undefined ? [fixtureFiles(path, "base"), ...ofVariants] : ofVariants;
}

export function fixtureFiles(path: string, role: FixtureFiles["role"]): FixtureFiles {
  const all = isFolder(path) ? listFiles(path) : [path];
  const files = role === "base" ? all.filter((file) => variantFolderOf(file, path) === undefined) : all;
  return { path: shortPath(path), files, role };
}

/** NAME, for a file under variants/NAME/ in this folder. */
function variantFolderOf(file: string, folder: string): string | undefined {
  const [first, name, below] = relative(folder, file).split(sep);
  return first === "variants" && below !== undefined ? name : undefined;
}

export const folderOf = (path: string): string => (isFolder(path) ? path : join(path, ".."));

/** NAME, for a path that is, or is inside, fixtures/variants/NAME. */
export function variantTestedAt(path: string): string | undefined {
  const folder = `${resolve(folderOf(path)).replaceAll(sep, "/")}/`;
  return /\/fixtures\/variants\/([^/]+)\//.exec(folder)?.[1];
}

export function variantsWithFixturesIn(path: string): string[] {
  const name = variantTestedAt(path);
  if (name !== undefined) return [name];
  return isFolder(path) ? listFiles(path).flatMap((file) => variantFolderOf(file, path) ?? []) : [];
}
