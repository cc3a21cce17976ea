/**
 * A seeded, bounded search over valid records. It keeps a few records for each rule and varies those, so a rare
 * rule gets as much attention as a common one. It is a search, not a proof.
 */
import type { Facts, Rule } from "../../ruleset/model";
import type { Decider, Trace } from "../../runner/decider";
import { createDraw } from "./draw";
import { seededRandom } from "./random";
import { entryFor, type Sample } from "./sample";
import { createVary } from "./vary";

const KEPT_PER_RULE = 40;
const SEED = 207_497;

export interface Found extends Trace {
  sample: Sample;
  facts: Facts;
}

export async function* searchRecords({ ruleSet, trace }: Decider, count: number): AsyncGenerator<Found> {
  const random = seededRandom(SEED);
  const draw = createDraw(ruleSet, random);
  const vary = createVary(ruleSet, draw, random);
  const byRule = new Map<Rule | undefined, Facts[]>();

  // A move can give an invalid record, which is not counted. The second limit ends a search that finds no valid one.
  for (let found = 0, drawn = 0; found < count && drawn < 2 * count; drawn++) {
    const fresh = byRule.size === 0 || random.chance(0.3);
    const sample = fresh ? draw.record() : vary(random.pick(random.pick([...byRule.values()])));
    const { result, facts, rule } = await trace(entryFor(sample));
    if (!facts) continue;
    const kept = byRule.get(rule) ?? [];
    kept[Math.min(kept.length, random.between(0, KEPT_PER_RULE - 1))] = facts;
    byRule.set(rule, kept);
    found++;
    yield { sample, result, facts, rule };
  }
}
