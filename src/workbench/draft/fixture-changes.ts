import { fixtureKey } from "../../testing/variant-fixtures";
import type { Draft } from "./use-draft";

/** A sentence for each fixture that the draft adds, replaces or drops. */
export function describeFixtureChanges({ baseFixtures, fixtures }: Draft): string[] {
  const before = new Map(baseFixtures.map((fixture) => [fixture.title, fixtureKey(fixture)]));
  const titles = new Set(fixtures.map(({ title }) => title));
  return [
    ...fixtures
      .filter((fixture) => before.get(fixture.title) !== fixtureKey(fixture))
      .map(({ title }) => `Fixture "${title}" is ${before.has(title) ? "replaced" : "new"}.`),
    ...[...before.keys()].filter((title) => !titles.has(title)).map((title) => `Fixture "${title}" is dropped.`),
  ];
}
