/** A move is a record to which two rule sets give different results. */

import type { ResultField, RuleSet } from "../../ruleset/model";
import type { Decider } from "../../runner/decider";
import type { Decision } from "../../runner/decision";
import { type InputRecord, recordToObject } from "../../runner/record";
import { blankHighDate, errorFieldsOf, readResultField } from "../../runner/result";
import type { Settings } from "../../runner/settings";
import type { Result } from "../../runner/types";
import { pluralize } from "../../support/text";

/** The fields that matter most to a household. Every description of a move starts with these. */
export const HEADLINE_FIELDS = ["status", "applyDate", "applyReason", "applyReasonDescription", "errors"];

/** Of the fields that changed, those that a result's first sentence does not show. A new Apply Reason implies its description. */
export const fieldsBesideHeadline = (changed: string[]): string[] =>
  changed.filter((name) =>
    name === "applyReasonDescription" ? !changed.includes("applyReason") : !HEADLINE_FIELDS.includes(name),
  );

export interface Move {
  id: string | null;
  changed: string[];
  record: Record<string, unknown>;
  old: Result;
  new: Result;
  /** One side or both found its fields not valid. */
  isUnreadable?: boolean;
  /** A field for which the new rules cannot read the record; or one that only the old rules have, and could not read. */
  refusedField?: string | undefined;
  /** In a history: the previous amount that each side used, which need not be the record's own. */
  comparedWith?: number[] | undefined;
}

export type Sides = [old: Decider, new: Decider];

/** `rule` and `ruleSet` say how a result was reached, and are no part of the answer. */
const isCompared = (name: string): boolean => name !== "rule" && name !== "ruleSet";

/** The result fields that both sides have. */
export function comparedFields(old: RuleSet, now: RuleSet): [old: ResultField, now: ResultField][] {
  return old.results.flatMap((oldField): [ResultField, ResultField][] => {
    const newField = now.results.find(({ name }) => name === oldField.name);
    return newField && isCompared(oldField.name) ? [[oldField, newField]] : [];
  });
}

export function changedFields(old: Result, now: Result): string[] {
  if (old.status === "error" || now.status === "error") {
    if (old.status !== now.status) return ["status"];
    return errorFieldsOf(old).sort().join() === errorFieldsOf(now).sort().join() ? [] : ["errors"];
  }
  const changed: string[] = [];
  for (const key in old) {
    const oldValue = old[key as keyof typeof old];
    const newValue = now[key as keyof typeof old];
    // A field that one side lacks is not compared.
    if (oldValue === newValue || newValue === undefined || !isCompared(key)) continue;
    const isSameList = Array.isArray(oldValue) && String(oldValue) === String(newValue);
    if (!isSameList) changed.push(key);
  }
  return changed;
}

export const fieldText = (result: Result, field: string): string =>
  String(readResultField(result, field) ?? "") || "blank";

/** Null if the two results are the same. */
export function moveBetween(record: InputRecord, old: Result, now: Result): Move | null {
  const changed = changedFields(old, now);
  return changed.length === 0 ? null : { id: old.id, changed, record: recordToObject(record), old, new: now };
}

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
    const move = moveBetween(record, old.resultOf(oldDecision), now.resultOf(newDecision));
    if (!move) return null;
    const comparedWith = [oldDecision, newDecision].flatMap(({ step }) => step?.comparedWith ?? []);
    // Copying each move, with a spread, would slow a large caseload's diff.
    move.isUnreadable = !oldDecision.facts || !newDecision.facts;
    move.refusedField = refusedFieldOf(oldDecision, newDecision, old.ruleSet, now.ruleSet);
    move.comparedWith = comparedWith.length > 0 ? comparedWith : undefined;
    return move;
  };
}

function refusedFieldOf(old: Decision, now: Decision, oldRules: RuleSet, newRules: RuleSet): string | undefined {
  const isDeclared = (name: string, { definition }: RuleSet): boolean => definition.fields.has(name);
  if (old.facts && !now.facts) return now.errors?.find(({ field }) => isDeclared(field, newRules))?.field;
  if (old.facts || !now.facts) return undefined;
  return old.errors?.find(({ field }) => isDeclared(field, oldRules) && !isDeclared(field, newRules))?.field;
}

const reasonOf = (result: Result): string =>
  result.status === "error" ? "error" : (result.applyReason ?? result.status);

export function programOf({ old, new: now, record }: Move): string {
  if (now.status !== "error") return now.program;
  return old.status === "error" ? String(record.program) : old.program;
}

export const describeReasons = (move: Move): string => `${reasonOf(move.old)} -> ${reasonOf(move.new)}`;

// A result's date may lie past the years that `parseDay` accepts, so its text is read directly.
const monthNumber = (isoDate: string): number => 12 * Number(isoDate.slice(0, 4)) + Number(isoDate.slice(5, 7));

export function describeShiftBetween(from: string, to: string): string {
  const months = Math.abs(monthNumber(to) - monthNumber(from));
  const way = to < from ? "earlier" : "later";
  if (months === 0) return `${way} in the same month`;
  const isSameDayOfMonth = from.slice(-2) === to.slice(-2);
  if (isSameDayOfMonth) return `${pluralize(months, "month")} ${way}`;
  // From March 31 to April 1 is one day, and must not be called a month.
  if (months === 1) return `${way}, in the month ${to < from ? "before" : "after"}`;
  const earlier = to < from ? to : from;
  const later = to < from ? from : to;
  const wholeMonths = later.slice(-2) > earlier.slice(-2) ? months : months - 1;
  return `over ${pluralize(wholeMonths, "month")} ${way}`;
}

export const realApplyDate = (result: Result): string | null =>
  result.status === "error" ? null : blankHighDate(result.applyDate);

export function describeShift(move: Move): string {
  const from = realApplyDate(move.old);
  const to = realApplyDate(move.new);
  if (from === to) return "same Apply Date";
  if (!from || !to) return from ? "loses its Apply Date" : "gains an Apply Date";
  return describeShiftBetween(from, to);
}

/** The same as `describeShift`, except that it does not say how many months the date goes. */
export function describeDirection(move: Move): string {
  const from = realApplyDate(move.old);
  const to = realApplyDate(move.new);
  if (!from || !to || monthNumber(from) === monthNumber(to)) return describeShift(move);
  return to < from ? "earlier" : "later";
}
