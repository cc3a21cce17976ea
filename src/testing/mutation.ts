/** Tests the fixtures: would they notice each slip? */

import { shrinkMove } from "../analysis/diff/move-search";
import { changedFields, createMoveFinder, type Sides } from "../analysis/diff/moves";
import type { AnalysisOptions, Prover } from "../analysis/prover/types";
import { type SearchResult, searchRecords } from "../analysis/search/search";
import { shrink, warningCount } from "../analysis/search/shrink";
import { buildRuleSet } from "../ruleset/load";
import type { RuleSet } from "../ruleset/model";
import { createDecider } from "../runner/decider";
import { type InputRecord, recordToObject } from "../runner/record";
import { tryOrUndefined } from "../support/errors";
import type { CoverageFilter } from "./coverage";
import { createFixtureRunner, type Fixture, fixtureFromTrace } from "./fixtures";
import { type Mutant, mutantsOf } from "./mutants";

interface Survivor extends Omit<Mutant, "definition"> {
  /** A case that would notice it. Absent when no record was found that it changes. */
  fixture?: object;
  /** It is proved to change no record. */
  isHarmless?: boolean;
}

interface MutationReport {
  mutants: number;
  tried: number;
  survivors: Survivor[];
}

interface MutationOptions extends AnalysisOptions {
  records?: number;
  covers?: CoverageFilter | undefined;
}

type Known = Pick<SearchResult, "sample" | "record" | "result">;

/** The fixtures must all pass on `ruleSet`. */
export async function mutate(
  ruleSet: RuleSet,
  fixtures: Fixture[],
  options: MutationOptions = {},
): Promise<MutationReport> {
  const { records = 30_000, covers, prover, pause } = options;
  const decider = createDecider(ruleSet);
  const known: Known[] = [];
  for await (const { sample, record, result } of searchRecords(decider, records))
    known.push({ sample, record, result });
  known.sort((a, b) => warningCount(a.result) - warningCount(b.result));

  const queue = [...fixtures];
  const report: MutationReport = { mutants: 0, tried: known.length, survivors: [] };
  for (const { definition, ...slip } of mutantsOf(ruleSet, covers)) {
    // A slip that the loader refuses needs no fixture.
    const mutant = tryOrUndefined(() => buildRuleSet(definition));
    if (!mutant) continue;
    report.mutants++;
    await pause?.(`Trying slip ${report.mutants}`);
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
  const isMove = async (record: InputRecord): Promise<boolean> => (await moveOf(record)) !== null;
  const pinning = async (record: InputRecord): Promise<Partial<Survivor>> => ({
    fixture: fixtureFromTrace(
      "Say here what policy this pins",
      recordToObject(record),
      await decider.trace(record),
      (await moveOf(record))?.changed,
    ),
  });
  for (const { sample, record, result } of known) {
    if (changedFields(result, mutant.resultOf(await mutant.decide(record))).length > 0)
      return pinning(await shrink(sample, decider, isMove));
  }
  const answer = await prover?.proveNoMove(sides, isMove);
  return answer?.verdict === "broken"
    ? pinning(await shrinkMove(answer, sides, isMove))
    : { isHarmless: answer?.verdict === "proved" };
}
