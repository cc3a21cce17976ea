/** What each release's test holds the shipped rules and fixtures to. */
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { readRuleSet } from "../../src/files/rule-files";
import { SECTION_NAMES } from "../../src/ruleset/format";
import { ROOT } from "./cli";

export const withoutHash = (text) => text.replace(/\br[0-9a-f]{11}\b/g, "HASH");

function namesAndPriorities(rules) {
  const { definition } = readRuleSet(rules);
  return SECTION_NAMES.flatMap((section) =>
    [...definition[section]].map(([name, { priority }]) => `${section} ${name} ${priority}`),
  );
}

export const titlesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => /(?<!\.schema)\.json$/.test(name))
    .flatMap((name) => JSON.parse(readFileSync(join(folder, name), "utf8")).cases?.map(({ title }) => title) ?? []);

/** Users' variants rest on these names, priorities and titles. `corrected` are titles that went with a wrong result. */
export function testReleasedNames(release, { titleCount, corrected = [] }) {
  const variants = readdirSync(join(release, "rules/variants")).map((file) => [
    basename(file, ".json"),
    `rules/variants/${file}`,
  ]);
  test.each([["default", "rules"], ...variants])("%s keeps every name and priority", (shipped, copy) => {
    expect(namesAndPriorities(shipped)).toEqual(expect.arrayContaining(namesAndPriorities(join(release, copy))));
  });

  test("the shipped fixtures keep every title, but for those whose results were corrected", () => {
    const released = titlesIn(join(release, "fixtures"));
    expect(released).toHaveLength(titleCount);
    const shipped = titlesIn(join(ROOT, "fixtures"));
    expect(released.filter((title) => !shipped.includes(title))).toEqual(corrected);
  });
}
