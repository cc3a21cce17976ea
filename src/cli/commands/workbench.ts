import { basename, relative, resolve } from "node:path";
import { decidersOver, readFixtures } from "../../analysis/fixtures";
import { findProject, pathsIn } from "../../files/fixture-files";
import { refuseOverwrite, writeWhole } from "../../files/output/sink";
import { shippedText } from "../../files/package-files";
import { shippedRuleSets } from "../../files/rule-files";
import type { SourceFile } from "../../ruleset/format";
import { loadRuleSet } from "../../ruleset/load";
import { counted } from "../../support/text";
import { pageHtml } from "../page-html";
import { tell } from "../terminal";

/** The page may be mailed, so it names files without the folders that they were in. */
function renamed(files: SourceFile[], root: string): SourceFile[] {
  return files.map(({ name, text }) => ({ name: relative(root, name).replaceAll("\\", "/") || basename(name), text }));
}

export async function workbench(options: { output: string; rules?: string; fixtures?: string }): Promise<number> {
  const project = findProject(options.rules, options.fixtures);
  const { rules, fixtures, fixturesPath } = project;
  refuseOverwrite(pathsIn(project), [options.output]);
  // Whatever would fail in the page fails here, with its place.
  const ruleSet = loadRuleSet(rules);
  const cases = readFixtures(fixtures);
  const deciderFor = decidersOver(ruleSet);
  for (const { variants } of cases) deciderFor(variants);

  const top = resolve(rules.variants.at(-1)?.name ?? rules.base);
  const shippedAs = [...shippedRuleSets()].find(([, path]) => path === top)?.[0] ?? null;
  const data = {
    title: shippedAs ?? basename(options.rules === undefined ? top : resolve(options.rules)),
    shippedAs,
    rules: {
      folder: renamed(rules.folder, rules.base),
      variants: rules.variants.map(({ name, text }, index) => ({
        name: `variant ${index + 1}: ${basename(name)}`,
        text,
      })),
    },
    fixtures: renamed(fixtures, fixturesPath),
    example: JSON.parse(shippedText("docs", "examples", "design.json"))[0],
  };
  await writeWhole(options.output, pageHtml(data, shippedText("dist", "page.js"), shippedText("dist", "page.css")));
  tell(
    `Wrote ${options.output}, with ${counted(ruleSet.rules.length, "rule")} and ${counted(cases.length, "fixture")}. Open it in a browser.`,
  );
  return 0;
}
