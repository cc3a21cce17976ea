/** Finds who moves between two rule sets when there is no caseload: a search, and then a proof for the rest. */

import type { Field, RuleSet } from "../../ruleset/model";
import { createRecordChecker } from "../../runner/check-record";
import type { Decider } from "../../runner/decider";
import type { InputRecord } from "../../runner/record";
import { NO_SETTINGS } from "../../runner/settings";
import type { Result } from "../../runner/types";
import { assertDefined } from "../../support/assert";
import type { AnalysisOptions, CounterExample, Prover, Verdict } from "../prover/types";
import { verdictOn } from "../prover/types";
import type { Sample } from "../search/sample";
import { sampleToRecord } from "../search/sample";
import { RECORDS_PER_PAUSE, searchRecords } from "../search/search";
import { BestExamples, shrink } from "../search/shrink";
import type { Move, Sides } from "./moves";
import {
  createMoveFinder,
  describeDirection,
  describeReasons,
  HEADLINE_FIELDS,
  possibleFields,
  programOf,
} from "./moves";
import { changedConditions, declarationProbes, programProbes } from "./probes";

const SAMPLES_PROBED = 50;

export interface MoveReport {
  tried: number;
  /** One small example of each kind of move. */
  moves: Move[];
  /** Absent without a prover. */
  proof?: MoveProof;
}

/** What came of the claim that no record moves. In `byProgram`, each question is a program's code. */
export interface MoveProof {
  all: Verdict;
  byProgram: Verdict[];
}

const headlineCount = ({ changed }: Move): number => changed.filter((field) => HEADLINE_FIELDS.includes(field)).length;

/** Moves are of one kind if they differ only in their records and in how many months the date goes. */
export function kindOfValidMove(move: Move): string {
  if (headlineCount(move) === 0) return [programOf(move), move.new.status, move.changed[0]].join(" | ");
  const direction = describeDirection(move);
  return [programOf(move), describeReasons(move), move.old.status, move.new.status, direction].join(" | ");
}

/** Simplifies a record that the prover found to move. It may be valid on one side only, and is shrunk on that side. */
export async function shrinkMove(
  { sample, fields }: CounterExample,
  [old, now]: Sides,
  stillShows: (record: InputRecord) => Promise<boolean>,
): Promise<InputRecord> {
  const isValidNow = (await now.trace(sampleToRecord(fields, sample))).facts !== undefined;
  return shrink(sample, isValidNow ? now : old, stillShows, fields);
}

export async function searchMoves(
  sides: Sides,
  { prover, pause }: AnalysisOptions = {},
  recordsPerSide = 50_000,
): Promise<MoveReport> {
  const findMove = createMoveFinder(sides);
  const fields = possibleFields(sides[0].ruleSet, sides[1].ruleSet);
  const exampleByKind = new Map<string, Move>();
  const programsThatMove = new Set<string>();
  const checkers = sides.map(({ ruleSet }) => createRecordChecker(ruleSet));
  let tried = 0;

  /** Records that only one side can read are one kind for each field at fault, whatever the other side makes of them. */
  function kindOf(move: Move, record: InputRecord): string {
    const errors = checkers.map((check) => check(record, NO_SETTINGS).errors?.[0]?.field);
    return errors.some(Boolean) ? `unreadable | ${errors.join(" | ")}` : kindOfValidMove(move);
  }

  async function findPossibleMove(record: InputRecord): Promise<Move | null> {
    const move = await findMove(record);
    const isPossible = ({ name, choices }: Field): boolean =>
      !choices || move?.record[name] === undefined || choices.bySpelling.has(String(move.record[name]));
    return move && fields.every(isPossible) ? move : null;
  }

  async function keepExample(record: InputRecord): Promise<void> {
    const move = await findMove(record);
    if (!move) return;
    programsThatMove.add(programOf(move));
    if (!exampleByKind.has(kindOf(move, record))) exampleByKind.set(kindOf(move, record), move);
  }

  async function search(decider: Decider, other: RuleSet): Promise<void> {
    const { ruleSet } = decider;
    const examples = new BestExamples<string>();
    async function tryRecord(sample: Sample, record: InputRecord, result: Result): Promise<void> {
      const move = await findPossibleMove(record);
      if (!move) return;
      programsThatMove.add(programOf(move));
      const kind = kindOf(move, record);
      const isNewKind = !examples.best.has(kind);
      examples.offer(kind, sample, result);
      // A move that is hard to find in one program is as hard to find in the next, and is often the same record.
      if (isNewKind) await tryProbes(programProbes(sample, ruleSet.fields));
    }

    async function tryProbes(probes: Sample[]): Promise<void> {
      for (const probe of probes) {
        const probed = await decider.trace(sampleToRecord(ruleSet.fields, probe));
        // One that this side cannot read is tried when the other side is searched.
        if (probed.facts) await tryRecord(probe, probed.record, probed.result);
      }
    }

    let samplesToProbe = SAMPLES_PROBED;
    for await (const { sample, record, result } of searchRecords(
      decider,
      recordsPerSide,
      changedConditions(ruleSet, other),
    )) {
      await tryRecord(sample, record, result);
      if (samplesToProbe > 0 && result.status !== "error") {
        samplesToProbe--;
        await tryProbes(declarationProbes(sample, ruleSet.fields, other));
      }
      if (++tried % RECORDS_PER_PAUSE === 0) await pause?.("Searching");
    }
    for (const [kind, { sample }] of examples.best) {
      const isOfKind = async (record: InputRecord): Promise<boolean> => {
        const move = await findPossibleMove(record);
        return move !== null && kindOf(move, record) === kind;
      };
      if (!exampleByKind.has(kind)) await keepExample(await shrink(sample, decider, isOfKind));
      await pause?.("Searching");
    }
  }

  /** For one program, or for all. A move that the prover finds is kept as an example. */
  async function proveNoMove(withProver: Prover, program?: string): Promise<Verdict> {
    const question = program ?? "all";
    const isKnownToMove = program === undefined ? programsThatMove.size > 0 : programsThatMove.has(program);
    if (isKnownToMove) return { question, verdict: "broken" };
    await pause?.(`Proving that no record moves${program === undefined ? "" : ` in ${program}`}`);
    const proof = await withProver.proveNoMove(sides, async (record) => (await findMove(record)) !== null, program);
    if (proof.verdict === "broken") {
      const found = assertDefined(await findMove(sampleToRecord(proof.fields, proof.sample)));
      const movesInSameProgram = async (record: InputRecord): Promise<boolean> => {
        const move = await findMove(record);
        return move !== null && programOf(move) === programOf(found);
      };
      await keepExample(await shrinkMove(proof, sides, movesInSameProgram));
    }
    return verdictOn(question, proof);
  }

  async function proveEachProgram(withProver: Prover): Promise<MoveProof> {
    const all = await proveNoMove(withProver);
    const byProgram: Verdict[] = [];
    for (const program of new Set(sides.flatMap(({ ruleSet }) => [...ruleSet.definition.programs.keys()]))) {
      byProgram.push(all.verdict === "proved" ? { ...all, question: program } : await proveNoMove(withProver, program));
    }
    // The answers for the programs may settle what the proof for all left undecided.
    const { question } = all;
    if (exampleByKind.size > 0) return { all: { question, verdict: "broken" }, byProgram };
    if (byProgram.every(({ verdict }) => verdict === "proved"))
      return { all: { question, verdict: "proved" }, byProgram };
    return { all, byProgram };
  }

  // Both sides are searched, since each has boundaries of its own.
  await search(sides[0], sides[1].ruleSet);
  await search(sides[1], sides[0].ruleSet);
  const proof = prover && (await proveEachProgram(prover));
  const moves = [...exampleByKind.values()].sort((a, b) => headlineCount(b) - headlineCount(a));
  return { tried, moves: moves.map((move, index) => ({ ...move, id: `example-${index + 1}` })), proof };
}
