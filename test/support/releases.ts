/** What each release's test holds the shipped rules and fixtures to. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { readRuleSet } from "../../src/files/rule-files";
import { SECTION_NAMES } from "../../src/ruleset/format";

export const withoutHash = (text) => text.replace(/\br[0-9a-f]{11}\b/g, "HASH");

export function namesAndPriorities(rules) {
  const { definition } = readRuleSet(rules);
  return SECTION_NAMES.flatMap((section) =>
    [...definition[section]].map(([name, { priority }]) => `${section} ${name} ${priority}`),
  );
}

export const titlesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => /(?<!\.schema)\.json$/.test(name))
    .flatMap((name) => JSON.parse(readFileSync(join(folder, name), "utf8")).cases?.map(({ title }) => title) ?? []);
