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

const answerIn = (result: Result): Determination | undefined =>
  result.status === "error" || result.status === "out-of-scope" ? undefined : result;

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

/** Undefined if the amounts cannot be read. */
export function incomeDirection({
  previousAmount = 0,
  newAmount,
}: Move["record"]): "rises" | "falls" | "stays" | undefined {
  if (typeof previousAmount !== "number" || typeof newAmount !== "number") return undefined;
  if (roundToCent(newAmount) === roundToCent(previousAmount)) return "stays";
  return newAmount > previousAmount ? "rises" : "falls";
}

/** The worse ones come first. `effectGoal`, in prover/move-goals.ts, says the same of every record at once. */
export function effectsOf(move: Move): Effect[] {
  const old = answerIn(move.old);
  const now = answerIn(move.new);
  const direction = incomeDirection(move.record);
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
