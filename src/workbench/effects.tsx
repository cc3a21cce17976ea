/** Who loses or who gains, as the page and the memo show it. */

import type { VNode } from "preact";
import type { EffectTally } from "../analysis/diff/effect-tally";
import { describeEffect } from "../analysis/diff/effect-words";
import type { Effect } from "../analysis/diff/effects";
import type { RuleSet } from "../ruleset/model";
import { pluralize, withCommas } from "../support/text";

export interface EffectsFound {
  old: RuleSet;
  now: RuleSet;
  /** Of all the records that were tried, but for a caseload's. */
  tallies: EffectTally[];
  caseload: { read: number; effects: EffectTally } | undefined;
}

/** A sentence for each of these effects that was found. */
export function effectSentences(
  effects: readonly Effect[],
  { old, now, tallies, caseload }: EffectsFound,
): Map<Effect, string> {
  return new Map(
    effects.flatMap((effect): [Effect, string][] => {
      const sentence = describeEffect(effect, caseload ? [...tallies, caseload.effects] : tallies, old, now);
      if (!sentence) return [];
      if (!caseload) return [[effect, sentence]];
      const count = caseload.effects.countOf(effect);
      const share = `${count > 0 ? withCommas(count) : "none"} of ${pluralize(caseload.read, "record")}`;
      return [[effect, `${sentence} In the caseload: ${share}.`]];
    }),
  );
}

export function Sentences({ sentences }: { sentences: string[] }): VNode | null {
  if (sentences.length === 0) return null;
  return (
    <ul class="effects">
      {sentences.map((sentence) => (
        <li key={sentence}>{sentence}</li>
      ))}
    </ul>
  );
}
