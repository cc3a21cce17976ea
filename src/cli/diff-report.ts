/** What `diff` says on standard error, and in its summary. */

import type { EffectTally } from "../analysis/diff/effect-tally";
import { describeAbsence, describeEffect, NEW_ANSWERS_CAVEAT } from "../analysis/diff/effect-words";
import { BETTER_EFFECTS, EFFECTS, type Effect, WORSE_EFFECTS } from "../analysis/diff/effects";
import { MoveCounts } from "../analysis/diff/move-counts";
import type { MoveProof } from "../analysis/diff/move-proof";
import { type MoveReport, noRecordHas } from "../analysis/diff/move-search";
import type { Sides } from "../analysis/diff/moves";
import { pluralize, withCommas } from "../support/text";
import { noProof, type ProofOptions } from "./proving";
import { indented, listSome } from "./report";
import { countLines } from "./terminal";

export interface CaseloadReport {
  read: number;
  /** How many records neither rule set could decide, and the lines of the first few. */
  errors: number;
  errorLines: number[];
  counts: MoveCounts;
}

export const verdictsByEffect = (report: MoveReport): Record<string, string> =>
  Object.fromEntries(EFFECTS.map((effect) => [effect, noRecordHas(effect, report)]));

export function summaryOfSearch(report: MoveReport) {
  const { tried, moves, proof } = report;
  const counts = new MoveCounts();
  for (const move of moves) counts.add(move);
  const { moved, byProgram } = counts.toObject();
  const noMove = proof && {
    all: proof.all.verdict,
    byProgram: Object.fromEntries(proof.byProgram.map((each) => [each.question, each.verdict])),
  };
  return { tried, kinds: moved, byProgram, noRecordMoves: noMove ?? null, noRecordHas: verdictsByEffect(report) };
}

export const summaryOfCaseload = ({ read, errors, counts }: CaseloadReport) => ({ read, errors, ...counts.toObject() });

/** `linesFor` is given an effect's sentence if the tally has it. Those that it has come first. */
function effectLines(
  tally: EffectTally,
  [old, now]: Sides,
  linesFor: (effect: Effect, sentence: string | undefined) => string[],
): string[] {
  const section = (heading: string, effects: readonly Effect[]): string[] => {
    const inOrder = effects.toSorted((a, b) => Number(tally.countOf(b) > 0) - Number(tally.countOf(a) > 0));
    const lines = inOrder.flatMap((effect) =>
      linesFor(effect, describeEffect(effect, [tally], old.ruleSet, now.ruleSet)),
    );
    return [heading, ...indented(lines.length > 0 ? lines : ["None of these records."])];
  };
  return [...section("Who loses:", WORSE_EFFECTS), ...section("Who gains:", BETTER_EFFECTS)];
}

function programLines({ all, byProgram }: MoveProof): string[] {
  if (all.verdict === "proved") return ["proved  no record moves"];
  return byProgram.map(({ question: program, verdict, why }) => {
    if (verdict === "broken") return `found   some ${program} records move`;
    if (verdict === "proved") return `proved  no record moves in ${program}`;
    return `undecided whether any ${program} record moves: ${why}`;
  });
}

export function searchLines(report: MoveReport, sides: Sides, options: ProofOptions): string[] {
  const { tried, moves, effects, exemptionsMet, proof } = report;
  function linesFor(effect: Effect, sentence: string | undefined): string[] {
    const { verdict, why } = proof?.noOtherRecordHas.get(effect) ?? {};
    if (sentence) return [`found   ${sentence}${why ? ` Other programs are undecided: ${why}.` : ""} [${effect}]`];
    const caveat =
      effect === "overissuance-added" && effects.countOf("answer-gained") > 0 ? `. ${NEW_ANSWERS_CAVEAT}` : "";
    if (verdict === "proved") return [`proved  ${describeAbsence([effect])}${caveat} [${effect}]`];
    return [`not found, which is no proof that ${describeAbsence([effect])}${why ? `: ${why}` : ""} [${effect}]`];
  }
  return [
    `${pluralize(moves.length, "kind")} of move in ${pluralize(tried, "record")} tried.${proof ? "" : ` ${noProof(options)}`}`,
    ...countLines("By program:", summaryOfSearch(report).byProgram),
    ...(proof?.all.verdict === "proved" ? [] : effectLines(effects, sides, linesFor)),
    ...exemptionsMet.map(({ json }) => `Some records move under the exemption ${json.name}.`),
    ...(proof ? ["For every valid record:", ...indented(programLines(proof))] : []),
  ];
}

export function caseloadLines({ read, errors, errorLines, counts }: CaseloadReport, sides: Sides): string[] {
  const { moved, byProgram, byApplyReason, byMonths } = counts.toObject();
  const where = `${errors > 1 ? "lines" : "line"} ${listSome(errorLines, errors)}`;
  const linesFor = (effect: Effect, sentence: string | undefined): string[] =>
    sentence ? [`${pluralize(counts.effects.countOf(effect), "record")}: ${sentence} [${effect}]`] : [];
  return [
    `${pluralize(read, "record")} read, ${withCommas(moved)} moved.`,
    ...(errors > 0
      ? [`${pluralize(errors, "record")} could not be decided by either rule set (${where}). The run command says why.`]
      : []),
    ...(moved > 0 ? effectLines(counts.effects, sides, linesFor) : []),
    ...countLines("By program:", byProgram),
    ...countLines("By Apply Reason, old -> new:", byApplyReason),
    ...countLines("By Apply Date:", byMonths),
  ];
}
