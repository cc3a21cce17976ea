import { fixtureDifferences } from "../../testing/fixture-differences";
import type { Draft } from "./use-draft";

/** A sentence for each fixture that the draft adds, replaces or drops. */
export function describeFixtureChanges({ baseFixtures, fixtures }: Draft): string[] {
  const { written, dropped } = fixtureDifferences(baseFixtures, fixtures);
  return [
    ...written.map(({ fixture, replaced }) => `Fixture "${fixture.title}" is ${replaced ? "replaced" : "new"}.`),
    ...dropped.map(({ title }) => `Fixture "${title}" is dropped.`),
  ];
}
