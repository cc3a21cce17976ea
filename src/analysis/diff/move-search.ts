/** Who moves between two rule sets, when there is no caseload: a search, then a proof of the rest. */
import type { Decider } from "../../runner/decider";
import type { InputRecord } from "../../runner/record";
import { type AnalysisOptions, type ProofResult, type Verdict, verdictOn } from "../prover/types";
import { sampleToRecord } from "../search/sample";
import { searchRecords } from "../search/search";
import { BestExamples, shrink } from "../search/shrink";
import {
  createMoveFinder,
  describeReasons,
  describeShift,
  HEADLINE_FIELDS,
  type Move,
  possibleFields,
  programOf,
  type Sides,
} from "./moves";

interface MoveReport {
  tried: number;
  /** One small example of each kind. */
  moves: Move[];
  /** On the claim that no record moves. None without a prover. */
  proof?: { all: Verdict; byProgram: Verdict[] };
}

const weightOf = ({ changed }: Move): number => changed.filter((field) => HEADLINE_FIELDS.includes(field)).length;

function kindOf(move: Move): string {
  const shift = describeShift(move).replace(/^[\d,]+ months? /, "");
  const what =
    weightOf(move) > 0
      ? [describeReasons(move), move.old.status, move.new.status, shift]
      : [move.new.status, move.changed[0]];
  return [programOf(move), ...what].join(" | ");
}

/** A prover's record that moves, made plain on a side for which it is valid. */
export async function shrinkMove(
  { sample, fields }: ProofResult & { verdict: "broken" },
  sides: Sides,
  stillShows: (record: InputRecord) => Promise<boolean>,
): Promise<InputRecord> {
  const { facts } = await sides[1].trace(sampleToRecord(fields, sample));
  return shrink(sample, sides[facts ? 1 : 0], stillShows, fields);
}

/** Both sides are searched, since each has boundaries of its own. */
export async function searchMoves(
  sides: Sides,
  { prover, pause }: AnalysisOptions = {},
  recordsPerSide = 50_000,
): Promise<MoveReport> {
  const moveOf = createMoveFinder(sides);
  const smallest = new Map<string, Move>();
  const fields = possibleFields(sides[0].ruleSet, sides[1].ruleSet);
  const isPossible = ({ record }: Move): boolean =>
    fields.every(({ name, choices }) => !choices || !(name in record) || choices.bySpelling.has(String(record[name])));
  const isOfKind = (kind: string) => async (record: InputRecord) => {
    const move = await moveOf(record);
    return move !== null && isPossible(move) && kindOf(move) === kind;
  };
  const keep = (move: Move | null): unknown => move && smallest.set(kindOf(move), move);
  let tried = 0;

  async function search(decider: Decider): Promise<void> {
    const examples = new BestExamples<string>();
    for await (const { sample, record, result } of searchRecords(decider, recordsPerSide)) {
      const move = await moveOf(record);
      if (move && isPossible(move)) examples.offer(kindOf(move), sample, result);
      if (++tried % 100 === 0) await pause?.("Searching");
    }
    for (const [kind, { sample }] of examples.best) {
      if (!smallest.has(kind)) keep(await moveOf(await shrink(sample, decider, isOfKind(kind))));
      await pause?.("Searching");
    }
  }

  async function prove(program?: string): Promise<Verdict> {
    const question = program ?? "all";
    const isKnown = [...smallest.values()].some((move) => program === undefined || programOf(move) === program);
    await pause?.(`Proving that no record moves${program === undefined ? "" : ` in ${program}`}`);
    const answer = isKnown
      ? undefined
      : await prover?.proveNoMove(sides, async (record) => (await moveOf(record)) !== null, program);
    if (answer?.verdict === "broken") {
      const move = (await moveOf(sampleToRecord(answer.fields, answer.sample))) as Move;
      const isAlike = async (record: InputRecord): Promise<boolean> => {
        const other = await moveOf(record);
        return other !== null && programOf(other) === programOf(move);
      };
      keep(await moveOf(await shrinkMove(answer, sides, isAlike)));
    }
    return answer ? verdictOn(question, answer) : { question, verdict: "broken" };
  }

  for (const decider of sides) await search(decider);
  const all = prover && (await prove());
  const byProgram: Verdict[] = [];
  for (const program of all ? new Set(sides.flatMap(({ ruleSet }) => [...ruleSet.definition.programs.keys()])) : []) {
    byProgram.push(all?.verdict === "proved" ? { question: program, verdict: "proved" } : await prove(program));
  }
  const moves = [...smallest.values()].sort((a, b) => weightOf(b) - weightOf(a));
  // A program's answer may have settled what the whole left undecided.
  const settled = moves.length > 0 ? "broken" : byProgram.every(({ verdict }) => verdict === "proved") && "proved";
  return {
    tried,
    moves: moves.map((move, index) => ({ ...move, id: `example-${index + 1}` })),
    proof: all && { all: settled ? { question: all.question, verdict: settled } : all, byProgram },
  };
}
