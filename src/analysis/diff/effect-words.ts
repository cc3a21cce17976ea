/** Effects in plain sentences, for the command line, the memo and the page. */

import { programName } from "../../explain/entries";
import type { RuleSet } from "../../ruleset/model";
import { capitalize, joinWords } from "../../support/text";
import type { EffectTally } from "./effect-tally";
import { type Effect, effectsOf } from "./effects";
import type { Move } from "./moves";

interface Words {
  /** Follows "Some households". */
  found: string;
  /** Follows that, if some of those changes are applied on one side only. */
  orAtAll?: string;
  /** Follows "No household". */
  absent: string;
  heading: string;
}

const WORDS: Record<Effect, Words> = {
  "increase-sooner": {
    found: "whose income rises have their benefit cut sooner",
    orAtAll: "or cut when it was not before",
    absent: "has its benefit cut sooner",
    heading: "benefit cut sooner",
  },
  "drop-later": {
    found: "whose income falls get their higher benefit later",
    orAtAll: "or do not get it",
    absent: "gets a higher benefit later",
    heading: "benefit raised later",
  },
  "overissuance-added": {
    found: "can now be charged an overissuance, which is a debt for benefits already paid",
    absent: "is newly open to an overissuance",
    heading: "overissuance added",
  },
  "answer-lost": {
    found: "no longer get an answer: their change is refused as an error, or is out of scope",
    absent: "has its change newly refused",
    heading: "answer lost",
  },
  "increase-later": {
    found: "whose income rises have their benefit cut later",
    orAtAll: "or not cut",
    absent: "has its benefit cut later",
    heading: "benefit cut later",
  },
  "drop-sooner": {
    found: "whose income falls get their higher benefit sooner",
    orAtAll: "or get it when they did not before",
    absent: "gets a higher benefit sooner",
    heading: "benefit raised sooner",
  },
  "overissuance-removed": {
    found: "can no longer be charged an overissuance, which is a debt for benefits already paid",
    absent: "is freed from an overissuance",
    heading: "overissuance removed",
  },
  "answer-gained": {
    found: "now get an answer, good or bad, where their change was refused as an error, or was out of scope",
    absent: "has a refused change decided",
    heading: "answer gained",
  },
};

/** A longer list of programs would bury the sentence's subject. */
const MAX_NAMED_FIRST = 2;

/** To be said beside a proof, whenever some records gain an answer. */
export const NEW_ANSWERS_CAVEAT = "An overissuance that comes with a new answer is not counted in that.";

/** Undefined if none of the tallies has the effect. */
export function describeEffect(effect: Effect, tallies: EffectTally[], old: RuleSet, now: RuleSet): string | undefined {
  const transitions = tallies.flatMap((tally) => tally.transitionsOf(effect));
  if (transitions.length === 0) return undefined;
  const names = programCodes(old, now)
    .filter((code) => transitions.some(({ program }) => program === code))
    .map((code) => programName(code, now, old));
  const { found, orAtAll } = WORDS[effect];
  const isAllOrNothing = transitions.some((each) => (each.old === "applied") !== (each.now === "applied"));
  const who =
    names.length > MAX_NAMED_FIRST ? `In ${joinWords(names)}, some households` : `Some ${joinWords(names)} households`;
  return `${who} ${found}${orAtAll && isAllOrNothing ? `, ${orAtAll}` : ""}.`;
}

export const programCodes = (old: RuleSet, now: RuleSet): string[] => [
  ...new Set([...now.definition.programs.keys(), ...old.definition.programs.keys()]),
];

/** As in "no household has its benefit cut sooner". */
export const describeAbsence = (effects: readonly Effect[]): string =>
  `no household ${joinWords(
    effects.map((effect) => WORDS[effect].absent),
    "or",
  )}`;

/** Moves that have the same effects stand under the same heading. */
export function headingOf(move: Move): string {
  return capitalize(joinWords(effectsOf(move).map((effect) => WORDS[effect].heading))) || "Other differences";
}
