/** Finds a rule set by its name or path, and follows each variant to what it extends. */

import { readdirSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";
import { FORMAT_VERSION, type RuleSource } from "../ruleset/format";
import { loadRuleSet } from "../ruleset/load";
import type { RuleSet } from "../ruleset/model";
import { parseJson } from "../ruleset/parse/json-text";
import { type At, Faults } from "../ruleset/parse/places";
import { ApplyDateError } from "../support/errors";
import { suggestion } from "../support/nearest";
import { asText, isObject, quote } from "../support/text";
import { isFolder, jsonPathsIn, kindAt, readJsonFile } from "./json-files";
import { shipped } from "./package-files";
import { withPlainErrors } from "./system-errors";

export interface FoundRules extends RuleSource {
  /** The rules folder at the bottom, or the file that stands alone. */
  base: string;
}

export function shippedRuleSets(): Map<string, string> {
  const variants = jsonPathsIn(shipped("rules", "variants"));
  return new Map([["default", shipped("rules")], ...variants.map((path) => [basename(path, ".json"), path] as const)]);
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

export function readRuleSet(name: string): RuleSet {
  return loadRuleSet(findRules(name));
}

export function findRules(name: string): FoundRules {
  const path = locate(name, ".");
  if (path !== undefined) return rulesAt(path, []);
  throw new ApplyDateError("usage", `There is no rule set ${quote(name)}. ${whatToName(name)}`);
}

function whatToName(name: string): string {
  const names = [...shippedRuleSets().keys()];
  return `${suggestion(name, names)} The path of a rules folder or a variant file serves too.`;
}

function locate(name: string, from: string): string | undefined {
  const path = shippedRuleSets().get(name) ?? (isAbsolute(name) ? name : join(from, name.replaceAll("\\", "/")));
  return name !== "" && kindAt(path) ? path : undefined;
}

/** The folder that `init` writes stands for the rules/ inside it. */
function rulesFolder(folder: string): string {
  const hasOwn =
    withPlainErrors("rules", folder, () => readdirSync(folder)).some((name) => /\.json$/i.test(name)) &&
    !kindAt(join(folder, "fixtures"));
  return isFolder(join(folder, "rules")) && !hasOwn ? join(folder, "rules") : folder;
}

function rulesAt(path: string, above: string[]): FoundRules {
  if (isFolder(path)) {
    const base = rulesFolder(path);
    const folder = jsonPathsIn(base, ["variants"]).map(readJsonFile);
    if (folder.length === 0) throw new ApplyDateError("usage", `${path} holds no rule files.`);
    return { base, folder, variants: [] };
  }
  const file = readJsonFile(path);
  const faults = new Faults();
  const json = parseJson(file, faults);
  const stop = (code: string, at: At, message: string, fix: string): Error => {
    faults.add(code, at, message, fix);
    return new ApplyDateError("rules", "The rules cannot be read.", faults.list());
  };
  // The loader says what is wrong with a file that is not an object, or is of a newer format.
  if (!isObject(json) || json.extends === null || Number(asText(json.formatVersion)) > FORMAT_VERSION)
    return { base: path, folder: [file], variants: [] };
  if (typeof json.extends !== "string") {
    const fix = 'Add "extends": "default"; or name the whole rules folder, not one file of it.';
    throw stop("missing-key", [json, "extends"], 'A variant names its base under "extends".', fix);
  }
  const basePath = locate(json.extends, dirname(path));
  if (basePath === undefined) {
    throw stop(
      "unknown-base",
      [json, "extends"],
      `There is no rule set ${quote(json.extends)}.`,
      whatToName(json.extends),
    );
  }
  const chain = [...above, realpathSync(path)];
  if (chain.includes(realpathSync(basePath))) {
    throw stop("cycle", [json, "extends"], "This variant comes back to itself.", "Extend a folder, or default.");
  }
  const found = rulesAt(basePath, chain);
  return { ...found, variants: [...found.variants, file] };
}
