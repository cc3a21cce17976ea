/** Asks the prover about each program, effect and exemption for which the search may have missed a move. */

import type { Exemption } from "../../ruleset/model";
import type { InputRecord } from "../../runner/record";
import { assertDefined } from "../../support/assert";
import type { AnalysisOptions, CounterExample, MoveQuestion, Prover, Verdict } from "../prover/types";
import { verdictOn } from "../prover/types";
import { sampleToRecord } from "../search/sample";
import { shrink } from "../search/shrink";
import { isSameTransition, transitionOf, unexplainedDifferences } from "./effect-tally";
import { programCodes } from "./effect-words";
import { EFFECTS, type Effect, effectsOf } from "./effects";
import { exemptionsCovering, type FoundMoves } from "./found-moves";
import type { Sides } from "./moves";
import { createMoveFinder, programOf } from "./moves";

/** What came of the claim that no record moves. */
export interface MoveProof {
  all: Verdict;
  /** Each question is a program's code. */
  byProgram: Verdict[];
  /** Whether it is proved that no record has the effect, other than in the programs where it was found. */
  noOtherRecordHas: Map<Effect, Verdict>;
  /** Whether it is proved that records with no effect differ only in the ways that were found. */
  noOtherDifference: Verdict;
  /** Those under which it is proved that no record moves. */
  untouchedExemptions: Exemption[];
}

/** Simplifies a record that moves. It may be valid on one side only, and is shrunk on that side. */
export async function shrinkMove(
  { sample, fields }: Pick<CounterExample, "sample" | "fields">,
  [old, now]: Sides,
  stillShows: (record: InputRecord) => Promise<boolean>,
): Promise<InputRecord> {
  const isValidNow = (await now.trace(sampleToRecord(fields, sample))).facts !== undefined;
  return shrink(sample, isValidNow ? now : old, stillShows, fields);
}

/** Any move that the prover finds is added to `found`. */
export async function proveMoves(
  sides: Sides,
  found: FoundMoves,
  prover: Prover,
  pause: AnalysisOptions["pause"],
): Promise<MoveProof> {
  const findMove = createMoveFinder(sides);
  const [old, now] = sides;

  async function answers(
    record: InputRecord,
    { program, effect, except = [], differsBeyond, exemption }: MoveQuestion,
  ): Promise<boolean> {
    const move = await findMove(record);
    if (!move || (program !== undefined && programOf(move) !== program)) return false;
    if (effect && !effectsOf(move).includes(effect)) return false;
    if (except.some((each) => isSameTransition(each, transitionOf(move)))) return false;
    if (differsBeyond && unexplainedDifferences(move).every((each) => differsBeyond.includes(each))) return false;
    return !exemption || (await exemptionsCovering(record, [exemption], now)).length > 0;
  }

  async function ask(name: string, question: MoveQuestion): Promise<Verdict> {
    await pause?.(`Proving who moves: ${name}`);
    const proof = await prover.proveNoMove(sides, (record) => answers(record, question), question);
    if (proof.verdict === "broken") {
      const program = programOf(assertDefined(await findMove(sampleToRecord(proof.fields, proof.sample))));
      const record = await shrinkMove(proof, sides, (each) => answers(each, { ...question, program }));
      await found.keep(assertDefined(await findMove(record)), record);
    }
    return verdictOn(name, proof);
  }

  /** One example could hide a graver one, so the question is asked again, leaving out what has been found. */
  async function askUntilNoMore(name: string, nextQuestion: () => MoveQuestion): Promise<Verdict> {
    if (noneMoves) return proved(name);
    for (;;) {
      const verdict = await ask(name, nextQuestion());
      if (verdict.verdict !== "broken") return verdict;
    }
  }

  const broken = (question: string): Verdict => ({ question, verdict: "broken" });
  const proved = (question: string): Verdict => ({ question, verdict: "proved" });
  let all = found.programs.size > 0 ? broken("all") : await ask("all", {});
  const noneMoves = all.verdict === "proved";

  // The order is that of importance, since the questions share the prover's time.
  const noOtherRecordHas = new Map<Effect, Verdict>();
  for (const effect of EFFECTS) {
    const verdict = await askUntilNoMore(effect, () => ({ effect, except: found.effects.transitionsOf(effect) }));
    noOtherRecordHas.set(effect, verdict);
  }
  const noOtherDifference = await askUntilNoMore("other differences", () => ({
    differsBeyond: [...found.effects.differences],
  }));

  const untouchedExemptions: Exemption[] = [];
  for (const exemption of found.unmetExemptions) {
    const isUntouched = noneMoves || (await ask(exemption.json.name, { exemption })).verdict === "proved";
    if (isUntouched) untouchedExemptions.push(exemption);
  }

  const byProgram: Verdict[] = [];
  for (const program of programCodes(now.ruleSet, old.ruleSet)) {
    if (found.programs.has(program)) byProgram.push(broken(program));
    else byProgram.push(noneMoves ? proved(program) : await ask(program, { program }));
  }

  // The later answers may settle what the proof for all left undecided.
  if (found.programs.size > 0) all = broken("all");
  else if (byProgram.every(({ verdict }) => verdict === "proved")) all = proved("all");
  return { all, byProgram, noOtherRecordHas, noOtherDifference, untouchedExemptions };
}
