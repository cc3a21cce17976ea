/** Who moves. Every example is made up, and a caseload gives counts only. */

import type { VNode } from "preact";
import { headingOf, programCodes } from "../../analysis/diff/effect-words";
import type { Move } from "../../analysis/diff/moves";
import { describeDirection, describeShiftBetween, programOf, realApplyDate } from "../../analysis/diff/moves";
import { describeOtherColumns } from "../../analysis/diff/overview";
import { programName } from "../../explain/entries";
import { statusWord } from "../../explain/explain";
import type { RuleSet } from "../../ruleset/model";
import type { Result } from "../../runner/types";
import { assertDefined } from "../../support/assert";
import { joinWords, pluralize, withCommas } from "../../support/text";
import { BothResults, Inputs } from "../../workbench/results";
import type { MemoCaseload, MemoData } from "./memo-data";

const nameOf = (code: string, { old, now }: MemoData): string => programName(code, now.ruleSet, old.ruleSet);

/** The programs in which someone moves, those in which it is proved that nobody does, and the rest. */
function describeWhoMoves(data: MemoData): string {
  const { old, now, search, caseload } = data;
  const codes = programCodes(old.ruleSet, now.ruleSet);
  const verdictIn = (code: string) => search.proof?.byProgram.find(({ question }) => question === code)?.verdict;
  const moves = (code: string): boolean =>
    verdictIn(code) === "broken" ||
    search.moves.some((move) => programOf(move) === code) ||
    Boolean(caseload?.counts.toObject().byProgram[code]);
  function sentence(start: string, some: string[], last: "and" | "or"): string[] {
    const names = some.map((code) => nameOf(code, data));
    return names.length > 0 ? [`${start} ${joinWords(names, last)}.`] : [];
  }
  const proved = codes.filter((code) => !moves(code) && verdictIn(code) === "proved");
  const searched = codes.filter((code) => !moves(code) && !proved.includes(code));
  return [
    ...sentence("Some results change in", codes.filter(moves), "and"),
    ...sentence("It is proved that none changes in", proved, "or"),
    ...sentence("A search, which can miss a rare case, found no change in", searched, "or"),
    describeOtherColumns(old.ruleSet, now.ruleSet),
  ]
    .join(" ")
    .trim();
}

function outcomeWords(result: Result): string {
  if (result.status === "error") return "refused as an error";
  return `${statusWord(result).toLowerCase()}${result.applyReason === null ? "" : ` as "${result.applyReason}"`}`;
}

/** Undefined unless the first month that can be cut is known on both sides, and moves. */
function describeCutShift({ old, new: now }: Move): string | undefined {
  if (old.status === "error" || now.status === "error") return undefined;
  const from = old.earliestDecreaseDate;
  const to = now.earliestDecreaseDate;
  return from && to && from !== to ? describeShiftBetween(from, to) : undefined;
}

/** Follows the names of the programs. */
function describeKind(move: Move, { results }: RuleSet): string {
  const start = `some changes that were ${outcomeWords(move.old)}`;
  const dateShift =
    realApplyDate(move.old) && realApplyDate(move.new) && move.changed.includes("applyDate") && describeDirection(move);
  if (outcomeWords(move.old) !== outcomeWords(move.new))
    return `${start} are now ${outcomeWords(move.new)}${dateShift ? `, and their Apply Date is ${dateShift}` : ""}.`;
  if (dateShift) return `${start} get an Apply Date that is ${dateShift}.`;
  const cutShift = describeCutShift(move);
  if (cutShift) return `${start} keep their Apply Date, and the cut comes ${cutShift}.`;
  const labels = move.changed.map((name) => results.find((each) => each.name === name)?.label ?? name);
  return `some changes keep their Apply Date and Apply Reason. What differs: ${joinWords(labels)}.`;
}

/** One example serves for all the programs of which the same is said. */
function kindsOf(moves: Move[], data: MemoData): { sentence: string; example: Move }[] {
  const { ruleSet } = data.now;
  const order = [...ruleSet.definition.programs.keys()];
  const byWords = new Map<string, Move[]>();
  for (const move of moves) {
    const words = describeKind(move, ruleSet);
    byWords.set(words, [...(byWords.get(words) ?? []), move]);
  }
  return [...byWords].map(([words, unsorted]) => {
    const alike = unsorted.toSorted((a, b) => order.indexOf(programOf(a)) - order.indexOf(programOf(b)));
    const programs = new Set(alike.map((move) => nameOf(programOf(move), data)));
    return { sentence: `In ${joinWords([...programs])}, ${words}`, example: assertDefined(alike[0]) };
  });
}

function Counts({ heading, counts }: { heading: string; counts: [string, number][] }): VNode {
  return (
    <div>
      <h4>{heading}</h4>
      <ul>
        {counts.map(([what, count]) => (
          <li key={what}>
            {what}: {withCommas(count)}
          </li>
        ))}
      </ul>
    </div>
  );
}

function describeReasonChange(reasons: string): string {
  const [old, now] = reasons.split(" -> ");
  return old === now ? `Still ${old}` : reasons.replace(" -> ", " becomes ");
}

function Caseload({ caseload: { read, counts }, data }: { caseload: MemoCaseload; data: MemoData }): VNode {
  const { moved, byProgram, byApplyReason, byMonths } = counts.toObject();
  // A record that is an error may hold any text in place of a program, and no record's value may be shown.
  const known = Object.entries(byProgram).filter(([code]) =>
    [data.old, data.now].some(({ ruleSet }) => ruleSet.definition.programs.has(code)),
  );
  const unknown = known.reduce((left, [, count]) => left - count, moved);
  const programs = known.map(([code, count]): [string, number] => [nameOf(code, data), count]);
  return (
    <article>
      <p class="what">
        In the caseload: {pluralize(read, "record")} read, {withCommas(moved)} moved.
      </p>
      {moved > 0 && (
        <div class="counts">
          <Counts heading="By program" counts={unknown > 0 ? [...programs, ["Not known", unknown]] : programs} />
          <Counts
            heading="By Apply Reason"
            counts={Object.entries(byApplyReason).map(([what, count]) => [describeReasonChange(what), count])}
          />
          <Counts heading="By Apply Date" counts={Object.entries(byMonths)} />
        </div>
      )}
    </article>
  );
}

export function Moves({ data }: { data: MemoData }): VNode {
  const { old, now, search, caseload } = data;
  const headings = [...new Set(search.moves.map(headingOf))];
  return (
    <>
      <p>
        {describeWhoMoves(data)}{" "}
        {headings.length > 0 && (
          <span class="quiet">These kinds were found, and there may be more. Each example is made up.</span>
        )}
      </p>
      {caseload && <Caseload caseload={caseload} data={data} />}
      {headings.map((heading) => (
        <div key={heading}>
          <h3>{heading}</h3>
          <ul class="kinds">
            {kindsOf(
              search.moves.filter((move) => headingOf(move) === heading),
              data,
            ).map(({ sentence, example }) => (
              <li key={sentence}>
                <strong>{sentence}</strong>
                <Inputs record={example.record} old={old.ruleSet} now={now.ruleSet} />
                <BothResults old={example.old} now={example.new} ruleSet={now.ruleSet} />
              </li>
            ))}
          </ul>
        </div>
      ))}
    </>
  );
}
