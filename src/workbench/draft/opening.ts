/** The two things that a variant file can mean: something to add to the draft, or a whole change of its own. */

import { findingsInText } from "../../analysis/check/check";
import { describeRuleChanges } from "../../analysis/diff/rule-changes";
import type { SourceFile } from "../../ruleset/format";
import { applyVariant, loadRuleSet } from "../../ruleset/load";
import type { RuleSetDefinition } from "../../ruleset/merge/definition";
import { isSameJson } from "../../ruleset/merge/hash";
import { parseJson } from "../../ruleset/parse/json-text";
import { FaultCollector } from "../../ruleset/parse/locations";
import { formatJson } from "../../support/format-json";
import { capitalize, isObject } from "../../support/text";
import { fixtureDifferences } from "../../testing/fixture-differences";
import type { Fixture } from "../../testing/fixtures";
import { withVariantFixtures } from "../../testing/layers";
import { inPageWords } from "../messages";
import type { PageSet } from "../page-data";
import { type Content, contentOf, descriptionIn } from "./change-file";
import { describeFixtureChanges } from "./fixture-changes";
import type { Draft } from "./use-draft";

function keyIn(file: SourceFile, key: string): unknown {
  const json = parseJson(file, new FaultCollector());
  return isObject(json) ? json[key] : undefined;
}

export const baseNamedIn = (file: SourceFile): unknown => keyIn(file, "extends");

export const isFixtureFile = (file: SourceFile): boolean => keyIn(file, "cases") !== undefined;

/** Leaves out the values that a file would add a second time. All else in a variant can be laid on twice. */
function withoutValuesIn({ parameters }: RuleSetDefinition, file: SourceFile): SourceFile {
  const faults = new FaultCollector();
  const json = parseJson(file, faults);
  if (!isObject(json) || !isObject(json.parameters) || faults.list().length > 0) return file;
  const entries = Object.entries(json.parameters).flatMap(([name, given]): [string, unknown][] => {
    const present = parameters.get(name)?.values;
    if (!present || !isObject(given) || !Array.isArray(given.addValues)) return [[name, given]];
    const addValues = given.addValues.filter((value) => !present.some((each) => isSameJson(each, value)));
    return addValues.length > 0 ? [[name, { ...given, addValues }]] : [];
  });
  const rest = Object.fromEntries(entries);
  // The file's own text is kept where it can be, so that a fault has its real line.
  return isSameJson(rest, json.parameters) ? file : { ...file, text: formatJson({ ...json, parameters: rest }) };
}

/** `known` are fixtures that the file may replace or drop by title, whether or not the content still runs them. */
function withVariantApplied(content: Content, file: SourceFile, known: Fixture[]): Content {
  const titles = new Set(content.fixtures.map(({ title }) => title));
  const dropped = new Map(known.filter(({ title }) => !titles.has(title)).map((fixture) => [fixture.title, fixture]));
  const ruleSet = applyVariant(content.ruleSet, file);
  const { fixtures } = withVariantFixtures(
    { fixtures: content.fixtures, dropped: [...dropped.values()] },
    file,
    ruleSet,
  );
  return { ruleSet, fixtures, description: descriptionIn(file) ?? content.description };
}

const fixturesOf = (...sets: PageSet[]): Fixture[] => sets.flatMap((set) => [...set.dropped, ...set.fixtures]);

/** It throws an `ApplyDateError` if the file does not fit, as does `openedAsItIs`. */
export function addedTo(draft: Draft, file: SourceFile, sets: PageSet[]): Content {
  const added = withVariantApplied(
    draft,
    withoutValuesIn(draft.ruleSet.definition, file),
    fixturesOf(...sets, draft.set),
  );
  const { description: before = "" } = draft;
  const { description: own = "" } = added;
  // A fixture that is written again would move to the end, though nothing has changed.
  const { written, dropped } = fixtureDifferences(draft.fixtures, added.fixtures);
  return {
    ruleSet: added.ruleSet,
    fixtures: written.length + dropped.length > 0 ? added.fixtures : draft.fixtures,
    description: (before.includes(own) ? before : `${before} ${own}`.trim()) || undefined,
  };
}

/** `base` is the shipped rule set that the file names, or else the page's. */
export function openedAsItIs(base: PageSet, file: SourceFile): Content {
  const content = contentOf(base);
  if (baseNamedIn(file) === null) return { ...content, ruleSet: loadRuleSet({ folder: [file], variants: [] }) };
  return withVariantApplied(
    content,
    base.isShipped ? file : withoutValuesIn(content.ruleSet.definition, file),
    fixturesOf(base),
  );
}

/** Each entry and fixture that would differ from the draft's, and each warning that would be new. */
export function differencesFrom(draft: Draft, content: Content): string[] {
  const known = new Set(findingsInText(draft.ruleSet).map(({ message }) => message));
  const findings = findingsInText(content.ruleSet).filter(({ message }) => !known.has(message));
  return [
    ...findings.map((finding) => `${capitalize(finding.severity)}. ${inPageWords(finding).message}`),
    ...describeRuleChanges(draft.ruleSet, content.ruleSet),
    ...describeFixtureChanges(draft.fixtures, content.fixtures),
  ];
}
