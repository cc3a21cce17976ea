/** How two rule sets decide one record differently. */

import { monthsBetween, parseMonth } from "../../calendar/days";
import { mergeFields } from "../../ruleset/merge-fields";
import { type Field, factNamed, type ResultField, type RuleSet } from "../../ruleset/model";
import type { Decider } from "../../runner/decider";
import type { Decision } from "../../runner/decision";
import { type InputRecord, recordToObject } from "../../runner/record";
import { blankHighDate, errorFieldsOf, readResultField } from "../../runner/result";
import type { Settings } from "../../runner/settings";
import type { Result } from "../../runner/types";
import { Tally } from "../../support/tally";
import { pluralize } from "../../support/text";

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

/** They say who decided, not what. */
const isCompared = (name: string): boolean => name !== "rule" && name !== "ruleSet";

/** The result fields that both sides have. */
export function comparedFields(old: RuleSet, now: RuleSet): [ResultField, ResultField][] {
  return old.results.flatMap((a) =>
    now.results
      .filter(({ name }) => name === a.name && isCompared(name))
      .map((b): [ResultField, ResultField] => [a, b]),
  );
}

/**
 * The fields of every record that could reach both sides. An Apply Reason in a record is one that the old rules wrote,
 * so one that only the new rules have is left out: it would make every program seem to move.
 */
export function possibleFields(old: RuleSet, now: RuleSet): Field[] {
  return mergeFields(old.fields, now.fields).map((field) =>
    old.definition.fields.get(field.name)?.values === "applyReasons"
      ? { ...field, choices: factNamed(old, field.name).type.choices }
      : field,
  );
}

export function changedFields(old: Result, now: Result): string[] {
  if (old.status === "error" || now.status === "error") {
    if (old.status !== now.status) return ["status"];
    return errorFieldsOf(old).join() === errorFieldsOf(now).join() ? [] : ["errors"];
  }
  const changed: string[] = [];
  for (const key in old) {
    const [a, b] = [old[key as keyof typeof old], now[key as keyof typeof old]];
    const isSame = a === b || b === undefined || (Array.isArray(a) && String(a) === String(b));
    if (!isSame && isCompared(key)) changed.push(key);
  }
  return changed;
}

export const fieldText = (result: Result, field: string): string =>
  String(readResultField(result, field) ?? "") || "blank";

/** Gives a record's move, or null if both sides give it the same result. */
export type MoveFinder = (record: InputRecord) => Promise<Move | null>;

/** `onDecided` is given each record's two decisions, whether or not it moves. */
export function createMoveFinder(
  [old, now]: Sides,
  settings?: Settings,
  onDecided?: (old: Decision, now: Decision) => void,
): MoveFinder {
  return async (record) => {
    const oldDecision = await old.decide(record, settings);
    const newDecision = await now.decide(record, settings);
    onDecided?.(oldDecision, newDecision);
    const oldResult = old.resultOf(oldDecision);
    const newResult = now.resultOf(newDecision);
    const changed = changedFields(oldResult, newResult);
    if (changed.length === 0) return null;
    return { id: oldResult.id, changed, record: recordToObject(record), old: oldResult, new: newResult };
  };
}

const reasonOf = (result: Result): string =>
  result.status === "error" ? "error" : (result.applyReason ?? result.status);

export function programOf({ old, new: now, record }: Move): string {
  return now.status !== "error" ? now.program : old.status !== "error" ? old.program : String(record.program);
}

export const describeReasons = (move: Move): string => `${reasonOf(move.old)} -> ${reasonOf(move.new)}`;

export function describeShiftBetween(from: string, to: string): string {
  const months = Math.abs(monthsBetween(parseMonth(from) ?? 0, parseMonth(to) ?? 0));
  const way = to < from ? "earlier" : "later";
  return months === 0 ? `${way} in the same month` : `${pluralize(months, "month")} ${way}`;
}

export function describeShift(move: Move): string {
  const [from, to] = [move.old, move.new].map((result) =>
    result.status === "error" ? null : blankHighDate(result.applyDate),
  );
  if (from === to) return "same Apply Date";
  if (!from || !to) return from ? "loses its Apply Date" : "gains an Apply Date";
  return describeShiftBetween(from, to);
}

export class MoveCounts {
  moved = 0;
  private readonly tallies = { byProgram: new Tally(), byApplyReason: new Tally(), byMonths: new Tally() };

  add(move: Move): void {
    this.moved++;
    this.tallies.byProgram.add(programOf(move));
    this.tallies.byApplyReason.add(describeReasons(move));
    this.tallies.byMonths.add(describeShift(move));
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
