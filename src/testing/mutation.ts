/** Tests the fixtures: would they notice each slip? */

import { plainMove } from "../analysis/diff/move-search";
import { changedFields, createMoveFinder, type Sides } from "../analysis/diff/moves";
import type { Effort, Prover } from "../analysis/prover/types";
import { type Found, searchRecords } from "../analysis/search/search";
import { oddity, shrink } from "../analysis/search/shrink";
import { buildRuleSet } from "../ruleset/load";
import type { RuleSet } from "../ruleset/model";
import { createDecider } from "../runner/decider";
import { type Entry, recordOf } from "../runner/record";
import { unlessFaulty } from "../support/errors";
import type { Covers } from "./coverage";
import { createFixtureRunner, type Fixture, fixtureFrom } from "./fixtures";
import { type Slip, slipsOf } from "./mutants";

interface Survivor extends Omit<Slip, "definition"> {
  /** A case that would notice it. Absent when no record was found that it changes. */
  fixture?: object;
  /** It is proved to change no record. */
  isHarmless?: boolean;
}

interface MutationReport {
  slips: number;
  tried: number;
  survivors: Survivor[];
}

interface MutationOptions extends Effort {
  records?: number;
  covers?: Covers | undefined;
}

type Known = Pick<Found, "sample" | "entry" | "result">;

/** The fixtures must all pass on `ruleSet`. */
export async function mutate(
  ruleSet: RuleSet,
  fixtures: Fixture[],
  options: MutationOptions = {},
): Promise<MutationReport> {
  const { records = 30_000, covers, prover, pause } = options;
  const decider = createDecider(ruleSet);
  const known: Known[] = [];
  for await (const { sample, entry, result } of searchRecords(decider, records)) known.push({ sample, entry, result });
  known.sort((a, b) => oddity(a.result) - oddity(b.result));

  const queue = [...fixtures];
  const report: MutationReport = { slips: 0, tried: known.length, survivors: [] };
  for (const { definition, ...slip } of slipsOf(ruleSet, covers)) {
    // A slip that the loader refuses needs no fixture.
    const mutant = unlessFaulty(() => buildRuleSet(definition));
    if (!mutant) continue;
    report.slips++;
    await pause?.(`Trying slip ${report.slips}`);
    if (await isNoticed(mutant, queue)) continue;
    report.survivors.push({ ...slip, ...(await effectOf([decider, createDecider(mutant)], known, prover)) });
  }
  return report;
}

async function isNoticed(mutant: RuleSet, queue: Fixture[]): Promise<boolean> {
  const run = createFixtureRunner(mutant);
  for (const [index, fixture] of queue.entries()) {
    if ((await run(fixture)).mismatches.length === 0) continue;
    // The next slip is close by, so the same fixture is likely to notice it.
    queue.unshift(...queue.splice(index, 1));
    return true;
  }
  return false;
}

async function effectOf(sides: Sides, known: Known[], prover: Prover | undefined): Promise<Partial<Survivor>> {
  const [decider, mutant] = sides;
  const moveOf = createMoveFinder(sides);
  const isMove = async (entry: Entry): Promise<boolean> => (await moveOf(entry)) !== null;
  const pinning = async (entry: Entry): Promise<Partial<Survivor>> => ({
    fixture: fixtureFrom(
      "Say here what policy this pins",
      recordOf(entry),
      await decider.trace(entry),
      (await moveOf(entry))?.changed,
    ),
  });
  for (const { sample, entry, result } of known) {
    if (changedFields(result, mutant.resultOf(await mutant.decide(entry))).length > 0)
      return pinning(await shrink(sample, decider, isMove));
  }
  const answer = await prover?.proveNoMove(sides, isMove);
  return answer?.verdict === "broken"
    ? pinning(await plainMove(answer, sides, isMove))
    : { isHarmless: answer?.verdict === "proved" };
}
