/** Lays fixtures on those that they inherit. `test`, `fixtureTests` and the page all do it here. */

import type { RuleFileJson, SourceFile } from "../ruleset/format";
import type { RuleSet } from "../ruleset/model";
import { readDocument } from "../ruleset/parse/document";
import type { JsonLocation } from "../ruleset/parse/locations";
import { FaultCollector, placeOf } from "../ruleset/parse/locations";
import { validateFixtureFile, validateVariantFixtures } from "../ruleset/schema/validators";
import { tryOrUndefined } from "../support/errors";
import { suggestion } from "../support/nearest";
import { joinWords, quote } from "../support/text";
import type { CaseJson, Fixture } from "./fixtures";
import { createDeciderCache, fixturePlace } from "./fixtures";

/** The fixtures that a rule set has, and those of its bases that it does not run. */
export interface FixtureSet {
  fixtures: Fixture[];
  /** A later variant may still replace one of these by its title, and keep its record. */
  dropped: Fixture[];
}

/** Finding the nearest of thousands of titles is slow, and a renaming can leave a thousand stale. */
const MAX_SUGGESTIONS = 5;

export const NO_FIXTURES: FixtureSet = { fixtures: [], dropped: [] };

/** The fixtures of one folder, or of one variant file. */
export interface Layer {
  /** Each replaces any inherited fixture of its title. A sheet's row only adds, since its title may be just its number. */
  fixtures: Fixture[];
  /** Those of `fixtures` that leave out their record, to keep that of the fixture which they replace. */
  withoutRecord: Set<Fixture>;
  drops: { title: string; at: JsonLocation }[];
  /** Whether any of its files says `"inheritFixtures": true`. */
  inherits: boolean;
}

interface FixtureFileJson {
  variant?: RuleFileJson;
  defaults?: Record<string, unknown>;
  cases?: CaseJson[];
  inheritFixtures?: boolean;
  dropFixtures?: string[];
}

function toFixture(json: CaseJson, { defaults, variant }: FixtureFileJson = {}): Fixture {
  return {
    title: json.title,
    place: placeOf([json, "title"]),
    record: { ...defaults, ...json.record },
    recordParts: [defaults, json.record].filter((part) => part !== undefined),
    variants: [variant, json.variant].filter((each) => each !== undefined),
    expect: json.expect,
  };
}

const dropsIn = ({ dropFixtures = [] }: Pick<FixtureFileJson, "dropFixtures">): Layer["drops"] =>
  dropFixtures.map((title, index) => ({ title, at: [dropFixtures, index] }));

/** `isForVariant` says whether the files are in a folder variants/NAME, the only place where they can inherit. */
export function readFolderLayer(files: SourceFile[], isForVariant: boolean): Layer {
  const faults = new FaultCollector();
  const documents = files.map((file) => readDocument(file, validateFixtureFile, faults) as FixtureFileJson);
  for (const json of isForVariant ? [] : documents) {
    for (const key of ["inheritFixtures", "dropFixtures"].filter((each) => json && each in json)) {
      const fix = "Move this file to fixtures/variants/NAME/, or remove the key.";
      faults.add("unknown-key", [json, key, "key"], `"${key}" is only for a variant's fixtures.`, fix);
    }
  }
  faults.throwIfAny("fixtures");
  return {
    fixtures: documents.flatMap((file) => file.cases?.map((json) => toFixture(json, file)) ?? []),
    withoutRecord: new Set(),
    drops: documents.flatMap(dropsIn),
    inherits: documents.some(({ inheritFixtures }) => inheritFixtures),
  };
}

/** The rules' loader does not look inside a variant's fixtures, so that a slip in one stops no batch. */
export function readVariantLayer(file: SourceFile): Layer {
  const faults = new FaultCollector();
  const json: { fixtures?: CaseJson[]; dropFixtures?: string[] } =
    readDocument(file, validateVariantFixtures, faults) ?? {};
  faults.throwIfAny("fixtures");
  const layer: Layer = { fixtures: [], withoutRecord: new Set(), drops: dropsIn(json), inherits: true };
  const titles = new Set<string>();
  for (const each of json.fixtures ?? []) {
    if (titles.has(each.title)) {
      const message = `This variant already has a fixture ${quote(each.title)}.`;
      faults.add("duplicate-name", [each, "title"], message, "Rename or remove one.");
    }
    titles.add(each.title);
    const fixture = { ...toFixture(each), isInVariant: true, source: each.source };
    layer.fixtures.push(fixture);
    if (!each.record) layer.withoutRecord.add(fixture);
  }
  faults.throwIfAny("fixtures");
  return layer;
}

function byTitle(fixtures: Fixture[]): Map<string, Fixture[]> {
  const groups = new Map<string, Fixture[]>();
  for (const fixture of fixtures) groups.set(fixture.title, [...(groups.get(fixture.title) ?? []), fixture]);
  return groups;
}

function withRecordOf(replaced: Fixture, fixture: Fixture): Fixture {
  const { record, recordParts, row } = replaced;
  return {
    ...fixture,
    record,
    recordParts,
    variants: fixture.variants.length > 0 ? fixture.variants : replaced.variants,
    ...(row?.errors.length ? { row: { errors: row.errors, expectationErrors: [] } } : {}),
  };
}

/**
 * A title that nothing inherited has is a fault. But when only some fixtures were asked for, it may well be missing
 * from them. Then give `onLeftOut`, which is told of each fixture that has no record to keep.
 */
export function addLayer(below: FixtureSet, layer: Layer, onLeftOut?: (fixture: Fixture) => void): FixtureSet {
  if (layer.fixtures.length + layer.drops.length === 0) return below;
  const faults = new FaultCollector();
  const inherited = byTitle([...below.fixtures, ...below.dropped]);
  let suggestionsLeft = MAX_SUGGESTIONS;
  const suggest = (title: string, otherwise: string): string =>
    suggestionsLeft-- > 0 ? suggestion(title, inherited.keys(), otherwise) : otherwise;
  for (const { title, at } of onLeftOut ? [] : layer.drops) {
    if (inherited.has(title)) continue;
    const fix = suggest(title, "Give its exact title, or remove this one.");
    faults.add("unknown-fixture", at, `No inherited fixture has the title ${quote(title)}.`, fix);
  }

  const own = layer.fixtures.flatMap((fixture) => {
    const matches = inherited.get(fixture.title) ?? [];
    const [replaced] = matches;
    if (fixture.isInVariant && matches.length > 1) {
      const message = `This title matches the fixtures at ${joinWords(matches.map(fixturePlace))}.`;
      faults.add("duplicate-name", fixture.place, message, "Give those different titles.");
    }
    if (!layer.withoutRecord.has(fixture)) return [fixture];
    if (replaced) return [withRecordOf(replaced, fixture)];
    if (onLeftOut) {
      onLeftOut(fixture);
    } else {
      const fix = suggest(fixture.title, 'Give it a "record", or the exact title of the fixture that it replaces.');
      faults.add("missing-key", fixture.place, "This fixture has no record, and no inherited one has its title.", fix);
    }
    return [];
  });
  faults.throwIfAny("fixtures");

  const replacedTitles = new Set(layer.fixtures.filter(({ row }) => !row).map(({ title }) => title));
  const droppedTitles = new Set(layer.drops.map(({ title }) => title));
  const isKept = ({ title }: Fixture): boolean => !replacedTitles.has(title);
  const isDropped = ({ title }: Fixture): boolean => droppedTitles.has(title);
  return {
    fixtures: [...below.fixtures.filter((fixture) => isKept(fixture) && !isDropped(fixture)), ...own],
    dropped: [...below.dropped, ...below.fixtures.filter(isDropped)].filter(isKept),
  };
}

/** Keys of `expect` that are no result field. */
const ALSO_EXPECTED = ["errorFields", "guarantee"];

/** The schema cannot check a fixture's keys, because they depend on the fields of the rules that it runs on. */
export function checkKeys(fixtures: Fixture[], ruleSet: RuleSet): void {
  const faults = new FaultCollector();
  const deciderFor = createDeciderCache(ruleSet);
  for (const { title, place, record, recordParts = [record], variants, expect, row } of fixtures) {
    // A variant that does not fit the rules is reported when its fixture is run.
    const rules = row ? undefined : tryOrUndefined(() => deciderFor(variants))?.ruleSet;
    if (!rules) continue;
    const check = (json: object, known: string[], section: "fields" | "results"): void => {
      for (const key of Object.keys(json).filter((name) => !known.includes(name))) {
        const keyPlace = placeOf([json, key, "key"]);
        const fix = suggestion(key, known, `Remove it, or name rules that declare it under "${section}".`);
        faults.add(
          "unknown-key",
          keyPlace ?? place,
          `${quote(key)} is not a key ${keyPlace ? "here" : `of the fixture ${quote(title)}`}.`,
          fix,
        );
      }
    };
    const fieldNames = rules.fields.map(({ name }) => name);
    for (const part of recordParts) check(part, fieldNames, "fields");
    check(expect, [...rules.results.map(({ name }) => name), ...ALSO_EXPECTED], "results");
  }
  faults.throwIfAny("fixtures");
}

/** The fixtures of a variant file, laid on those of its base. `ruleSet` is the variant, loaded. */
export function withVariantFixtures(base: FixtureSet, file: SourceFile, ruleSet: RuleSet): FixtureSet {
  const set = addLayer(base, readVariantLayer(file));
  checkKeys(set.fixtures, ruleSet);
  return set;
}
