/**
 * What a change of rules does to households, in the words that `diff`, the memo and the page all use. It says what was
 * found and what was proved, and never that nobody is worse off.
 */

import { isSameJson } from "../../ruleset/merge/hash";
import type { RuleSet } from "../../ruleset/model";
import { assertDefined } from "../../support/assert";
import { joinWords, pluralize, withCommas } from "../../support/text";
import { describeChangedKeys } from "./changed-keys";
import type { EffectTally, StatusChange, Transition } from "./effect-tally";
import { isStatusChange } from "./effect-tally";
import { describeEffect, EFFECT_WORDS, isLossOrGain, type LossOrGain } from "./effect-words";
import { BETTER_EFFECTS, type Effect, isAnswer, WORSE_EFFECTS } from "./effects";
import type { MonthCounts } from "./month-counts";
import type { MoveProof } from "./move-proof";
import { describeNewAnswers, describeWaitingDrops } from "./new-answers";
import { comesWithNewRows, describeDifferences } from "./other-differences";
import { describeRefused } from "./refusals";

export interface Evidence {
  old: RuleSet;
  now: RuleSet;
  /** Of the records that were searched, or otherwise tried. It is empty if only a caseload was. */
  tallies: EffectTally[];
  proof?: MoveProof | undefined;
  caseload?: { read: number; effects: EffectTally; months?: MonthCounts | undefined } | undefined;
}

export interface OverviewSection {
  heading: string;
  found: { text: string; effect?: Effect }[];
  /** What is known of all that was not found. */
  rest: string;
}

/** Something that a signer must not miss. */
export interface Point {
  heading: string;
  text: string;
}

export interface Overview {
  losses: OverviewSection;
  gains: OverviewSection;
  newlyDecided: OverviewSection;
  points: Point[];
}

const talliesOf = ({ tallies, caseload }: Evidence): EffectTally[] =>
  caseload ? [...tallies, caseload.effects] : tallies;

const transitionsOf = (effect: Effect, evidence: Evidence): Transition[] =>
  talliesOf(evidence).flatMap((tally) => tally.transitionsOf(effect));

function withCount(text: string, effect: Effect, counts: (each: Transition) => boolean, { caseload }: Evidence) {
  if (!caseload) return { text, effect };
  const count = caseload.effects.countOf(effect, counts);
  const share = `${count > 0 ? withCommas(count) : "none"} of ${pluralize(caseload.read, "record")}`;
  return { text: `${text} In the caseload: ${share}.`, effect };
}

/** A sentence for each field for which one side refuses records. */
function refusals(effect: "answer-lost" | "answer-gained", evidence: Evidence): OverviewSection["found"] {
  const fieldOf = (each: Transition): string | undefined => (isStatusChange(each) ? undefined : each.refusedField);
  const names = new Set(transitionsOf(effect, evidence).flatMap((each) => fieldOf(each) ?? []));
  return [...names].map((name) => {
    const old = evidence.old.fields.find((field) => field.name === name);
    const now = evidence.now.fields.find((field) => field.name === name);
    const text = now
      ? `${describeRefused(now, old)} is refused as an error.`
      : `${describeRefused(assertDefined(old), undefined)} is now decided, since that field is gone.`;
    return withCount(text, effect, (each) => fieldOf(each) === name, evidence);
  });
}

function foundOf(effect: LossOrGain, evidence: Evidence): OverviewSection["found"] {
  // A record that had no answer is neither a loser nor a gainer.
  const hadAnswer = (each: Transition): each is StatusChange => isStatusChange(each) && isAnswer(each.old);
  const changes = transitionsOf(effect, evidence).filter(hadAnswer);
  const sentence = describeEffect(effect, changes, evidence.old, evidence.now);
  return [
    ...(changes.length > 0 ? [withCount(sentence, effect, hadAnswer, evidence)] : []),
    ...(effect === "answer-lost" ? refusals(effect, evidence) : []),
  ];
}

const isSettled = (effect: Effect, { proof }: Evidence): boolean =>
  proof?.noOtherRecordHas.get(effect)?.verdict === "proved";

/** A proof is of records, and a caseload is read once for both sides. So neither shows what another heading does to a file. */
export function describeOtherColumns(old: RuleSet, now: RuleSet): string {
  const readsOtherColumns = now.fields.some(({ name, spellings }) =>
    old.fields.some((field) => field.name === name && !isSameJson(field.spellings, spellings)),
  );
  return readsOtherColumns
    ? "A file's columns are now read differently. That can change any result, and was not compared."
    : "";
}

function describeRest(effects: LossOrGain[], found: OverviewSection["found"], evidence: Evidence): string {
  const otherColumns = describeOtherColumns(evidence.old, evidence.now);
  if (evidence.tallies.length === 0) return otherColumns || (found.length === 0 ? "None of these records." : "");
  const isFound = (effect: Effect): boolean => found.some((each) => each.effect === effect);
  const proved = effects.filter((effect) => !isFound(effect) && isSettled(effect, evidence));
  const searched = effects.filter((effect) => !isFound(effect) && !isSettled(effect, evidence));
  const why = effects.map((effect) => evidence.proof?.noOtherRecordHas.get(effect)?.why).find(Boolean);
  const absences = joinWords(proved.map((effect) => EFFECT_WORDS[effect].absent));
  const examples = joinWords(
    searched.map((effect) => EFFECT_WORDS[effect].example),
    "or",
  );
  const scope =
    transitionsOf("answer-gained", evidence).length > 0
      ? "each income change that had an answer"
      : "each income change";
  const sentences = [
    absences && `For ${scope}, taken alone, it is proved that ${absences}.`,
    examples && `The search did not find ${examples}.`,
    effects.some((effect) => !isSettled(effect, evidence)) && "A search can miss a rare case.",
    why && `The proof stopped short: ${why}.`,
    otherColumns,
  ];
  return sentences.filter(Boolean).join(" ");
}

function lossOrGainSection(
  heading: string,
  effects: readonly Effect[],
  paidOn: "more" | "less",
  evidence: Evidence,
): OverviewSection {
  const lossesOrGains = effects.filter(isLossOrGain);
  const found = lossesOrGains.flatMap((effect) => foundOf(effect, evidence));
  const months = evidence.caseload?.months;
  const count = (paidOn === "more" ? months?.paidOnMore : months?.paidOnLess) ?? 0;
  if (months && count > 0) {
    const share = `${withCommas(count)} of ${pluralize(months.read, "month")}`;
    const result = `${paidOn} income from a source, which ${paidOn === "more" ? "lowers" : "raises"} the benefit`;
    found.push({ text: `In the caseload's histories, ${share} would be paid on ${result}.` });
  }
  return { heading, found, rest: describeRest(lossesOrGains, found, evidence) };
}

export function overviewOf(evidence: Evidence): Overview {
  const { old, now, proof } = evidence;
  const newAnswers = transitionsOf("answer-gained", evidence).filter(isStatusChange);
  const differences = [...new Set(talliesOf(evidence).flatMap((tally) => [...tally.differences]))];
  const expected = differences.filter((difference) => comesWithNewRows(difference, old, now));
  const unexpected = differences.filter((difference) => !expected.includes(difference));
  const newlyDecided = [
    ...describeNewAnswers(newAnswers, old, now).map((text) => ({ text, effect: "answer-gained" as const })),
    ...refusals("answer-gained", evidence),
    ...describeDifferences(expected, old, now).map((text) => ({
      text: `${text} Only the table's new rows let it be tested.`,
    })),
  ];
  const gained = evidence.caseload?.effects.countOf("answer-gained");
  const rest = [
    newAnswers.length > 0 && "A rise that is applied lowers the benefit, and a drop that is applied raises it.",
    gained !== undefined && `Newly decided in the caseload: ${pluralize(gained, "record")}.`,
    proof && !isSettled("answer-gained", evidence) && "There may be more, since the proof stopped short.",
  ];
  const why = proof?.noOtherDifference.why;
  const unproved = why ? [`Other results may differ too, since the proof stopped short: ${why}.`] : [];
  const headed = (heading: string, texts: string[]): Point[] => texts.map((text) => ({ heading, text }));
  return {
    losses: lossOrGainSection("Who loses", WORSE_EFFECTS, "more", evidence),
    gains: lossOrGainSection("Who gains", BETTER_EFFECTS, "less", evidence),
    newlyDecided: { heading: "Newly decided", found: newlyDecided, rest: rest.filter(Boolean).join(" ") },
    points: [
      ...headed("A drop waits", describeWaitingDrops(newAnswers, old, now)),
      ...headed("Other results differ", [...describeDifferences(unexpected, old, now), ...unproved]),
      ...headed("The nightly job changes", describeChangedKeys(old, now)),
    ],
  };
}

/** The sections to show. "Newly decided" is left out when nothing is. */
export const sectionsOf = ({ losses, gains, newlyDecided }: Overview): OverviewSection[] =>
  newlyDecided.found.length > 0 ? [losses, gains, newlyDecided] : [losses, gains];
