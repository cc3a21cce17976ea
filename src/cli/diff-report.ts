/** What `diff` says on standard error, and in its summary. */

import { EFFECTS } from "../analysis/diff/effects";
import { describeMonths, type MonthCounts } from "../analysis/diff/month-counts";
import { MoveCounts } from "../analysis/diff/move-counts";
import type { MoveProof } from "../analysis/diff/move-proof";
import { type MoveReport, noRecordHas } from "../analysis/diff/move-search";
import type { Sides } from "../analysis/diff/moves";
import { type Evidence, overviewOf, sectionsOf } from "../analysis/diff/overview";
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
  /** Only with `--history`. */
  months: MonthCounts | undefined;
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

export const summaryOfCaseload = ({ read, errors, counts, months }: CaseloadReport) => ({
  read,
  errors,
  ...counts.toObject(),
  months,
});

function overviewLines(evidence: Evidence): string[] {
  const overview = overviewOf(evidence);
  const points = overview.points.map(({ heading, text }) => `${heading}. ${text}`);
  return [
    ...sectionsOf(overview).flatMap(({ heading, found, rest }) => [
      `${heading}:`,
      ...indented([
        ...found.map(({ text, effect }) => (effect ? `${text} [${effect}]` : text)),
        ...(rest ? [rest] : []),
      ]),
    ]),
    ...(points.length > 0 ? ["Before you sign:", ...indented(points)] : []),
  ];
}

function programLines({ all, byProgram }: MoveProof): string[] {
  if (all.verdict === "proved") return ["proved  no record moves"];
  return byProgram.map(({ question: program, verdict, why }) => {
    if (verdict === "broken") return `found   some ${program} records move`;
    if (verdict === "proved") return `proved  no record moves in ${program}`;
    return `undecided whether any ${program} record moves: ${why}`;
  });
}

export function searchLines(report: MoveReport, [old, now]: Sides, options: ProofOptions): string[] {
  const { tried, moves, effects, exemptionsMet, proof } = report;
  return [
    `${pluralize(moves.length, "kind")} of move in ${pluralize(tried, "record")} tried.${proof ? "" : ` ${noProof(options)}`}`,
    ...countLines("By program:", summaryOfSearch(report).byProgram),
    ...overviewLines({ old: old.ruleSet, now: now.ruleSet, tallies: [effects], proof }),
    ...exemptionsMet.map(({ json }) => `Some records move under the exemption ${json.name}.`),
    ...(proof ? ["For every valid record:", ...indented(programLines(proof))] : []),
  ];
}

export function caseloadLines(
  { read, errors, errorLines, counts, months }: CaseloadReport,
  [old, now]: Sides,
): string[] {
  const { moved, byProgram, byApplyReason, byMonths } = counts.toObject();
  const where = `${errors > 1 ? "lines" : "line"} ${listSome(errorLines, errors)}`;
  const caseload = { read, effects: counts.effects, months };
  return [
    `${pluralize(read, "record")} read, ${withCommas(moved)} moved.`,
    ...(errors > 0
      ? [`${pluralize(errors, "record")} could not be decided by either rule set (${where}). The run command says why.`]
      : []),
    ...(months ? [describeMonths(months)] : []),
    ...overviewLines({ old: old.ruleSet, now: now.ruleSet, tallies: [], caseload }),
    ...countLines("By program:", byProgram),
    ...countLines("By Apply Reason, old -> new:", byApplyReason),
    ...countLines("By Apply Date:", byMonths),
  ];
}
