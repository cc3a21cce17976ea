/**
 * The file that Download gives. A draft is that file's text, read back by the code that `test` uses. So the page cannot
 * say one thing of a draft, and the command line another.
 */

import { changedEntries } from "../../analysis/diff/rule-changes";
import type { SourceFile } from "../../ruleset/format";
import { applyVariant, loadRuleSet } from "../../ruleset/load";
import { canonicalJson } from "../../ruleset/merge/hash";
import { shortestVariant } from "../../ruleset/merge/shortest-variant";
import type { RuleSet } from "../../ruleset/model";
import { parseJson } from "../../ruleset/parse/json-text";
import { FaultCollector } from "../../ruleset/parse/locations";
import { formatJson } from "../../support/format-json";
import { memoByObject } from "../../support/memoize";
import { isObject } from "../../support/text";
import { fixtureKey } from "../../testing/fixture-differences";
import type { Fixture } from "../../testing/fixtures";
import { withVariantFixtures } from "../../testing/layers";
import { fixtureKeysFor } from "../../testing/variant-fixtures";
import type { PageSet } from "../page-data";

export const CHANGE_FILE = "my-change.json";

export const ruleSetOf = memoByObject((set: PageSet): RuleSet => loadRuleSet(set.rules));

/** What the analyst means a draft to hold. */
export interface Content {
  ruleSet: RuleSet;
  fixtures: Fixture[];
  description: string | undefined;
}

/** One step in a draft's history. Its content was read from its text. */
export interface Version extends Content {
  text: string;
  /** Two versions with one key differ only in layout. */
  key: string;
}

function changeJson({ ruleSet, fixtures, description }: Content, base: PageSet): object {
  const { formatVersion, ...changes } = shortestVariant(ruleSetOf(base).definition, ruleSet.definition, base.name);
  return { formatVersion, description, ...changes, ...fixtureKeysFor(fixtures, base, ruleSet) };
}

export function descriptionIn(file: SourceFile | undefined): string | undefined {
  const json = file && parseJson(file, new FaultCollector());
  return isObject(json) && typeof json.description === "string" ? json.description : undefined;
}

/** A description says what one change is for, so that of the rules which it starts from is not carried over. */
export const contentOf = (set: PageSet): Content => ({
  ruleSet: ruleSetOf(set),
  fixtures: set.fixtures,
  description: undefined,
});

/** A download extends shipped rules, which everyone has. Over a user's own, it is the nearest of those, and holds their changes too. */
export function nearestShipped(set: PageSet, sets: PageSet[]): PageSet {
  if (set.isShipped) return set;
  const distances = sets
    .filter(({ isShipped }) => isShipped)
    .map((base) => ({ base, length: changedEntries(ruleSetOf(base).definition, ruleSetOf(set).definition).length }));
  return distances.reduce((best, each) => (each.length < best.length ? each : best)).base;
}

/**
 * Writes the file and reads it back. It throws an `ApplyDateError` if `test` would refuse that file. `earlier` are the
 * fixtures of the version before, which were read from text too.
 */
export function toVersion(content: Content, base: PageSet, earlier: Fixture[]): Version {
  const json = changeJson(content, base);
  const file = { name: CHANGE_FILE, text: `${formatJson(json)}\n` };
  const ruleSet = applyVariant(ruleSetOf(base), file);
  // The views tell that a fixture, or the whole list, is unchanged by its being the very same object.
  const known = new Map(earlier.map((fixture) => [fixtureKey(fixture), fixture]));
  const read = withVariantFixtures(base, file, ruleSet).fixtures.map((each) => known.get(fixtureKey(each)) ?? each);
  const isSameList = read.length === earlier.length && read.every((each, index) => each === earlier[index]);
  const fixtures = isSameList ? earlier : read;
  return { ruleSet, fixtures, description: content.description, text: file.text, key: canonicalJson(json) };
}
