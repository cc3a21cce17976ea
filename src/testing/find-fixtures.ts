/** Finds fixtures, and the rules that each of them pins. */
import { basename, join, relative, resolve, sep } from "node:path";
import { isFolder, kindAt, listFiles, shortPath } from "../files/json-files";
import { packagePath } from "../files/package-files";
import { type FoundRules, findRules, isProject, listVariants, nearbyRules } from "../files/rule-files";
import { ApplyDateError } from "../support/errors";

/** Fixture files, with the rules to run them on. */
export interface FixtureGroup {
  name: string;
  rules: FoundRules;
  /** For a variant's own fixtures: the rules below that variant, which they do not answer for. */
  below?: FoundRules;
  folder: string;
  paths: string[];
}

export interface Project {
  rules: FoundRules;
  groups: FixtureGroup[];
  /** Variants that have fixtures here, and no file. */
  skipped: string[];
  /** Where the fixtures were looked for. */
  fixturesPath: string;
}

/** NAME, for a file under variants/NAME/ in the folder that was searched, or in any called fixtures. */
function variantOf(path: string, searched: string): string | undefined {
  const [first, name, below] = relative(searched, path).split(sep);
  if (first === "variants" && below !== undefined) return name;
  return /\/fixtures\/variants\/([^/]+)\//.exec(resolve(path).replaceAll(sep, "/"))?.[1];
}

/**
 * Rules and fixtures go together, so either one finds the other beside it. With neither named, a working folder
 * that `init` wrote is used, else what is shipped.
 */
export function findProject(rulesName: string | undefined, path: string | undefined): Project {
  if (path !== undefined && !kindAt(path)) {
    throw new ApplyDateError("usage", `There are no fixtures at ${path}. Check the path.`);
  }
  const within = path === undefined ? "." : isFolder(path) ? path : join(path, "..");
  const pinned = path === undefined ? undefined : variantOf(join(within, "any"), within);
  const near =
    path === undefined ? ["."] : [...(isFolder(path) ? [path] : []), join(within, pinned ? "../../.." : "..")];
  const rules = findRules(rulesName ?? nearbyRules(near));
  const isShipped = rules.base === packagePath("rules");

  const home = (path !== undefined ? [path] : isShipped ? ["."] : [join(rules.base, ".."), "."]).find(isProject);
  const found = home === undefined ? (path ?? packagePath("fixtures")) : join(home, "fixtures");
  const byVariant = new Map<string | undefined, string[]>([[undefined, []]]);
  for (const each of isFolder(found) ? listFiles(found) : [found]) {
    const variant = variantOf(each, found);
    byVariant.set(variant, [...(byVariant.get(variant) ?? []), each]);
  }

  const fixturesPath = shortPath(found);
  const name = rulesName ?? (isShipped ? "default" : shortPath(rules.base));
  const groupOf = (
    variant: string | undefined,
    on: FoundRules,
    called: string,
    depth = on.variants.length - 1,
  ): FixtureGroup => ({
    name: called,
    rules: on,
    below: variant === undefined || depth < 0 ? undefined : { ...on, variants: on.variants.slice(0, depth) },
    folder: variant === undefined || pinned ? fixturesPath : join(fixturesPath, "variants", variant),
    paths: byVariant.get(variant) ?? [],
  });
  // The fixtures of a variant pin it, and whatever extends it, in place of the base's.
  const chain = rules.variants.map((file) => basename(file.name, ".json"));
  const own = chain.findLast((each) => byVariant.has(each)) ?? (rulesName === undefined ? undefined : pinned);
  if (own !== undefined)
    return { rules, groups: [groupOf(own, rules, name, chain.lastIndexOf(own))], skipped: [], fixturesPath };

  const files = listVariants(rules.base);
  const variants = [...byVariant.keys()].filter((each) => each !== undefined);
  const groups = variants.flatMap((each) => {
    const file = files.get(each);
    return file === undefined ? [] : [groupOf(each, findRules(file), isShipped ? each : shortPath(file))];
  });
  return {
    rules,
    groups: [...groups, groupOf(undefined, rules, name)],
    skipped: variants.filter((each) => !files.has(each)),
    fixturesPath,
  };
}

/** Every file that was, or will be, read. */
export function inputsOf({ groups }: Project): string[] {
  return groups.flatMap(({ rules, paths }) => [
    ...[...rules.folder, ...rules.variants].map(({ name }) => name),
    ...paths,
  ]);
}
