/** Finds a rule set by its name or path, and follows each variant to what it extends. */
import { readdirSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve, sep } from "node:path";
import { FORMAT_VERSION, type RuleFiles, type SourceFile } from "../ruleset/format";
import { loadRuleSet } from "../ruleset/load";
import type { RuleSetDefinition } from "../ruleset/merge/definition";
import { readDefinition } from "../ruleset/merge/layers";
import type { RuleSet } from "../ruleset/model";
import { ownFieldsReadBy } from "../ruleset/own-fields";
import { parseJson } from "../ruleset/parse/json-text";
import { FaultCollector } from "../ruleset/parse/locations";
import { ApplyDateError } from "../support/errors";
import { suggestion } from "../support/nearest";
import { asText, isObject, quote } from "../support/text";
import { BUNDLED_RULES } from "./bundled-rules";
import { isFolder, kindAt, listJsonFiles, readJsonFile, shortPath } from "./json-files";
import { PACKAGE_FOLDER, packagePath } from "./package-files";
import { withUserErrors } from "./system-errors";

export interface FoundRules extends RuleFiles {
  /** The rules folder at the bottom, or the file that stands alone. */
  base: string;
}

/** The files in a rules folder's variants/, by name. */
export function listVariants(folder: string): Map<string, string> {
  const paths = isFolder(join(folder, "variants")) ? listJsonFiles(join(folder, "variants")) : [];
  return new Map(paths.map((path) => [basename(path, ".json"), path]));
}

export function shippedRuleSets(): Map<string, string> {
  return new Map([["default", packagePath("rules")], ...listVariants(packagePath("rules"))]);
}

/** What a user calls the rules at this path: a shipped rule set's name, or else the path. */
export function nameOfRules(path: string): string {
  return [...shippedRuleSets()].find(([, shipped]) => shipped === resolve(path))?.[0] ?? shortPath(path);
}

/** Whether a folder holds rules/ and fixtures/, as `init` leaves it. */
export function isProject(folder: string): boolean {
  return ["rules", "fixtures"].every((name) => isFolder(join(folder, name)));
}

/** For the analyst's tools, when no rule set is named: the first of these folders that is a project, else default. */
export function nearbyRules(folders: string[]): string {
  const project = folders.find(isProject);
  return project === undefined ? "default" : join(project, "rules");
}

function shippedDefinitions(): RuleSetDefinition[] {
  return [...shippedRuleSets().keys()].map((name) => readDefinition(findRules(name), new FaultCollector()));
}

export const shippedFieldNames = (): string[] => shippedDefinitions().flatMap(({ fields }) => [...fields.keys()]);

/** The names of the user's own optional fields that these rule sets read. */
export function ownFieldNames(...ruleSets: RuleSet[]): string[] {
  return ownFieldsReadBy(ruleSets, shippedDefinitions);
}

export function readRuleSet(name: string): RuleSet {
  return loadRuleSet(findRules(name));
}

export function findRules(name: string): FoundRules {
  const found = rulesNamed(name, ".", []);
  if (found) return found;
  throw new ApplyDateError("usage", `There is no rule set ${quote(name)}. ${whatToName(name)}`);
}

// A bundler's build for browsers leaves Node's modules empty.
const hasFiles = (): boolean => typeof readdirSync === "function";

function whatToName(name: string): string {
  if (/^r[0-9a-f]{11}$/.test(name)) {
    return `That is a hash. Name the file that "apply-date freeze" wrote for it, which is called ${name}.json or holds the line "frozen": "${name}". If none was kept, freeze the rules of that time with the release of that time.`;
  }
  const names = (PACKAGE_FOLDER ? shippedRuleSets() : BUNDLED_RULES).keys();
  const more = hasFiles()
    ? "The path of a rules folder or a variant file serves too."
    : "To read a path, bundle for Node.";
  return `${suggestion(name, names)} ${more}`;
}

/** A path is counted from the folder `from`. `above` are the variant files that led here, to catch a circle. */
function rulesNamed(name: string, from: string, above: string[]): FoundRules | undefined {
  const bundled = PACKAGE_FOLDER ? undefined : BUNDLED_RULES.get(name);
  if (bundled || !hasFiles()) return bundled && { ...bundled, base: name };
  const shippedPath = PACKAGE_FOLDER && shippedRuleSets().get(name);
  const path = shippedPath || (isAbsolute(name) ? name : join(from, name.replaceAll("\\", "/")));
  if (name === "" || !kindAt(path)) return undefined;
  if (!isFolder(path)) return rulesInFile(readRuleText(path), path, above);
  const base = rulesFolder(path);
  const folder = listJsonFiles(base, ["variants"]).map(readRuleText);
  if (folder.length === 0) throw new ApplyDateError("usage", `${path} holds no rule files.`);
  return { base, folder, variants: [] };
}

function readRuleText(path: string): SourceFile {
  const isShipped = PACKAGE_FOLDER !== undefined && resolve(path).startsWith(packagePath("rules") + sep);
  return { ...readJsonFile(path), isShipped };
}

/**
 * For a copy that `init` made: the same rules before the user edited them, from the original/ folder beside them. A
 * copied variant is included if original/ has it too.
 */
export function findOriginal({ base, variants: [firstVariant] }: FoundRules): FoundRules | undefined {
  const original = join(base, "..", "original");
  if (basename(resolve(base)) !== "rules" || !isFolder(original)) return undefined;
  const variant = firstVariant && listVariants(original).get(basename(firstVariant.name, ".json"));
  return findRules(resolve(variant ?? original));
}

/** The folder that `init` writes stands for the rules/ inside it. */
function rulesFolder(folder: string): string {
  const hasOwn =
    withUserErrors("rules", folder, () => readdirSync(folder)).some((name) => /\.json$/i.test(name)) &&
    !kindAt(join(folder, "fixtures"));
  return isFolder(join(folder, "rules")) && !hasOwn ? join(folder, "rules") : folder;
}

/** A variant, or a whole rule set. With no path, what it extends is counted from the working folder. */
export function rulesInFile(file: SourceFile, path?: string, above: string[] = []): FoundRules {
  const faults = new FaultCollector();
  const json = parseJson(file, faults);
  // The loader says what is wrong with a file that is not an object, or is of a newer format.
  if (!isObject(json) || json.extends === null || Number(asText(json.formatVersion)) > FORMAT_VERSION) {
    return { base: path ?? file.name, folder: [file], variants: [] };
  }
  const stop = (code: string, message: string, fix: string): Error => {
    faults.add(code, [json, "extends"], message, fix);
    return new ApplyDateError("rules", "The rules cannot be read.", faults.list());
  };
  if (typeof json.extends !== "string") {
    const fix = 'Add "extends": "default"; or name the whole rules folder, not one file of it.';
    throw stop("missing-key", 'A variant names its base under "extends".', fix);
  }
  const own = path === undefined ? "" : realpathSync(path);
  if (above.includes(own)) throw stop("cycle", "This variant comes back to itself.", "Extend a folder, or default.");
  const found = rulesNamed(json.extends, path === undefined ? "." : dirname(path), [...above, own]);
  if (!found) throw stop("unknown-base", `There is no rule set ${quote(json.extends)}.`, whatToName(json.extends));
  return { ...found, variants: [...found.variants, file] };
}
