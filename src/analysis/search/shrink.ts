import { type Day, monthsBetween, startOfMonth } from "../../calendar/days";
import { type Field, isDated, type Value } from "../../ruleset/model";
import type { Decider } from "../../runner/decider";
import type { InputRecord } from "../../runner/record";
import type { Result } from "../../runner/types";
import { relevantDateRange } from "./generate";
import { datesInSample, type Sample, sampleToRecord, shiftSample } from "./sample";

const ROUNDS = 4;
const ROUND_AMOUNTS = [1000, 1500, 2000, 500];
/** Weekdays and leap years come round again after this many. */
const CYCLE_YEARS = 28;

/** A record with warnings is an odd one, and a poor example. */
export const warningCount = (result: Result): number => (result.status === "error" ? 0 : result.warnings.length);

/** Plainer values for one field, the plainest first. */
function plainer(fields: readonly Field[], slot: number, sample: Sample): Value[] {
  const field = fields[slot] as Field;
  const { kind, required, choices, least } = field;
  const value = sample[slot] ?? null;
  const blank = required ? [] : [null];
  if (kind === "boolean") return [...blank, false];
  if (value === null) return [];
  if (kind === "money")
    return [...blank, ...ROUND_AMOUNTS, ...[1000, 100, 1].map((unit) => unit * Math.round((value as number) / unit))];
  if (!isDated(field)) return [...blank, ...(choices?.codes ?? (kind === "count" ? [Math.max(1, least)] : []))];
  const others = sample.filter((other, at) => at !== slot && other !== null && fields[at]?.kind === "date") as Day[];
  const months = [0, 1, -1, -2].flatMap((plus) => others.map((day) => startOfMonth(day, plus)));
  return [...blank, ...(kind === "date" ? others : []), ...months];
}

/** A solver is as happy with the year 2081 as with this one. These are the same story by whole years nearer home. */
function nearerHome(fields: readonly Field[], sample: Sample, [earliest, latest]: [Day, Day]): Sample[] {
  const from = Math.max(...datesInSample(fields, sample));
  if (from >= earliest && from <= latest) return [];
  const years = Math.floor(monthsBetween(from, latest) / 12);
  const tries = Array.from(
    { length: 2 * CYCLE_YEARS },
    (_, index) => years + (index % 2 === 0 ? -index / 2 : (index + 1) / 2),
  );
  return tries
    .filter((by) => Math.abs(by - years) < Math.abs(years))
    .map((by) => shiftSample(fields, sample, from, startOfMonth(from, 12 * by) + from - startOfMonth(from)));
}

/** The plainest record that we can reach from `sample` for which `stillShows` holds. */
export async function shrink(
  sample: Sample,
  decider: Decider,
  stillShows: (record: InputRecord) => Promise<boolean>,
  fields = decider.ruleSet.fields,
): Promise<InputRecord> {
  let best = sample;
  let odd = warningCount((await decider.trace(sampleToRecord(fields, best))).result);
  async function tryOut(candidate: Sample): Promise<boolean> {
    const record = sampleToRecord(fields, candidate);
    const { result, facts } = await decider.trace(record);
    if (!facts || warningCount(result) > odd || !(await stillShows(record))) return false;
    [best, odd] = [candidate, warningCount(result)];
    return true;
  }
  // One flag can stand in for several fields, so flags are set first and taken away again where they are not needed.
  for (const [slot, { kind }] of fields.entries()) {
    if (kind === "boolean" && best[slot] === null && !(await tryOut(best.with(slot, false))))
      await tryOut(best.with(slot, true));
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const slot of [...fields.keys()].reverse()) {
      for (const value of plainer(fields, slot, best)) {
        if (value === best[slot] ? odd === 0 : await tryOut(best.with(slot, value))) break;
        // Dates that are alike may only move together, as a report and its verification must to clear a warning.
        const isAlike = (at: number): boolean => fields[at]?.kind === "date" && best[at] === best[slot];
        if (
          odd > 0 &&
          value !== best[slot] &&
          isAlike(slot) &&
          (await tryOut(best.map((each, at) => (isAlike(at) ? value : each))))
        )
          break;
      }
    }
    for (const moved of nearerHome(fields, best, relevantDateRange(decider.ruleSet))) if (await tryOut(moved)) break;
  }
  return sampleToRecord(fields, best);
}

/** Keeps, for each key, the least odd sample offered. */
export class BestExamples<K> {
  readonly best = new Map<K, { sample: Sample; odd: number }>();

  offer(key: K, sample: Sample, result: Result): void {
    const odd = warningCount(result);
    if (odd < (this.best.get(key)?.odd ?? Number.POSITIVE_INFINITY)) this.best.set(key, { sample, odd });
  }
}
