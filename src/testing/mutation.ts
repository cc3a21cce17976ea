/** Tests the fixtures themselves: would they notice each mutant of the rules? */

import { shrinkMove } from "../analysis/diff/move-proof";
import type { Sides } from "../analysis/diff/moves";
import { changedFields, createMoveFinder } from "../analysis/diff/moves";
import type { AnalysisOptions, Prover } from "../analysis/prover/types";
import type { SearchResult } from "../analysis/search/search";
import { searchRecords } from "../analysis/search/search";
import { shrink, warningCount } from "../analysis/search/shrink";
import { buildRuleSet } from "../ruleset/load";
import type { RuleSet } from "../ruleset/model";
import { createDecider } from "../runner/decider";
import type { InputRecord } from "../runner/record";
import { recordToObject } from "../runner/record";
import { tryOrUndefined } from "../support/errors";
import type { CoverageFilter } from "./coverage";
import type { Fixture } from "./fixtures";
import { createFixtureRunner, fixtureFromTrace, hasFailed } from "./fixtures";
import type { Mutant } from "./mutants";
import { mutantsOf } from "./mutants";

/** A mutant that every fixture passes on. */
interface Survivor extends Omit<Mutant, "definition"> {
  /** A fixture that would notice it. Absent when no record was found whose result it changes. */
  fixture?: object;
  /** It is proved to change no record's result. */
  isHarmless?: boolean;
}

interface MutationReport {
  mutants: number;
  /** How many records the search had with which to tell a survivor from the true rules. */
  tried: number;
  survivors: Survivor[];
}

interface MutationOptions extends AnalysisOptions {
  records?: number;
  covers?: CoverageFilter | undefined;
}

/** A record, with the result that the true rules give it. */
type Probe = Pick<SearchResult, "sample" | "record" | "result">;

/** The fixtures must all pass on `ruleSet`. */
export async function mutate(
  ruleSet: RuleSet,
  fixtures: Fixture[],
  options: MutationOptions = {},
): Promise<MutationReport> {
  const { records = 30_000, covers, prover, pause } = options;
  const decider = createDecider(ruleSet);
  const probes: Probe[] = [];
  for await (const { sample, record, result } of searchRecords(decider, records))
    probes.push({ sample, record, result });
  // A record with no warnings makes the best fixture, so those are tried first.
  probes.sort((a, b) => warningCount(a.result) - warningCount(b.result));

  const queue = [...fixtures];
  const report: MutationReport = { mutants: 0, tried: probes.length, survivors: [] };
  for (const { definition, ...about } of mutantsOf(ruleSet, covers)) {
    // A mutant that the loader refuses needs no fixture.
    const mutant = tryOrUndefined(() => buildRuleSet(definition));
    if (!mutant) continue;
    report.mutants++;
    await pause?.(`Trying slip ${report.mutants}`);
    if (await isNoticed(mutant, queue)) continue;
    report.survivors.push({ ...about, ...(await findEffect([decider, createDecider(mutant)], probes, prover)) });
  }
  return report;
}

async function isNoticed(mutant: RuleSet, queue: Fixture[]): Promise<boolean> {
  const run = createFixtureRunner(mutant);
  for (const [index, fixture] of queue.entries()) {
    if (!hasFailed(await run(fixture))) continue;
    // The next mutant is in the same part of the rules, so this fixture goes to the front of the queue.
    queue.unshift(...queue.splice(index, 1));
    return true;
  }
  return false;
}

/** Looks for a record whose result the mutant changes: first among the probes, and then with the prover. */
async function findEffect(sides: Sides, probes: Probe[], prover: Prover | undefined): Promise<Partial<Survivor>> {
  const [original, mutant] = sides;
  const findMove = createMoveFinder(sides);
  const isMove = async (record: InputRecord): Promise<boolean> => (await findMove(record)) !== null;
  async function fixtureFor(record: InputRecord): Promise<object> {
    const trace = await original.trace(record);
    const move = await findMove(record);
    return fixtureFromTrace("Say here what policy this pins", recordToObject(record), trace, move?.changed);
  }

  for (const { sample, record, result } of probes) {
    const isChanged = changedFields(result, mutant.resultOf(await mutant.decide(record))).length > 0;
    if (isChanged) return { fixture: await fixtureFor(await shrink(sample, original, isMove)) };
  }
  const proof = await prover?.proveNoMove(sides, isMove);
  if (proof?.verdict === "broken") return { fixture: await fixtureFor(await shrinkMove(proof, sides, isMove)) };
  return { isHarmless: proof?.verdict === "proved" };
}
