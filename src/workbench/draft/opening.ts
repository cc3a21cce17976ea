/** The two things that a variant file can mean: something to add to the draft, or a whole change of its own. */

import { changedEntries } from "../../analysis/diff/rule-changes";
import { describeJsonValue } from "../../explain/entries";
import type { SourceFile } from "../../ruleset/format";
import { applyVariant, loadRuleSet } from "../../ruleset/load";
import type { EntryName, RuleSetDefinition } from "../../ruleset/merge/definition";
import { isSameJson } from "../../ruleset/merge/hash";
import { valuesAsList } from "../../ruleset/merge/short-forms";
import { parseJson } from "../../ruleset/parse/json-text";
import { FaultCollector } from "../../ruleset/parse/locations";
import { formatJson } from "../../support/format-json";
import { isObject, joinWords, pluralize, quote } from "../../support/text";
import { fixtureDifferences, fixtureKey } from "../../testing/fixture-differences";
import type { Fixture } from "../../testing/fixtures";
import { withVariantFixtures } from "../../testing/layers";
import { describeEntryName } from "../messages";
import type { PageSet } from "../page-data";
import { type Content, contentOf, descriptionIn, ruleSetOf } from "./change-file";
import type { Draft } from "./use-draft";

export function baseNamedIn(file: SourceFile): unknown {
  const json = parseJson(file, new FaultCollector());
  return isObject(json) ? json.extends : undefined;
}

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
function laidOn(content: Content, file: SourceFile, known: Fixture[]): Content {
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
  const added = laidOn(draft, withoutValuesIn(draft.ruleSet.definition, file), fixturesOf(...sets, draft.set));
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
  return laidOn(content, base.isShipped ? file : withoutValuesIn(content.ruleSet.definition, file), fixturesOf(base));
}

/** A parameter's values, a table's rows, or any other entry whole. Those that an analyst can name have a `name`. */
function partsOf({ section, name }: EntryName, definition: RuleSetDefinition): { json: unknown; name?: string }[] {
  const parameter = section === "parameters" && definition.parameters.get(name);
  if (parameter) {
    const values = valuesAsList(parameter).map(({ from, when, value, source }) => ({
      json: { from, when, value, source },
      name: `${when ? "the exception" : "the value"} ${describeJsonValue(value)}`,
    }));
    return [{ json: parameter.description }, ...values];
  }
  const table = section === "tables" && definition.tables.get(name);
  if (!table) return [{ json: definition[section].get(name) }];
  return [{ json: table.description }, ...table.rows.map((row) => ({ json: row, name: `the row ${row.name}` }))];
}

/** What is the user's own, or the draft's, and would not be so in this content. An entry that only gains parts is not lost. */
export function lossesFrom(draft: Draft, content: Content): string[] {
  const { definition } = draft.ruleSet;
  const changed = [ruleSetOf(draft.shipped), draft.base].flatMap((each) => changedEntries(each.definition, definition));
  const entries = changed.flatMap((entry) => {
    const after = partsOf(entry, content.ruleSet.definition);
    const lost = partsOf(entry, definition).filter((part) => !after.some(({ json }) => isSameJson(json, part.json)));
    const names = joinWords(lost.flatMap(({ name }) => name ?? []));
    return lost.length === 0 ? [] : [describeEntryName(entry) + (names && ` (${names})`)];
  });

  const differences = [draft.shipped.fixtures, draft.baseFixtures].map((each) =>
    fixtureDifferences(each, draft.fixtures),
  );
  const keys = new Set(content.fixtures.map(fixtureKey));
  const titles = new Set(content.fixtures.map(({ title }) => title));
  const gone = differences.flatMap(({ written }) => written).filter(({ fixture }) => !keys.has(fixtureKey(fixture)));
  const back = new Set(
    differences.flatMap(({ dropped }) => dropped.map(({ title }) => title)).filter((title) => titles.has(title)),
  );
  return [
    ...new Set([...entries, ...gone.map(({ fixture }) => `the fixture ${quote(fixture.title)}`)]),
    ...(back.size > 0 ? [`your leaving out of ${pluralize(back.size, "fixture")}`] : []),
  ];
}
