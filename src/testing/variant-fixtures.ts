/** The fixtures that a variant file holds under "fixtures". Each is added to those inherited, or replaces one by title. */

import type { RuleFileJson, SourceFile } from "../ruleset/format";
import { applyVariant } from "../ruleset/load";
import { isSameJson } from "../ruleset/merge/hash";
import { changesBetween } from "../ruleset/merge/shortest-variant";
import type { RuleSet } from "../ruleset/model";
import { readDocument } from "../ruleset/parse/document";
import type { JsonLocation } from "../ruleset/parse/locations";
import { FaultCollector, placeOf } from "../ruleset/parse/locations";
import { validateVariantFixtures } from "../ruleset/schema/validators";
import { tryOrUndefined } from "../support/errors";
import { suggestion } from "../support/nearest";
import { joinWords, quote } from "../support/text";
import type { CaseJson, Fixture, FixtureRun } from "./fixtures";
import { checkKeys, createDeciderCache, fixtureFromTrace, fixturePlace } from "./fixtures";

/** The variant's cases as written. The rules' loader does not look inside them, so that a slip here stops no batch. */
export function readVariantCases(file: SourceFile): CaseJson[] {
  const faults = new FaultCollector();
  const json: { fixtures?: CaseJson[] } | undefined = readDocument(file, validateVariantFixtures, faults);
  faults.throwIfAny("fixtures");
  return json?.fixtures ?? [];
}

interface Merged {
  fixtures: Fixture[];
  /** Cases that leave out their record, and whose title is not among the inherited fixtures. */
  withoutRecord: CaseJson[];
}

/** `replaced` is the inherited fixture of the same title, if there is one. */
function toFixture(json: CaseJson, replaced: Fixture | undefined): Fixture {
  const kept = json.record ? undefined : replaced;
  return {
    title: json.title,
    place: placeOf([json, "title"]),
    record: json.record ?? kept?.record ?? {},
    variants: json.variant ? [json.variant] : (kept?.variants ?? []),
    expect: json.expect,
    isInVariant: true,
    source: json.source,
    ...(kept?.row?.errors.length ? { row: { errors: kept.row.errors, expectationErrors: [] } } : {}),
  };
}

function reportRepeatedTitles(cases: CaseJson[], inherited: Fixture[], faults: FaultCollector): void {
  for (const json of cases) {
    const at: JsonLocation = [json, "title"];
    const matches = inherited.filter(({ title }) => title === json.title);
    if (cases.find(({ title }) => title === json.title) !== json) {
      faults.add(
        "duplicate-name",
        at,
        `This variant already has a fixture ${quote(json.title)}.`,
        "Rename or remove one.",
      );
    } else if (matches.length > 1) {
      const places = joinWords(matches.map(fixturePlace));
      faults.add("duplicate-name", at, `This title matches the fixtures at ${places}.`, "Give those different titles.");
    }
  }
}

function mergeCases(inherited: Fixture[], cases: CaseJson[], ruleSet: RuleSet, faults: FaultCollector): Merged {
  checkKeys({ cases }, createDeciderCache(ruleSet), faults);
  reportRepeatedTitles(cases, inherited, faults);
  const byTitle = new Map(inherited.map((fixture) => [fixture.title, fixture]));
  const ownTitles = new Set(cases.map(({ title }) => title));
  const hasRecord = ({ record, title }: CaseJson): boolean => record !== undefined || byTitle.has(title);
  return {
    fixtures: [
      ...inherited.filter(({ title }) => !ownTitles.has(title)),
      ...cases.filter(hasRecord).map((json) => toFixture(json, byTitle.get(json.title))),
    ],
    withoutRecord: cases.filter((json) => !hasRecord(json)),
  };
}

/** `inheritsAll` is false when only some fixtures were asked for, so that a title may well be missing from them. */
export function withVariantFixtures(
  inherited: Fixture[],
  variants: SourceFile[],
  ruleSet: RuleSet,
  inheritsAll: boolean,
): Merged {
  const faults = new FaultCollector();
  const all: Merged = { fixtures: inherited, withoutRecord: [] };
  for (const file of variants) {
    const { fixtures, withoutRecord } = mergeCases(all.fixtures, readVariantCases(file), ruleSet, faults);
    all.fixtures = fixtures;
    all.withoutRecord.push(...withoutRecord);
  }
  for (const json of inheritsAll ? all.withoutRecord : []) {
    const titles = all.fixtures.map(({ title }) => title);
    const fix = suggestion(
      json.title,
      titles,
      'Give it a "record", or the exact title of the fixture that it replaces.',
    );
    faults.add("missing-key", [json, "title"], "This fixture has no record, and no inherited one has its title.", fix);
  }
  faults.throwIfAny("fixtures");
  return all;
}

/** The inverse of `withVariantFixtures`: what a variant of `ruleSet` must write to have these fixtures. */
export function casesForVariant(fixtures: Fixture[], inherited: Fixture[], ruleSet: RuleSet): CaseJson[] {
  /** A case has one variant, where a fixture file can give it two. */
  function asOneVariant(variants: RuleFileJson[]): RuleFileJson | undefined {
    if (variants.length <= 1) return variants[0];
    const varied = tryOrUndefined(() => variants.reduce<RuleSet>(applyVariant, ruleSet));
    return varied ? changesBetween(ruleSet.definition, varied.definition) : variants.at(-1);
  }
  return fixtures
    .filter(({ isInVariant }) => isInVariant)
    .map(({ title, source, record, variants, expect }) => {
      const replaced = inherited.find((fixture) => fixture.title === title);
      const keepsRecord = replaced && isSameJson([replaced.record, replaced.variants], [record, variants]);
      return keepsRecord
        ? { title, source, expect }
        : { title, source, variant: asOneVariant(variants), record, expect };
    });
}

/** The same fixture, expecting what the rules give now. Undefined when there is no outcome that could be written down. */
export function withOutcomeAccepted({ fixture, mismatches, decided }: FixtureRun): Fixture | undefined {
  if (!decided || fixture.row) return undefined;
  const expect = { ...fixture.expect };
  for (const { field, actual } of mismatches) {
    if (field.startsWith("guarantee ")) delete expect.guarantee;
    else expect[field] = actual;
  }
  // An error and a decision have different fields, so going from one to the other starts afresh.
  const isOrWasError =
    decided.trace.result.status === "error" || fixture.expect.status === "error" || "errorFields" in expect;
  const startsAfresh = isOrWasError || Object.keys(expect).length === 0;
  const fresh = fixtureFromTrace(fixture.title, fixture.record, decided.trace).expect;
  return { ...fixture, place: undefined, isInVariant: true, source: undefined, expect: startsAfresh ? fresh : expect };
}
