import { fixtureKey } from "../../testing/fixture-differences";
import type { FixtureRun } from "../../testing/fixtures";
import { hasFailed, runFixtures } from "../../testing/fixtures";
import { useAsync } from "../use-async";
import type { Draft } from "./use-draft";

const AFTER_FIRST_DRAW_MS = 100;

export interface FixtureRuns {
  runs: FixtureRun[];
  /** As `test` counts them for the download. */
  failing: FixtureRun[];
  /** How many of those failed without the draft too. */
  failedBefore: number;
  /** False while the runs are still those of an earlier version of the draft. */
  current: boolean;
}

export function useFixtureRuns({ base, baseFixtures, ruleSet, fixtures }: Draft): FixtureRuns {
  const { value = { runs: [], failing: [], failedBefore: 0 }, current } = useAsync(
    async (pause) => {
      const runs = await runFixtures(ruleSet, fixtures, pause);
      const failing = runs.filter(hasFailed);
      const baseKeys = new Set(baseFixtures.map(fixtureKey));
      const inBase = failing.map(({ fixture }) => fixture).filter((fixture) => baseKeys.has(fixtureKey(fixture)));
      return { runs, failing, failedBefore: (await runFixtures(base, inBase, pause)).filter(hasFailed).length };
    },
    [ruleSet, fixtures],
    AFTER_FIRST_DRAW_MS,
  );
  return { ...value, current };
}
