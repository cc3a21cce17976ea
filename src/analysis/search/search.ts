/**
 * A seeded, bounded search over valid records. It keeps a few records for each rule and varies those, so a rare
 * rule gets as much attention as a common one. It is a search, not a proof.
 */
import { holds } from "../../explain/criteria";
import type { FactValues, Rule } from "../../ruleset/model";
import type { Decider, Trace } from "../../runner/decider";
import { createRecordGenerator } from "./generate";
import { seededRandom } from "./random";
import { type Sample, sampleToRecord } from "./sample";
import { createVary } from "./vary";

const KEPT_PER_RULE = 40;
const CHASE = { chance: 0.05, steps: 12 };
const SEED = 207_497;

export interface SearchResult extends Trace {
  sample: Sample;
  facts: FactValues;
}

export async function* searchRecords({ ruleSet, trace }: Decider, count: number): AsyncGenerator<SearchResult> {
  const random = seededRandom(SEED);
  const { chance, pick, between } = random;
  const draw = createRecordGenerator(ruleSet, random);
  const vary = createVary(ruleSet, draw, random);
  const byRule = new Map<Rule | undefined, FactValues[]>();
  const pools: FactValues[][] = [];
  let unreached = ruleSet.rules;
  /** A rule not yet reached is chased for a few records in a row, each made from the last. */
  let chase: { rule: Rule; steps: number } | undefined;
  let last: SearchResult | undefined;

  function next(): Sample {
    if (!chase?.steps || byRule.has(chase.rule)) {
      chase = unreached.length > 0 && chance(CHASE.chance) ? { rule: pick(unreached), steps: CHASE.steps } : undefined;
    }
    if (!chase || !last) return !last || chance(0.3) ? draw.record() : vary(pick(pick(pools)));
    chase.steps--;
    if (chance(0.2)) return vary(last.facts);
    // Once it fits, what is left is to get past the rule that took the record.
    const taker = holds(chase.rule.when, last.facts) ? last.rule : undefined;
    return vary(last.facts, { condition: (taker ?? chase.rule).when, wanted: !taker });
  }

  // A move can give an invalid record, which is not counted. The second limit ends a search that finds no valid one.
  for (let found = 0, drawn = 0; found < count && drawn < 2 * count; drawn++) {
    const sample = next();
    const traced = await trace(sampleToRecord(ruleSet.fields, sample));
    const { facts, rule } = traced;
    if (!facts) continue;
    const kept = byRule.get(rule) ?? [];
    if (kept.length === 0) {
      byRule.set(rule, kept);
      pools.push(kept);
      unreached = unreached.filter((each) => each !== rule);
    }
    kept[Math.min(kept.length, between(0, KEPT_PER_RULE - 1))] = facts;
    found++;
    last = { ...traced, sample, facts };
    yield last;
  }
}
