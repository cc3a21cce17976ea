/**
 * A seeded, bounded search over valid records. It keeps a few records for each rule and varies those, so that a rare
 * rule gets as much attention as a common one. It is a search, not a proof.
 */

import { holds } from "../../ruleset/evaluate";
import type { Condition, FactValues, Rule } from "../../ruleset/model";
import type { Decider } from "../../runner/decider";
import type { Trace } from "../../runner/decision";
import { createRecordGenerator } from "./generate";
import { seededRandom } from "./random";
import type { Sample } from "./sample";
import { sampleToRecord } from "./sample";
import { createVary } from "./vary";

const KEPT_PER_RULE = 40;
const CHANCE_TO_START_CHASE = 0.05;
const CHANCE_TO_FOCUS = 0.2;
const STEPS_PER_CHASE = 12;
const SEED = 207_497;

/** How often a caller should let the terminal or the page catch up. */
export const RECORDS_PER_PAUSE = 100;

export interface SearchResult extends Trace {
  sample: Sample;
  facts: FactValues;
}

/** Records that meet a condition in `focus` get a good share of the attention, however rare they are. */
export async function* searchRecords(
  { ruleSet, trace }: Decider,
  count: number,
  focus: Condition[] = [],
): AsyncGenerator<SearchResult> {
  const random = seededRandom(SEED);
  const { chance, pick, between } = random;
  const generator = createRecordGenerator(ruleSet, random);
  const vary = createVary(ruleSet, generator, random);
  /** Some records that each rule has decided. `pools` holds the same lists, to pick from. */
  const poolByRule = new Map<Rule | undefined, FactValues[]>();
  const pools: FactValues[][] = [];
  /** The same, for records that meet a condition in `focus`. */
  const focusPoolByRule = new Map<Rule | undefined, FactValues[]>();
  let unreached = ruleSet.rules;
  /** A chase is a few records in a row, each made from the last, that try to reach a rule that none has reached. */
  let chase: { rule: Rule; stepsLeft: number } | undefined;
  let last: SearchResult | undefined;

  function nextSample(): Sample {
    if (!chase?.stepsLeft || poolByRule.has(chase.rule)) {
      const starts = unreached.length > 0 && chance(CHANCE_TO_START_CHASE);
      chase = starts ? { rule: pick(unreached), stepsLeft: STEPS_PER_CHASE } : undefined;
    }
    if (!last) return generator.record();
    if (!chase && focus.length > 0 && chance(CHANCE_TO_FOCUS)) {
      return vary(pick(pick(pools)), { condition: pick(focus), wanted: true });
    }
    if (!chase) return chance(0.3) ? generator.record() : vary(pick(pick(pools)));
    chase.stepsLeft--;
    if (chance(0.2)) return vary(last.facts);
    // Once the chased rule fits, what is left is to get past the higher rule that took the record.
    const higherRule = holds(chase.rule.when, last.facts) ? last.rule : undefined;
    if (higherRule) return vary(last.facts, { condition: higherRule.when, wanted: false });
    return vary(last.facts, { condition: chase.rule.when, wanted: true });
  }

  function keep(byRule: typeof poolByRule, rule: Rule | undefined, facts: FactValues): void {
    const pool = byRule.get(rule) ?? [];
    if (pool.length === 0) {
      byRule.set(rule, pool);
      pools.push(pool);
      unreached = unreached.filter((each) => each !== rule);
    }
    // It is added at the end, or replaces one at random.
    pool[Math.min(pool.length, between(0, KEPT_PER_RULE - 1))] = facts;
  }

  // A sample can be an invalid record, which is not counted. The second limit ends a search that finds no valid one.
  for (let found = 0, tried = 0; found < count && tried < 2 * count; tried++) {
    const sample = nextSample();
    const traced = await trace(sampleToRecord(ruleSet.fields, sample));
    const { rule, facts } = traced;
    if (!facts) continue;
    keep(poolByRule, rule, facts);
    if (focus.some((condition) => holds(condition, facts))) keep(focusPoolByRule, rule, facts);
    found++;
    last = { ...traced, sample, facts };
    yield last;
  }
}
