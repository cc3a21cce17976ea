import type { Direction, Effect } from "./effects";
import { directionOf, EFFECTS, effectsOf, isAnswer, leavesMoreMonthsOpen } from "./effects";
import type { Move } from "./moves";
import { programOf } from "./moves";

/** A program, and a status on each side. One effect can come about in several of these ways. */
export interface StatusChange {
  program: string;
  old: string;
  now: string;
  /** Only for a record that had no answer. Any other's effect implies its direction. */
  direction?: Direction | undefined;
  leavesMoreMonthsOpen: boolean;
}

/** A record that one side cannot read fares the same in every program, so only the field is noted. */
export type Transition = StatusChange | { refusedField: string };

export const isStatusChange = (transition: Transition): transition is StatusChange => "program" in transition;

export function transitionOf(move: Move): Transition {
  if (move.refusedField) return { refusedField: move.refusedField };
  return {
    program: programOf(move),
    old: move.old.status,
    now: move.new.status,
    direction: isAnswer(move.old.status) ? undefined : directionOf(move),
    leavesMoreMonthsOpen: leavesMoreMonthsOpen(move),
  };
}

const keyOf = (transition: Transition): string => Object.values(transition).join();

export const isSameTransition = (a: Transition, b: Transition): boolean => keyOf(a) === keyOf(b);

/** A result field's name, or `gained CODE` or `lost CODE` for a warning. */
export type Difference = string;

/** How a move differs, if both sides read it and no effect explains that. `differenceGoals`, in prover/move-goals.ts, mirrors this. */
export function unexplainedDifferences(move: Move): Difference[] {
  const { old, new: now, changed, isUnreadable } = move;
  if (isUnreadable || effectsOf(move).length > 0) return [];
  if (old.status === "error" || now.status === "error") return changed;
  const warnings = [
    ...now.warnings.filter((code) => !old.warnings.includes(code)).map((code) => `gained ${code}`),
    ...old.warnings.filter((code) => !now.warnings.includes(code)).map((code) => `lost ${code}`),
  ];
  return warnings.length > 0 ? [...changed.filter((field) => field !== "warnings"), ...warnings] : changed;
}

/** The effects of some moves, and their other differences. It keeps nothing of their records. */
export class EffectTally {
  readonly differences = new Set<Difference>();
  private readonly byEffect = new Map<Effect, Map<string, { transition: Transition; count: number }>>();

  add(move: Move): void {
    for (const difference of unexplainedDifferences(move)) this.differences.add(difference);
    const effects = effectsOf(move);
    if (effects.length === 0) return;
    const transition = transitionOf(move);
    const key = keyOf(transition);
    for (const effect of effects) {
      const seen = this.byEffect.get(effect) ?? new Map();
      this.byEffect.set(effect, seen.set(key, { transition, count: (seen.get(key)?.count ?? 0) + 1 }));
    }
  }

  countOf(effect: Effect, counts: (transition: Transition) => boolean = () => true): number {
    const seen = [...(this.byEffect.get(effect)?.values() ?? [])];
    return seen.reduce((sum, { transition, count }) => sum + (counts(transition) ? count : 0), 0);
  }

  transitionsOf(effect: Effect): Transition[] {
    return [...(this.byEffect.get(effect)?.values() ?? [])].map(({ transition }) => transition);
  }

  toObject(): Partial<Record<Effect, number>> {
    const seen = EFFECTS.filter((effect) => this.byEffect.has(effect));
    return Object.fromEntries(seen.map((effect) => [effect, this.countOf(effect)]));
  }
}
