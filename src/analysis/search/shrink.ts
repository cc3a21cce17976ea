/** Makes an example easy to read: few fields, round amounts, dates that are alike, and a year that the rules are about. */

import type { Day } from "../../calendar/days";
import { HIGH_DATE, monthsBetween, startOfMonth } from "../../calendar/days";
import type { Field, Value } from "../../ruleset/model";
import type { Decider } from "../../runner/decider";
import type { InputRecord } from "../../runner/record";
import type { Result } from "../../runner/types";
import { assertDefined } from "../../support/assert";
import type { DateRange } from "./generate";
import { relevantDateRange } from "./generate";
import type { Sample } from "./sample";
import { datesInSample, sampleToRecord, shiftSample } from "./sample";

const ROUNDS = 4;
const ROUND_AMOUNTS = [1000, 1500, 2000, 500];
/** Weekdays and leap years repeat after this many years. */
const CALENDAR_CYCLE_YEARS = 28;

/** A record with warnings is an odd one, and so a poor example. */
export const warningCount = (result: Result): number => (result.status === "error" ? 0 : result.warnings.length);

/** Values to try in place of one field's, the simplest first. */
function simplerValues(fields: readonly Field[], slot: number, sample: Sample): Value[] {
  const { kind, required, choices, least } = assertDefined(fields[slot]);
  const value = sample[slot] ?? null;
  const blank = required ? [] : [null];
  if (kind === "boolean") return [...blank, false];
  if (value === null) return [];
  if (kind === "count") return [...blank, Math.max(1, least)];
  if (kind === "text" || kind === "id") return [...blank, ...(choices?.codes ?? [])];
  if (kind === "money") {
    const rounded = [1000, 100, 1].map((unit) => unit * Math.round((value as number) / unit));
    return [...blank, ...ROUND_AMOUNTS, ...rounded];
  }
  const otherDays = sample.filter(
    (day, other) => other !== slot && day !== null && day !== HIGH_DATE && fields[other]?.kind === "date",
  );
  const nearbyFirsts = [0, 1, -1, -2].flatMap((months) => otherDays.map((day) => startOfMonth(day as Day, months)));
  return [...blank, ...(kind === "date" ? otherDays : []), ...nearbyFirsts];
}

/** Z3 is as happy with the year 2081 as with this one. These are the same sample, whole years nearer to the range. */
function shiftedTowards({ earliest, latest }: DateRange, fields: readonly Field[], sample: Sample): Sample[] {
  const lastDay = Math.max(...datesInSample(fields, sample));
  if (lastDay >= earliest && lastDay <= latest) return [];
  const yearsToRange = Math.floor(monthsBetween(lastDay, latest) / 12);
  // The example may need a leap year or a certain weekday, so the years around are tried too, the nearest first.
  const shifts = [yearsToRange];
  for (let distance = 1; distance < Math.min(CALENDAR_CYCLE_YEARS, Math.abs(yearsToRange)); distance++) {
    shifts.push(yearsToRange + distance, yearsToRange - distance);
  }
  const daysIntoMonth = lastDay - startOfMonth(lastDay);
  return shifts.map((years) => shiftSample(fields, sample, lastDay, startOfMonth(lastDay, 12 * years) + daysIntoMonth));
}

/** The simplest record that can be reached from `sample`, one change at a time, for which `stillShows` holds. */
export async function shrink(
  sample: Sample,
  decider: Decider,
  stillShows: (record: InputRecord) => Promise<boolean>,
  fields = decider.ruleSet.fields,
): Promise<InputRecord> {
  let best = sample;
  const { result: firstResult } = await decider.trace(sampleToRecord(fields, best));
  let warnings = warningCount(firstResult);

  /** Takes the candidate if it is valid, is no odder, and still shows the same thing. */
  async function accept(candidate: Sample, mostWarnings = warnings): Promise<boolean> {
    const record = sampleToRecord(fields, candidate);
    const { result, facts } = await decider.trace(record);
    const becomesError = result.status === "error" && firstResult.status !== "error";
    if (!facts || becomesError || warningCount(result) > mostWarnings || !(await stillShows(record))) return false;
    best = candidate;
    warnings = warningCount(result);
    return true;
  }

  async function acceptFirst(candidates: Sample[]): Promise<void> {
    for (const candidate of candidates) {
      if (await accept(candidate)) return;
    }
  }

  /** Changes every date that equals this field's. A report and its verification may only lose a warning by moving together. */
  function withEqualDatesSetTo(slot: number, value: Value): Sample {
    return best.map((each, other) => (fields[other]?.kind === "date" && each === best[slot] ? value : each));
  }

  async function simplifyField(slot: number): Promise<void> {
    let mostWarnings = warnings;
    for (const value of simplerValues(fields, slot, best)) {
      if (value === best[slot]) {
        // It is already this simple. A less simple value is worth trying only to get rid of a warning.
        if (warnings === 0) return;
        mostWarnings = warnings - 1;
        continue;
      }
      if (await accept(best.with(slot, value), mostWarnings)) return;
      const movesOthers = warnings > 0 && fields[slot]?.kind === "date";
      if (movesOthers && (await accept(withEqualDatesSetTo(slot, value), mostWarnings))) return;
    }
  }

  // One yes-or-no field can stand in for several others. So each is filled in first, and blanked again if not needed.
  for (const [slot, { kind }] of fields.entries()) {
    if (kind === "boolean" && best[slot] === null) await acceptFirst([best.with(slot, false), best.with(slot, true)]);
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const slot of [...fields.keys()].reverse()) await simplifyField(slot);
    await acceptFirst(shiftedTowards(relevantDateRange(decider.ruleSet), fields, best));
  }
  return sampleToRecord(fields, best);
}

/** Keeps, for each key, the first sample with the fewest warnings. An error is kept only if there is nothing else. */
export class BestExamples<Key> {
  readonly best = new Map<Key, { sample: Sample; warnings: number }>();

  offer(key: Key, sample: Sample, result: Result): void {
    const warnings = result.status === "error" ? Infinity : warningCount(result);
    const known = this.best.get(key);
    if (!known || warnings < known.warnings) this.best.set(key, { sample, warnings });
  }
}
