import { fixtureDifferences } from "../../testing/fixture-differences";
import type { Fixture } from "../../testing/fixtures";

/** A sentence for each fixture that is added, replaced or dropped. */
export function describeFixtureChanges(before: Fixture[], after: Fixture[]): string[] {
  const { written, dropped } = fixtureDifferences(before, after);
  return [
    ...written.map(({ fixture, replaced }) => `Fixture "${fixture.title}" is ${replaced ? "replaced" : "new"}.`),
    ...dropped.map(({ title }) => `Fixture "${title}" is dropped.`),
  ];
}
