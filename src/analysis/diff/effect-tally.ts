import type { Effect } from "./effects";
import { EFFECTS, effectsOf } from "./effects";
import type { Move } from "./moves";
import { programOf } from "./moves";

/** A program, and a status on each side. One effect can come about in several of these ways. */
export interface Transition {
  program: string;
  old: string;
  now: string;
}

export const transitionOf = (move: Move): Transition => ({
  program: programOf(move),
  old: move.old.status,
  now: move.new.status,
});

export const isSameTransition = (a: Transition, b: Transition): boolean =>
  a.program === b.program && a.old === b.old && a.now === b.now;

/** The effects of some moves. It keeps nothing of their records. */
export class EffectTally {
  private readonly byEffect = new Map<Effect, { count: number; transitions: Transition[] }>();

  add(move: Move): void {
    const transition = transitionOf(move);
    for (const effect of effectsOf(move)) {
      const seen = this.byEffect.get(effect) ?? { count: 0, transitions: [] };
      this.byEffect.set(effect, seen);
      seen.count++;
      if (!seen.transitions.some((each) => isSameTransition(each, transition))) seen.transitions.push(transition);
    }
  }

  countOf(effect: Effect): number {
    return this.byEffect.get(effect)?.count ?? 0;
  }

  transitionsOf(effect: Effect): Transition[] {
    return [...(this.byEffect.get(effect)?.transitions ?? [])];
  }

  toObject(): Partial<Record<Effect, number>> {
    const seen = EFFECTS.filter((effect) => this.byEffect.has(effect));
    return Object.fromEntries(seen.map((effect) => [effect, this.countOf(effect)]));
  }
}
