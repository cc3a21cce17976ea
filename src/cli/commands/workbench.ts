import { basename, relative, resolve, sep } from "node:path";
import { writeWhole } from "../../files/output/sink";
import { refuseOverwrite } from "../../files/output/targets";
import { packagePath, readPackageFile } from "../../files/package-files";
import { shippedRuleSets } from "../../files/rule-files";
import { pluralize } from "../../support/text";
import { findProject, inputsOf, type Project } from "../../testing/find-fixtures";
import { createDeciderCache, type Fixture, fixturePlace } from "../../testing/fixtures";
import { readSuite } from "../../testing/suites";
import { asPlainCases } from "../../testing/variant-fixtures";
import type { PageSet } from "../../workbench/page-data";
import { suiteOptionsFrom } from "../options";
import { pageHtml } from "../page-html";
import { printError, warn } from "../terminal";
import { warnOfUnusedFolder } from "../working-folder";

/** The page may be mailed, so it names files without the folders that they were in. */
const renamed = (name: string, root: string): string => {
  const inside = relative(root, name).replaceAll("\\", "/");
  return inside === "" || inside.startsWith("..") ? basename(name) : inside;
};

const isInPackage = (path: string): boolean =>
  ["rules", "fixtures"].some((folder) => resolve(path).startsWith(packagePath(folder) + sep));

async function pageSetOf(
  name: string,
  isShipped: boolean,
  { main, fixturesPath }: Project,
): Promise<PageSet & { ruleCount: number }> {
  // Whatever would fail in the page fails here, with its place.
  const { rules, ruleSet, dropped, unread, ...suite } = await readSuite(main, suiteOptionsFrom({}));
  // The page's download is one variant file, which must be able to hold them all.
  const fixtures = await asPlainCases(suite.fixtures, ruleSet, (row) =>
    warn(`Left out of the page: the fixture at ${fixturePlace(row)}, which has a cell that cannot be read.`),
  );
  const forPage = ({ place, recordParts, ...fixture }: Fixture): Fixture => ({
    ...fixture,
    place: place && { ...place, text: "", file: renamed(place.file, fixturesPath) },
  });
  const deciderFor = createDeciderCache(ruleSet);
  for (const { variants } of fixtures) deciderFor(variants);
  for (const why of unread) warn(`Not read: ${why}`);
  return {
    name,
    isShipped,
    ruleCount: ruleSet.rules.length,
    rules: {
      folder: rules.folder.map((file) => ({ ...file, name: renamed(file.name, rules.base) })),
      variants: rules.variants.map((file) => ({ ...file, name: basename(file.name) })),
    },
    fixtures: fixtures.map(forPage),
    dropped: dropped.map(forPage),
  };
}

export async function workbench(options: { output: string; rules?: string; fixtures?: string }): Promise<number> {
  if (options.rules === undefined && options.fixtures === undefined) warnOfUnusedFolder();
  const project = findProject(options.rules, options.fixtures);
  refuseOverwrite(inputsOf(project), [options.output]);
  const { rules } = project.main;
  const top = resolve(rules.variants.at(-1)?.name ?? rules.base);
  const shippedName = [...shippedRuleSets()].find(([, path]) => path === top)?.[0];
  // A download takes a shipped rule set's fixtures for granted, so with any others the set is the user's own.
  const hasOwnFixtures = options.fixtures !== undefined || inputsOf(project).some((path) => !isInPackage(path));
  const shippedAs = hasOwnFixtures ? undefined : shippedName;
  const ownName = `${shippedName ?? basename(options.rules === undefined ? top : resolve(options.rules))} (yours)`;
  const first = await pageSetOf(shippedAs ?? ownName, shippedAs !== undefined, project);
  const sets = [first];
  for (const name of shippedRuleSets().keys()) {
    if (name !== shippedAs) sets.push(await pageSetOf(name, true, findProject(name, packagePath("fixtures"))));
  }

  const example = JSON.parse(readPackageFile("docs", "examples", "design.json"))[0];
  await writeWhole(
    options.output,
    pageHtml({ sets, example }, readPackageFile("dist", "page.js"), readPackageFile("dist", "page.css")),
  );
  printError(
    `Wrote ${options.output}, with ${pluralize(first.ruleCount, "rule")} and ${pluralize(first.fixtures.length, "fixture")}. Open it in a browser.`,
  );
  return 0;
}
