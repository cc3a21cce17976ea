/** Tests the fixtures: would they notice each slip? */
import { buildRuleSet } from "../ruleset/load";
import type { RuleSet } from "../ruleset/model";
import { createDecider, type Decider } from "../runner/decider";
import { type Entry, entryOf } from "../runner/entry";
import { NO_SETTINGS } from "../runner/settings";
import type { Result } from "../runner/types";
import { ApplyDateError } from "../support/errors";
import { createFixtureRunner, type Fixture, fixtureFrom } from "./fixtures";
import { changedFields } from "./moves";
import { entryFor, type Sample } from "./search/sample";
import { searchRecords } from "./search/search";
import { oddity, shrink } from "./search/shrink";
import { type Slip, slipsOf } from "./slips";

const RECORDS_TRIED = 30_000;

interface Survivor extends Omit<Slip, "definition"> {
  /** A case that would notice it. Absent when the search found no record that it changes. */
  fixture?: object;
}

interface MutationReport {
  slips: number;
  tried: number;
  survivors: Survivor[];
}

interface Known {
  sample: Sample;
  entry: Entry;
  result: Result;
}

/** The fixtures must all pass on `ruleSet`. */
export async function mutate(ruleSet: RuleSet, fixtures: Fixture[], records = RECORDS_TRIED): Promise<MutationReport> {
  const decider = createDecider(ruleSet);
  const known: Known[] = [];
  for await (const { sample, result } of searchRecords(decider, records))
    known.push({ sample, result, entry: entryFor(sample) });
  known.sort((a, b) => oddity(a.result) - oddity(b.result));

  const queue = [...fixtures];
  const report: MutationReport = { slips: 0, tried: known.length, survivors: [] };
  for (const { definition, ...slip } of slipsOf(ruleSet)) {
    const mutant = loadable(definition);
    if (!mutant) continue;
    report.slips++;
    if (await isNoticed(mutant, queue)) continue;
    report.survivors.push({ ...slip, fixture: await noticingFixture(decider, createDecider(mutant), known) });
  }
  return report;
}

/** A slip that the loader refuses needs no fixture. */
function loadable(definition: Slip["definition"]): RuleSet | undefined {
  try {
    return buildRuleSet(definition);
  } catch (error) {
    if (error instanceof ApplyDateError) return undefined;
    throw error;
  }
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

async function noticingFixture(decider: Decider, mutant: Decider, known: Known[]): Promise<object | undefined> {
  const changed = async (entry: Entry): Promise<string[]> =>
    changedFields(await decider.decide(entry, NO_SETTINGS), await mutant.decide(entry, NO_SETTINGS));
  for (const { sample, entry, result } of known) {
    if (changedFields(result, await mutant.decide(entry, NO_SETTINGS)).length === 0) continue;
    const record = await shrink(sample, decider, async (each) => (await changed(each)).length > 0);
    const small = entryOf(record, 1);
    return fixtureFrom("Say here what policy this pins", record, await decider.trace(small), await changed(small));
  }
  return undefined;
}
