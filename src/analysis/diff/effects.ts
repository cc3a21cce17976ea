/** A move says that two results differ. Its effects say what that does to the household. docs/check.md defines each. */

import { HIGH_DATE, isoMonth } from "../../calendar/days";
import type { Determination, Result } from "../../runner/types";
import { roundToCent } from "../../support/money";
import type { Move } from "./moves";

export const WORSE_EFFECTS = ["increase-sooner", "drop-later", "overissuance-added", "answer-lost"] as const;
export const BETTER_EFFECTS = ["increase-later", "drop-sooner", "overissuance-removed", "answer-gained"] as const;
export const EFFECTS = [...WORSE_EFFECTS, ...BETTER_EFFECTS] as const;

export type Effect = (typeof EFFECTS)[number];

/** As a month, it is later than any other. */
const NEVER = isoMonth(HIGH_DATE);

export const isAnswer = (status: string): boolean => status !== "error" && status !== "out-of-scope";

const answerIn = (result: Result): Determination | undefined =>
  isAnswer(result.status) ? (result as Determination) : undefined;

const countsFrom = ({ status, applyDate }: Determination): string =>
  status === "applied" && applyDate !== null ? applyDate.slice(0, 7) : NEVER;

const cutFrom = (answer: Determination): string => answer.earliestDecreaseDate?.slice(0, 7) ?? countsFrom(answer);

/** A variant can redefine `appliesInBenefitMonth`, on which a history rests, so that is compared as well as the date. */
const countsSooner = (from: Determination, to: Determination): boolean =>
  countsFrom(to) < countsFrom(from) || (to.appliesInBenefitMonth === true && from.appliesInBenefitMonth !== true);

const cutsSooner = (from: Determination, to: Determination): boolean =>
  countsSooner(from, to) || cutFrom(to) < cutFrom(from);

const addsOverissuance = (from: Determination, to: Determination): boolean =>
  to.overissuanceAllowed === true && from.overissuanceAllowed !== true;

export type Direction = "rises" | "falls" | "stays";

/** Undefined if the amounts cannot be read. */
export function incomeDirection({ previousAmount = 0, newAmount }: Move["record"]): Direction | undefined {
  if (typeof previousAmount !== "number" || typeof newAmount !== "number") return undefined;
  if (roundToCent(newAmount) === roundToCent(previousAmount)) return "stays";
  return newAmount > previousAmount ? "rises" : "falls";
}

/** In a history, a change may be a raise on one side and a drop on the other. It then has no direction. */
export function directionOf({ record, comparedWith }: Move): Direction | undefined {
  if (!comparedWith) return incomeDirection(record);
  const [first, second = first] = comparedWith.map((previousAmount) => incomeDirection({ ...record, previousAmount }));
  return first === second ? first : undefined;
}

/** Whether an increase that allows an overissuance counts as soon as it did, and is cut later. */
export function leavesMoreMonthsOpen(move: Move): boolean {
  const old = answerIn(move.old);
  const now = answerIn(move.new);
  if (old?.status !== "applied" || now?.status !== "applied" || now.overissuanceAllowed !== true) return false;
  return countsFrom(now) <= countsFrom(old) && cutFrom(now) > cutFrom(old);
}

/** The worse ones come first. `effectGoal`, in prover/move-goals.ts, says the same of every record at once. */
export function effectsOf(move: Move): Effect[] {
  const old = answerIn(move.old);
  const now = answerIn(move.new);
  const direction = directionOf(move);
  if (!now) return old ? ["answer-lost"] : [];
  if (!old) {
    const isCut = direction === "rises" && now.status === "applied";
    return isCut ? ["increase-sooner", "answer-gained"] : ["answer-gained"];
  }
  const has: Partial<Record<Effect, boolean>> = {
    "increase-sooner": direction === "rises" && cutsSooner(old, now),
    "increase-later": direction === "rises" && cutsSooner(now, old),
    "drop-later": direction === "falls" && countsSooner(now, old),
    "drop-sooner": direction === "falls" && countsSooner(old, now),
    "overissuance-added": direction === "rises" && addsOverissuance(old, now),
    "overissuance-removed": direction === "rises" && addsOverissuance(now, old),
  };
  return EFFECTS.filter((effect) => has[effect]);
}
