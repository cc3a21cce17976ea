/** Writes fixtures as a variant file holds them. `layers.ts` reads them back. */

import type { RuleFileJson, Section } from "../ruleset/format";
import { applyVariant } from "../ruleset/load";
import { isSameJson } from "../ruleset/merge/hash";
import { changesBetween } from "../ruleset/merge/shortest-variant";
import type { RuleSet } from "../ruleset/model";
import { tryOrUndefined } from "../support/errors";
import { fixtureDifferences } from "./fixture-differences";
import type { CaseJson, Fixture, FixtureRun } from "./fixtures";
import { createFixtureRunner, fixtureFromTrace } from "./fixtures";
import type { FixtureSet } from "./layers";

/** What the variant `ruleSet` must write to have just these fixtures, given those of its base. */
export function fixtureKeysFor(
  fixtures: Fixture[],
  base: FixtureSet,
  ruleSet: RuleSet,
): { dropFixtures?: string[]; fixtures?: CaseJson[] } {
  /** A case has one variant, where a fixture file can give it two. */
  function asOneVariant(variants: RuleFileJson[]): RuleFileJson | undefined {
    if (variants.length <= 1) return variants[0];
    const varied = tryOrUndefined(() => variants.reduce<RuleSet>(applyVariant, ruleSet));
    return varied ? changesBetween(ruleSet.definition, varied.definition) : variants.at(-1);
  }
  const { written, dropped } = fixtureDifferences(base.fixtures, fixtures);
  const droppedByBase = new Map(base.dropped.map((fixture) => [fixture.title, fixture]));
  const cases = written.map(({ fixture, replaced = droppedByBase.get(fixture.title) }): CaseJson => {
    const { title, source, record, variants, expect } = fixture;
    const keepsRecord = replaced && isSameJson([replaced.record, replaced.variants], [record, variants]);
    return keepsRecord ? { title, source, expect } : { title, source, variant: asOneVariant(variants), record, expect };
  });
  const dropFixtures = dropped.map(({ title }) => title);
  return { ...(dropFixtures.length > 0 && { dropFixtures }), ...(cases.length > 0 && { fixtures: cases }) };
}

/** An entry that has a new name, or none. */
export interface Renaming {
  section: Section;
  from: string;
  to: string | undefined;
}

/**
 * A field or a result that is gone is taken out of them, and one that is left with nothing to expect goes. A rule or a
 * warning that is gone stays in them, since that changes an answer, and they should fail.
 */
export function withRenaming(fixtures: Fixture[], { section, from, to }: Renaming): Fixture[] {
  const renamed = (name: unknown): unknown[] => (name === from ? [to].filter(Boolean) : [name]);
  const withKey = (json: Record<string, unknown>): Record<string, unknown> =>
    Object.fromEntries(Object.entries(json).flatMap(([key, value]) => renamed(key).map((name) => [name, value])));
  const inList = (expect: Fixture["expect"], key: string): Fixture["expect"] => {
    const list = expect[key];
    return Array.isArray(list) ? { ...expect, [key]: list.flatMap(renamed) } : expect;
  };
  function changesTo({ record, expect }: Fixture): Partial<Fixture> {
    if (section === "fields") return { record: withKey(record), expect: inList(expect, "errorFields") };
    if (section === "results") return { expect: withKey(expect) };
    if (to === undefined) return {};
    if (section === "warnings") return { expect: inList(expect, "warnings") };
    return section === "rules" && expect.rule === from ? { expect: { ...expect, rule: to } } : {};
  }
  return fixtures
    .map((fixture) => ({ ...fixture, ...changesTo(fixture) }))
    .filter(({ expect }) => Object.keys(expect).length > 0);
}

/**
 * The same fixtures in a form that a variant file can hold: each has a title of its own, and a sheet's row is a plain
 * case. `onLeftOut` is told of a row that no case can stand for, such as one with a cell that cannot be read.
 */
export async function asPlainCases(
  fixtures: Fixture[],
  ruleSet: RuleSet,
  onLeftOut: (fixture: Fixture) => void,
): Promise<Fixture[]> {
  const run = createFixtureRunner(ruleSet);
  async function fromRow(row: Fixture): Promise<Fixture | undefined> {
    const ran = await run(row);
    // A sheet may write an answer loosely, such as a blank for high date. Where it is right, the result has the strict form.
    const strictly = await run({ ...row, row: undefined });
    const loose = strictly.mismatches.filter(
      ({ field }) => field in row.expect && !ran.mismatches.some((each) => each.field === field),
    );
    const expect = { ...row.expect, ...Object.fromEntries(loose.map(({ field, actual }) => [field, actual])) };
    const isReadable = !row.row?.errors.length && !row.row?.expectationErrors.length && Object.keys(expect).length > 0;
    return isReadable ? { ...row, row: undefined, expect } : undefined;
  }
  const titles = new Set<string>();
  const cases: Fixture[] = [];
  for (const fixture of fixtures) {
    const plain = fixture.row ? await fromRow(fixture) : fixture;
    if (!plain) {
      onLeftOut(fixture);
      continue;
    }
    let { title } = plain;
    for (let count = 2; titles.has(title); count++) title = `${plain.title} (${count})`;
    titles.add(title);
    cases.push({ ...plain, title });
  }
  return cases;
}

/** The same fixture, expecting what the rules give now. Undefined when there is no outcome that could be written down. */
export function withOutcomeAccepted({ fixture, mismatches, decided }: FixtureRun): Fixture | undefined {
  if (!decided) return undefined;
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
  return { ...fixture, source: undefined, expect: startsAfresh ? fresh : expect };
}
