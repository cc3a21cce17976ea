import { canonicalJson } from "../ruleset/merge/hash";
import { memoByObject } from "../support/memoize";
import type { Fixture } from "./fixtures";

/** Two fixtures with one key test the same thing, under the same title. */
export const fixtureKey = memoByObject(({ title, record, variants, expect }: Fixture): string =>
  canonicalJson([title, record, variants, expect]),
);

export interface FixtureDifferences {
  /** Each that is new, or that replaces one of its title. */
  written: { fixture: Fixture; replaced: Fixture | undefined }[];
  dropped: Fixture[];
}

/** How two sets of fixtures differ, for the memo, the page and `--as-variant`. */
export function fixtureDifferences(before: Fixture[], after: Fixture[]): FixtureDifferences {
  const onlyIn = (some: Fixture[], others: Fixture[]): Fixture[] => {
    const keys = new Set(others.map(fixtureKey));
    return some.filter((fixture) => !keys.has(fixtureKey(fixture)));
  };
  const gone = onlyIn(before, after);
  const goneByTitle = new Map(gone.map((fixture) => [fixture.title, fixture]));
  const written = onlyIn(after, before).map((fixture) => ({ fixture, replaced: goneByTitle.get(fixture.title) }));
  const writtenTitles = new Set(written.map(({ fixture }) => fixture.title));
  return { written, dropped: gone.filter(({ title }) => !writtenTitles.has(title)) };
}
