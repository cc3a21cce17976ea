/** Effects in plain sentences, for the command line, the memo and the page. */

import { programName } from "../../explain/entries";
import type { RuleSet } from "../../ruleset/model";
import { capitalize, joinWords } from "../../support/text";
import type { StatusChange } from "./effect-tally";
import { type Effect, effectsOf } from "./effects";
import type { Move } from "./moves";

interface Words {
  /** Follows "Some households". */
  found: string;
  /** Follows that, if some of those changes are applied on one side only. */
  orAtAll?: string;
  /** Follows "It is proved that". */
  absent: string;
  /** Follows "The search did not find". */
  example: string;
  heading: string;
}

export const EFFECT_WORDS: Record<Exclude<Effect, "answer-gained">, Words> = {
  "increase-sooner": {
    found: "whose income rises have their benefit cut sooner",
    orAtAll: "or cut when it was not before",
    absent: "no cut comes sooner",
    example: "an earlier cut",
    heading: "benefit cut sooner",
  },
  "drop-later": {
    found: "whose income falls get their higher benefit later",
    orAtAll: "or do not get it",
    absent: "no rise in benefit is delayed",
    example: "a delayed rise in benefit",
    heading: "benefit raised later",
  },
  "overissuance-added": {
    found: "can now be charged an overissuance, which is a debt for benefits already paid",
    absent: "no overissuance is newly allowed",
    example: "a newly allowed overissuance",
    heading: "overissuance added",
  },
  "answer-lost": {
    found: "lose their answer: their change is now refused as an error, or is out of scope",
    absent: "no change is newly refused",
    example: "a change that is newly refused",
    heading: "answer lost",
  },
  "increase-later": {
    found: "whose income rises have their benefit cut later",
    orAtAll: "or not cut",
    absent: "no cut is delayed",
    example: "a delayed cut",
    heading: "benefit cut later",
  },
  "drop-sooner": {
    found: "whose income falls get their higher benefit sooner",
    orAtAll: "or get it when they did not before",
    absent: "no rise in benefit comes sooner",
    example: "an earlier rise in benefit",
    heading: "benefit raised sooner",
  },
  "overissuance-removed": {
    found: "can no longer be charged an overissuance, which is a debt for benefits already paid",
    absent: "no overissuance is lifted",
    example: "an overissuance that is lifted",
    heading: "overissuance removed",
  },
};

/** An effect on a record that had an answer, and so makes a household a loser or a gainer. */
export type LossOrGain = keyof typeof EFFECT_WORDS;

export const isLossOrGain = (effect: Effect): effect is LossOrGain => effect in EFFECT_WORDS;

/** A longer list of programs would bury the sentence's subject. */
const MAX_NAMED_FIRST = 2;

export const programCodes = (old: RuleSet, now: RuleSet): string[] => [
  ...new Set([...now.definition.programs.keys(), ...old.definition.programs.keys()]),
];

export function programNamesIn(changes: StatusChange[], old: RuleSet, now: RuleSet): string[] {
  return programCodes(old, now)
    .filter((code) => changes.some(({ program }) => program === code))
    .map((code) => programName(code, now, old));
}

export function describeEffect(effect: LossOrGain, changes: StatusChange[], old: RuleSet, now: RuleSet): string {
  const names = programNamesIn(changes, old, now);
  const { found, orAtAll } = EFFECT_WORDS[effect];
  const isAllOrNothing = changes.some((each) => (each.old === "applied") !== (each.now === "applied"));
  const who =
    names.length > MAX_NAMED_FIRST ? `In ${joinWords(names)}, some households` : `Some ${joinWords(names)} households`;
  const sentence = `${who} ${found}${orAtAll && isAllOrNothing ? `, ${orAtAll}` : ""}.`;
  if (effect !== "increase-later" || !changes.some((each) => each.leavesMoreMonthsOpen)) return sentence;
  return `${sentence} For some, the later cut leaves more months open to an overissuance, so a debt may grow.`;
}

/** Moves that have the same effects stand under the same heading. */
export function headingOf(move: Move): string {
  const effects = effectsOf(move);
  if (!effects.every(isLossOrGain)) return "Newly decided";
  return capitalize(joinWords(effects.map((effect) => EFFECT_WORDS[effect].heading))) || "Other differences";
}
