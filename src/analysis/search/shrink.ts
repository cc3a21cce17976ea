import { type Day, startOfMonth } from "../../calendar/days";
import { isDated, RECORD_FIELDS } from "../../ruleset/fields";
import type { Value } from "../../ruleset/model";
import type { Decider } from "../../runner/decider";
import { type Entry, recordOf } from "../../runner/entry";
import type { Result } from "../../runner/types";
import { entryFor, type Sample } from "./sample";

const ROUNDS = 4;
const ROUND_AMOUNTS = [1000, 1500, 2000, 500];

/** A record with warnings is an odd one, and a poor example. */
export const oddity = (result: Result): number => (result.status === "error" ? 0 : result.warnings.length);

/** Plainer values for one field, the plainest first. */
function plainer(slot: number, sample: Sample, { ruleSet }: Decider): Value[] {
  const { kind, required } = RECORD_FIELDS[slot] ?? {};
  const value = sample[slot] ?? null;
  const blank = required ? [] : [null];
  if (kind === "boolean") return [null, false];
  if (value === null) return [];
  if (kind === "money") return [...blank, ...ROUND_AMOUNTS, Math.round(value as number)];
  if (!isDated(slot)) return [...blank, ...(ruleSet.facts[slot]?.type.choices?.codes ?? [1])];
  const others = sample.filter(
    (other, at) => at !== slot && other !== null && RECORD_FIELDS[at]?.kind === "date",
  ) as Day[];
  const months = [0, 1, -1, -2].flatMap((plus) => others.map((day) => startOfMonth(day, plus)));
  return [...blank, ...(kind === "date" ? others : []), ...months];
}

/** The plainest record that we can reach from `sample` for which `stillShows` holds. */
export async function shrink(
  sample: Sample,
  decider: Decider,
  stillShows: (entry: Entry) => Promise<boolean>,
): Promise<Record<string, unknown>> {
  let best = sample;
  let odd = oddity((await decider.trace(entryFor(best))).result);
  async function tryOut(candidate: Sample): Promise<boolean> {
    const entry = entryFor(candidate);
    const { result, facts } = await decider.trace(entry);
    if (!facts || oddity(result) > odd || !(await stillShows(entry))) return false;
    [best, odd] = [candidate, oddity(result)];
    return true;
  }
  // One flag can stand in for several fields, so flags are set first and taken away again where they are not needed.
  for (const [slot, { kind }] of RECORD_FIELDS.entries()) {
    if (kind === "boolean" && best[slot] === null && !(await tryOut(best.with(slot, false))))
      await tryOut(best.with(slot, true));
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const slot of [...RECORD_FIELDS.keys()].reverse()) {
      for (const value of plainer(slot, best, decider)) {
        if (value === best[slot] || (await tryOut(best.with(slot, value)))) break;
      }
    }
  }
  return recordOf(entryFor(best));
}

/** Keeps, for each key, the least odd sample offered. */
export class Examples<K> {
  readonly best = new Map<K, { sample: Sample; odd: number }>();

  offer(key: K, sample: Sample, result: Result): void {
    const odd = oddity(result);
    if (odd < (this.best.get(key)?.odd ?? Number.POSITIVE_INFINITY)) this.best.set(key, { sample, odd });
  }
}
