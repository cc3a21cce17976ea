import { join } from "node:path";
import type { SourceFile } from "../ruleset/format";
import { filesOf } from "../ruleset/format";
import { ApplyDateError } from "../support/errors";
import { isFolder, jsonPathsIn, kindAt, readJsonFile, shortPath } from "./json-files";
import { shipped } from "./package-files";
import { type FoundRules, findRules, isProject, nearbyRules } from "./rule-files";

interface Project {
  rules: FoundRules;
  fixtures: SourceFile[];
  /** Where the fixtures were looked for. */
  fixturesPath: string;
}

/**
 * Rules and fixtures go together, so either one finds the other beside it. With neither named, a working folder
 * that `init` wrote is used, else what is shipped.
 */
export function findProject(rulesName: string | undefined, path: string | undefined): Project {
  if (path !== undefined && !kindAt(path)) {
    throw new ApplyDateError("usage", `There are no fixtures at ${path}. Check the path.`);
  }
  const near = path === undefined ? ["."] : isFolder(path) ? [path, join(path, "..")] : [join(path, "..", "..")];
  const rules = findRules(rulesName ?? nearbyRules(near));

  const homes = path !== undefined ? [path] : rules.base === shipped("rules") ? ["."] : [join(rules.base, ".."), "."];
  const home = homes.find(isProject);
  const found = home === undefined ? (path ?? shipped("fixtures")) : join(home, "fixtures");
  const paths = isFolder(found) ? jsonPathsIn(found) : [found];
  return { rules, fixtures: paths.map(readJsonFile), fixturesPath: shortPath(found) };
}

export function pathsIn({ rules, fixtures }: Project): string[] {
  return [...filesOf(rules), ...fixtures].map(({ name }) => name);
}
