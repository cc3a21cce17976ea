/** The fixtures of the two sides of a `diff`. */

import { findRules } from "../files/rule-files";
import { loadRuleSet } from "../ruleset/load";
import { withoutOwnVariants } from "../ruleset/merge/definition";
import { ApplyDateError } from "../support/errors";
import { joinWords, pluralize } from "../support/text";
import { findProject } from "../testing/find-fixtures";
import { fixtureDifferences } from "../testing/fixture-differences";
import { readSuite, type Suite } from "../testing/suites";
import { type ReadOptions, suiteOptionsFrom } from "./options";

/** A rule set's fixtures, or a sentence that says why it has none. The other options of `diff` are for its caseload. */
export async function suiteOf(name: string, { runDate }: ReadOptions): Promise<Suite | string> {
  const { definition } = loadRuleSet(findRules(name));
  if (definition.isFrozen) return `${name} is a frozen file, which holds no fixtures.`;
  try {
    const suite = await readSuite(findProject(name, undefined).main, suiteOptionsFrom({ runDate }));
    if (withoutOwnVariants(definition).isFrozen)
      suite.unread.push(`${name} extends a frozen file, which holds no fixtures.`);
    return suite.fixtures.length > 0 ? suite : `${name} has no fixtures.`;
  } catch (error) {
    if (!(error instanceof ApplyDateError)) throw error;
    return `The fixtures of ${name} cannot be run. ${error.faults[0]?.message ?? error.message}`;
  }
}

/** For `--as-variant`, which writes rules and no fixtures. */
export async function describeLeftOut(old: string, now: string, options: ReadOptions): Promise<string[]> {
  const before = await suiteOf(old, options);
  const after = await suiteOf(now, options);
  if (typeof after === "string") return [`It has the rules alone. ${after}`];
  const { written, dropped } = fixtureDifferences(typeof before === "string" ? [] : before.fixtures, after.fixtures);
  const files = joinWords([...new Set(written.flatMap(({ fixture }) => fixture.place?.file ?? []))]);
  const sentences = [
    ...(written.length > 0
      ? [`It leaves out ${pluralize(written.length, "fixture")}, in ${files}: copy any that you need.`]
      : []),
    ...(dropped.length > 0
      ? [`It does not drop ${pluralize(dropped.length, "fixture")} that ${now} no longer runs.`]
      : []),
  ];
  return sentences.length > 0 ? [`It has the rules alone. ${sentences.join(" ")}`] : [];
}
