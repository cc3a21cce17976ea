import type { FixtureRun } from "../../testing/fixtures";
import { hasFailed, runFixtures } from "../../testing/fixtures";
import { useAsync } from "../use-async";
import type { Draft } from "./use-draft";

const AFTER_FIRST_DRAW_MS = 100;

export interface FixtureRuns {
  runs: FixtureRun[];
  /** Those that fail with the draft, and did not fail without it. */
  broken: FixtureRun[];
  /** False while the runs are still those of an earlier version of the draft. */
  current: boolean;
}

export function useFixtureRuns({ set, base, ruleSet, fixtures }: Draft): FixtureRuns {
  const { value = { runs: [], broken: [] }, current } = useAsync(
    async (pause) => {
      const runs = await runFixtures(ruleSet, fixtures, pause);
      const failed = runs.filter(hasFailed);
      const inBase = failed.map(({ fixture }) => fixture).filter((fixture) => set.fixtures.includes(fixture));
      const failedBefore = (await runFixtures(base, inBase, pause)).filter(hasFailed).map(({ fixture }) => fixture);
      return { runs, broken: failed.filter(({ fixture }) => !failedBefore.includes(fixture)) };
    },
    [ruleSet, fixtures],
    AFTER_FIRST_DRAW_MS,
  );
  return { ...value, current };
}
