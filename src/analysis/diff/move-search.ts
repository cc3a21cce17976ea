/** Who moves between two rule sets, when there is no caseload: a search, then a proof of the rest. */
import type { Decider } from "../../runner/decider";
import type { Entry } from "../../runner/record";
import { type Answer, type Effort, type Verdict, verdictOn } from "../prover/types";
import { entryFor } from "../search/sample";
import { searchRecords } from "../search/search";
import { Examples, shrink } from "../search/shrink";
import {
  createMoveFinder,
  HEADLINE_FIELDS,
  type Move,
  possibleFields,
  programOf,
  reasonsOf,
  type Sides,
  shiftOf,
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
  const shift = shiftOf(move).replace(/^[\d,]+ months? /, "");
  const what =
    weightOf(move) > 0
      ? [reasonsOf(move), move.old.status, move.new.status, shift]
      : [move.new.status, move.changed[0]];
  return [programOf(move), ...what].join(" | ");
}

/** A prover's record that moves, made plain on a side for which it is valid. */
export async function plainMove(
  { sample, fields }: Answer & { verdict: "broken" },
  sides: Sides,
  stillShows: (entry: Entry) => Promise<boolean>,
): Promise<Entry> {
  const { facts } = await sides[1].trace(entryFor(fields, sample));
  return shrink(sample, sides[facts ? 1 : 0], stillShows, fields);
}

/** Both sides are searched, since each has boundaries of its own. */
export async function searchMoves(
  sides: Sides,
  { prover, pause }: Effort = {},
  recordsPerSide = 50_000,
): Promise<MoveReport> {
  const moveOf = createMoveFinder(sides);
  const smallest = new Map<string, Move>();
  const fields = possibleFields(sides[0].ruleSet, sides[1].ruleSet);
  const isPossible = ({ record }: Move): boolean =>
    fields.every(({ name, choices }) => !choices || !(name in record) || choices.bySpelling.has(String(record[name])));
  const isOfKind = (kind: string) => async (entry: Entry) => {
    const move = await moveOf(entry);
    return move !== null && isPossible(move) && kindOf(move) === kind;
  };
  const keep = (move: Move | null): unknown => move && smallest.set(kindOf(move), move);
  let tried = 0;

  async function search(decider: Decider): Promise<void> {
    const examples = new Examples<string>();
    for await (const { sample, entry, result } of searchRecords(decider, recordsPerSide)) {
      const move = await moveOf(entry);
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
      : await prover?.proveNoMove(sides, async (entry) => (await moveOf(entry)) !== null, program);
    if (answer?.verdict === "broken") {
      const move = (await moveOf(entryFor(answer.fields, answer.sample))) as Move;
      const isAlike = async (entry: Entry): Promise<boolean> => {
        const other = await moveOf(entry);
        return other !== null && programOf(other) === programOf(move);
      };
      keep(await moveOf(await plainMove(answer, sides, isAlike)));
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
