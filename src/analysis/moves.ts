/** How two rule sets decide one record differently. */

import { monthsBetween, parseMonth } from "../calendar/days";
import type { Vocabulary } from "../ruleset/model";
import type { Decider } from "../runner/decider";
import { type Entry, entryOf, recordOf } from "../runner/entry";
import { errorFieldsOf, realDate } from "../runner/result";
import { NO_SETTINGS } from "../runner/settings";
import type { Result } from "../runner/types";
import { Tally } from "../support/tally";
import { counted } from "../support/text";
import { entryFor } from "./search/sample";
import { searchRecords } from "./search/search";
import { Examples, shrink } from "./search/shrink";

const RECORDS_PER_SIDE = 50_000;
/** What a household feels, and every account of a move leads with. */
export const HEADLINE_FIELDS = ["status", "applyDate", "applyReason", "applyReasonDescription", "errors"];

export interface Move {
  id: string | null;
  changed: string[];
  record: Record<string, unknown>;
  old: Result;
  new: Result;
}

export type Sides = [old: Decider, new: Decider];

/** `rule` and `ruleSet` aside: they say who decided, not what. */
export function changedFields(old: Result, now: Result): string[] {
  if (old.status === "error" || now.status === "error") {
    if (old.status !== now.status) return ["status"];
    return errorFieldsOf(old).join() === errorFieldsOf(now).join() ? [] : ["errors"];
  }
  const changed: string[] = [];
  for (const key in old) {
    const field = key as keyof typeof old;
    const same = field === "warnings" ? old.warnings.join() === now.warnings.join() : old[field] === now[field];
    if (!same && field !== "rule" && field !== "ruleSet") changed.push(field);
  }
  return changed;
}

export function fieldText(result: Result, field: string): string {
  return String(Object.entries(result).find(([name]) => name === field)?.[1] ?? "") || "blank";
}

export function moveOf(entry: Entry, old: Result, now: Result): Move | null {
  const changed = changedFields(old, now);
  return changed.length === 0 ? null : { id: old.id, changed, record: recordOf(entry), old, new: now };
}

async function compare(entry: Entry, [old, now]: Sides): Promise<Move | null> {
  return moveOf(entry, await old.decide(entry, NO_SETTINGS), await now.decide(entry, NO_SETTINGS));
}

/** A file is read once for both sides, so its reader must know the words of both. */
export function sharedVocabulary([old, now]: Sides): Vocabulary {
  const entries = Object.entries(now.ruleSet.vocabulary).map(([kind, choices]) => {
    const { bySpelling } = old.ruleSet.vocabulary[kind as keyof Vocabulary];
    // Each spelling stands for itself, and each side says what it means there.
    const spellings = [...bySpelling.keys(), ...choices.bySpelling.keys()];
    return [kind, { ...choices, bySpelling: new Map(spellings.map((spelling) => [spelling, spelling])) }];
  });
  return Object.fromEntries(entries);
}

const reasonOf = (result: Result): string =>
  result.status === "error" ? "error" : (result.applyReason ?? result.status);

export function programOf({ old, new: now, record }: Move): string {
  return now.status !== "error" ? now.program : old.status !== "error" ? old.program : String(record.program);
}

export const reasonsOf = (move: Move): string => `${reasonOf(move.old)} -> ${reasonOf(move.new)}`;

export function shiftOf(move: Move): string {
  const [from, to] = [move.old, move.new].map((result) =>
    result.status === "error" ? null : realDate(result.applyDate),
  );
  if (from === to) return "same Apply Date";
  if (!from || !to) return from ? "loses its Apply Date" : "gains an Apply Date";
  const months = Math.abs(monthsBetween(parseMonth(from) ?? 0, parseMonth(to) ?? 0));
  const way = to < from ? "earlier" : "later";
  return months === 0 ? `${way} in the same month` : `${counted(months, "month")} ${way}`;
}

export class MoveCounts {
  moved = 0;
  private readonly tallies = { byProgram: new Tally(), byApplyReason: new Tally(), byMonths: new Tally() };

  add(move: Move): void {
    this.moved++;
    this.tallies.byProgram.add(programOf(move));
    this.tallies.byApplyReason.add(reasonsOf(move));
    this.tallies.byMonths.add(shiftOf(move));
  }

  toObject(): { moved: number } & Record<keyof MoveCounts["tallies"], Record<string, number>> {
    const { byProgram, byApplyReason, byMonths } = this.tallies;
    return {
      moved: this.moved,
      byProgram: byProgram.toObject(),
      byApplyReason: byApplyReason.toObject(),
      byMonths: byMonths.toObject(),
    };
  }
}

const weightOf = ({ changed }: Move): number => changed.filter((field) => HEADLINE_FIELDS.includes(field)).length;

function kindOf(move: Move): string {
  const shift = shiftOf(move).replace(/^[\d,]+ months? /, "");
  const what =
    weightOf(move) > 0
      ? [reasonsOf(move), move.old.status, move.new.status, shift]
      : [move.new.status, move.changed[0]];
  return [programOf(move), ...what].join(" | ");
}

/** One small example of each kind of move. Both sides are searched, since each has boundaries of its own. */
export async function searchMoves(sides: Sides): Promise<{ tried: number; moves: Move[] }> {
  const examples = sides.map(() => new Examples<string>());
  let tried = 0;
  for (const [side, decider] of sides.entries()) {
    for await (const { sample, result } of searchRecords(decider, RECORDS_PER_SIDE)) {
      tried++;
      const move = await compare(entryFor(sample), sides);
      if (move) examples[side]?.offer(kindOf(move), sample, result);
    }
  }
  const smallest = new Map<string, Move>();
  for (const [side, decider] of sides.entries()) {
    for (const [kind, { sample }] of examples[side]?.best ?? []) {
      if (smallest.has(kind)) continue;
      const record = await shrink(sample, decider, async (entry) => {
        const move = await compare(entry, sides);
        return move !== null && kindOf(move) === kind;
      });
      const move = await compare(entryOf(record, 1), sides);
      if (move) smallest.set(kind, move);
    }
  }
  const moves = [...smallest.values()].sort((a, b) => weightOf(b) - weightOf(a));
  return { tried, moves: moves.map((move, index) => ({ ...move, id: `example-${index + 1}` })) };
}
