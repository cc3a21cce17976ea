/** The top of the memo: who loses and who gains. It gives no all-clear that has not been proved. */

import type { VNode } from "preact";
import { describeAbsence, NEW_ANSWERS_CAVEAT } from "../../analysis/diff/effect-words";
import { BETTER_EFFECTS, type Effect, WORSE_EFFECTS } from "../../analysis/diff/effects";
import { noRecordHas } from "../../analysis/diff/move-search";
import { programsLeavingSweep } from "../../analysis/diff/rule-changes";
import { programName } from "../../explain/entries";
import { joinWords } from "../../support/text";
import { effectSentences, Sentences } from "../../workbench/effects";
import { unjudgedFields } from "./cautions";
import type { MemoData } from "./memo-data";

function found(effects: readonly Effect[], { old, now, search, caseload }: MemoData): Map<Effect, string> {
  return effectSentences(effects, {
    old: old.ruleSet,
    now: now.ruleSet,
    tallies: [search.effects],
    caseload: caseload && { read: caseload.read, effects: caseload.counts.effects },
  });
}

export function lossesOf(data: MemoData): string[] {
  const { old, now } = data;
  const losses = [...found(WORSE_EFFECTS, data).values()];
  const unswept = programsLeavingSweep(old.ruleSet, now.ruleSet).map((code) =>
    programName(code, now.ruleSet, old.ruleSet),
  );
  if (unswept.length === 0) return losses;
  const leaves = `${joinWords(unswept)} ${unswept.length > 1 ? "leave" : "leaves"} the sweep`;
  return [...losses, `${leaves}, the batch that picks up changes which begin next month. Those changes may be missed.`];
}

/** What is known of the effects that were not found, and of other programs for those that were. */
function describeRest(effects: readonly Effect[], data: MemoData): string {
  const { search } = data;
  const seen = found(effects, data);
  const rest = effects.filter((effect) => !seen.has(effect));
  const proved = rest.filter((effect) => noRecordHas(effect, search) === "proved");
  const unproved = rest.filter((effect) => !proved.includes(effect));
  const mayReachOthers = [...seen.keys()].some(
    (effect) => search.proof?.noOtherRecordHas.get(effect)?.verdict !== "proved",
  );
  return [
    ...(proved.length > 0 ? [`It is proved that ${describeAbsence(proved)}.`] : []),
    ...(proved.includes("overissuance-added") && search.effects.countOf("answer-gained") > 0
      ? [NEW_ANSWERS_CAVEAT]
      : []),
    ...(unproved.length > 0
      ? [`It is not proved that ${describeAbsence(unproved)}, though no such case was found.`]
      : []),
    ...(mayReachOthers ? ["It is not proved that other programs are untouched."] : []),
  ].join(" ");
}

interface SectionProps {
  heading: string;
  effects: readonly Effect[];
  sentences: string[];
  /** Said only if there is no sentence, and every effect is proved impossible. */
  nobody: string;
  data: MemoData;
}

function Section({ heading, effects, sentences, nobody, data }: SectionProps): VNode {
  const isNobody = sentences.length === 0 && effects.every((effect) => noRecordHas(effect, data.search) === "proved");
  return (
    <section class="who">
      <h2>{heading}</h2>
      <Sentences sentences={sentences} />
      {sentences.length === 0 && <p class="effects">{isNobody ? nobody : "None was found, which is no proof."}</p>}
      <p class="quiet">{describeRest(effects, data)}</p>
    </section>
  );
}

export function LosersAndGainers({ data }: { data: MemoData }): VNode {
  // The effects are of months and debts alone. They do not cover notice that is too short, or a letter that is not sent.
  const hasDoubt = data.check.standings.some(({ verdict }) => verdict === "broken") || unjudgedFields(data).length > 0;
  const noLoser = hasDoubt
    ? 'No benefit is cut sooner or raised later, but households may lose in other ways. See "Before you sign".'
    : "No household is worse off.";
  const noGainer = "No household is better off.";
  const losses = lossesOf(data);
  const gains = [...found(BETTER_EFFECTS, data).values()];
  return (
    <>
      <Section heading="Who loses" effects={WORSE_EFFECTS} sentences={losses} nobody={noLoser} data={data} />
      <Section heading="Who gains" effects={BETTER_EFFECTS} sentences={gains} nobody={noGainer} data={data} />
    </>
  );
}
