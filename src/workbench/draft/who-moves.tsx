/** Who the draft moves. A search can miss a rare record, so every record that the page has is tried too. */

import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import { EffectTally } from "../../analysis/diff/effect-tally";
import { headingOf } from "../../analysis/diff/effect-words";
import { compareByEffect, kindOfValidMove } from "../../analysis/diff/found-moves";
import { searchMoves } from "../../analysis/diff/move-search";
import type { Move, Sides } from "../../analysis/diff/moves";
import { createMoveFinder, describeShift, moveBetween, programOf } from "../../analysis/diff/moves";
import { overviewOf } from "../../analysis/diff/overview";
import { programName } from "../../explain/entries";
import { mergeFields } from "../../ruleset/merge-fields";
import { createDecider } from "../../runner/decider";
import { recordFromObject } from "../../runner/record";
import { assertDefined } from "../../support/assert";
import { tryOrUndefined } from "../../support/errors";
import { joinWords, pluralize, withCommas } from "../../support/text";
import { createDeciderCache, type Fixture } from "../../testing/fixtures";
import type { DecidedCase, TrialCase } from "../case";
import { caseOfFixture, caseOfRecord } from "../case";
import type { CaseloadState } from "../caseload/use-caseload";
import { FirstFew, Working } from "../components";
import { OverviewSections } from "../effects";
import { BothResults, Inputs } from "../results";
import { useAsync } from "../use-async";
import type { Draft } from "./use-draft";

const RECORDS_PER_SIDE = 15_000;

interface Props {
  draft: Draft;
  decided: DecidedCase | undefined;
  caseload: CaseloadState;
  onOpen(next: TrialCase): void;
  /** Goes to the caseload's records that move. */
  onListMoves(): void;
}

interface Example {
  move: Move;
  /** Where its record is from. Absent for one that the search made up. */
  origin?: string;
  fixture?: Fixture;
}

const exampleOf = (move: Move | null | undefined, origin: string): Example[] => (move ? [{ move, origin }] : []);

/** Each is tried under its own change to the rules, as `test` runs it. */
async function movesInFixtures({ base, ruleSet, fixtures }: Draft, pause: () => Promise<void>): Promise<Example[]> {
  const examples: Example[] = [];
  const before = createDeciderCache(base);
  const after = createDeciderCache(ruleSet);
  for (const fixture of fixtures) {
    const { title, record, variants } = fixture;
    const move = await tryOrUndefined(() => {
      const sides: Sides = [before(variants), after(variants)];
      const fields = mergeFields(sides[0].ruleSet.fields, sides[1].ruleSet.fields);
      return createMoveFinder(sides)(recordFromObject(fields, record));
    });
    if (move) examples.push({ move, origin: `The fixture "${title}"`, fixture });
    await pause();
  }
  return examples;
}

function firstOfEachKind(examples: Example[]): Example[] {
  const kinds = examples.map(({ move }) => kindOfValidMove(move));
  return examples.filter((_, index) => kinds.indexOf(assertDefined(kinds[index])) === index);
}

export function WhoMoves({ draft, decided, caseload, onOpen, onListMoves }: Props): VNode {
  const { base, ruleSet, fixtures } = draft;
  const sides = useMemo((): Sides => [createDecider(base), createDecider(ruleSet)], [base, ruleSet]);
  // The search is slow and does not read the fixtures, so accepting one must not start it again.
  const search = useAsync((pause) => searchMoves(sides, { pause }, RECORDS_PER_SIDE), [sides]);
  const inFixtures = useAsync((pause) => movesInFixtures(draft, pause), [sides, fixtures]);
  const isWorking = !search.current || !inFixtures.current || caseload.isReading;
  if (isWorking || !search.value || !inFixtures.value) return <Working />;

  const { report, refusal } = caseload;
  const yours = decided?.before && moveBetween(decided.trace.record, decided.before, decided.trace.result);
  const inCaseload = (report?.moveExamples ?? []).flatMap((move) =>
    exampleOf(move, `From your caseload${move.id ? `: ${move.id}` : ""}`),
  );
  const examples = firstOfEachKind([
    ...search.value.moves.map((move) => ({ move })),
    ...inFixtures.value,
    ...exampleOf(yours, "Your case"),
    ...inCaseload,
  ]).sort((a, b) => compareByEffect(a.move, b.move));
  const inExamples = new EffectTally();
  for (const { move } of examples) inExamples.add(move);
  const overview = overviewOf({
    old: base,
    now: ruleSet,
    tallies: [search.value.effects, inExamples],
    caseload: report,
  });
  const none = refusal ? "Nothing else that was tried moves." : "Found no move.";
  const tried = [
    "your case",
    ...(report ? ["your caseload"] : []),
    pluralize(fixtures.length, "fixture"),
    pluralize(search.value.tried, "made-up record"),
  ];
  return (
    <>
      {refusal && <p class="problem">Your caseload was not tried. {refusal}</p>}
      <p>
        <strong>{examples.length > 0 ? `Found ${pluralize(examples.length, "kind")} of move.` : none}</strong>{" "}
        {report && `In your caseload, it moves ${withCommas(report.moved ?? 0)} of ${withCommas(report.read)}. `}
        {!!report?.moved && (
          <button type="button" class="link" onClick={onListMoves}>
            List those records
          </button>
        )}{" "}
        <span class="quiet">
          Tried {joinWords(tried)}. <code>apply-date diff</code> can prove who does not move.
        </span>
      </p>
      {report && report.errors > 0 && (
        <p class="note">{pluralize(report.errors, "record")} of your caseload could not be decided.</p>
      )}
      {report?.warnings.map((warning) => (
        <p key={warning} class="note">
          Your caseload: {warning}
        </p>
      ))}
      <OverviewSections overview={overview} points={overview.points} Heading="h3" />
      {examples.length > 0 && <h3>Examples</h3>}
      <FirstFew items={examples} count={4}>
        {({ move, origin, fixture }) => (
          <>
            <button
              type="button"
              class="link"
              onClick={() => onOpen(fixture ? caseOfFixture(fixture) : caseOfRecord(move.record))}
            >
              {programName(programOf(move), ruleSet, base)}: {describeShift(move)}
            </button>{" "}
            <span class="quiet">
              {headingOf(move)}. {origin}
            </span>
            <Inputs record={move.record} old={base} now={ruleSet} />
            <BothResults old={move.old} now={move.new} ruleSet={ruleSet} />
          </>
        )}
      </FirstFew>
    </>
  );
}
