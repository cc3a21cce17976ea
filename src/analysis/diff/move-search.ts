/** Finds who moves between two rule sets when there is no caseload: a search, and then a proof for the rest. */

import { type Exemption, type Field, isSameField } from "../../ruleset/model";
import type { Decider } from "../../runner/decider";
import type { InputRecord } from "../../runner/record";
import type { Result } from "../../runner/types";
import { assertDefined } from "../../support/assert";
import type { AnalysisOptions, Verdict } from "../prover/types";
import type { Sample } from "../search/sample";
import { sampleToRecord } from "../search/sample";
import { RECORDS_PER_PAUSE, searchRecords } from "../search/search";
import { BestExamples } from "../search/shrink";
import type { EffectTally } from "./effect-tally";
import type { Effect } from "./effects";
import { FoundMoves } from "./found-moves";
import { type MoveProof, proveMoves, shrinkMove } from "./move-proof";
import type { Move, Sides } from "./moves";
import { createMoveFinder } from "./moves";
import { possibleFields } from "./possible-fields";
import { changedConditions, declarationProbes, programProbes } from "./probes";

const SAMPLES_PROBED = 50;

export interface MoveReport {
  tried: number;
  /** One small example of each kind of move, in order of their effects. */
  moves: Move[];
  effects: EffectTally;
  /** The new rules' exemptions under which some record moves. */
  exemptionsMet: Exemption[];
  /** Absent without a prover. */
  proof?: MoveProof;
}

/** What came of the claim that no record has this effect. */
export function noRecordHas(effect: Effect, { effects, proof }: MoveReport): Verdict["verdict"] {
  if (effects.countOf(effect) > 0) return "broken";
  return proof?.noOtherRecordHas.get(effect)?.verdict ?? "undecided";
}

export async function searchMoves(
  sides: Sides,
  { prover, pause }: AnalysisOptions = {},
  recordsPerSide = 50_000,
): Promise<MoveReport> {
  const findMove = createMoveFinder(sides);
  const fields = possibleFields(sides[0].ruleSet, sides[1].ruleSet);
  const found = new FoundMoves(sides);
  let tried = 0;

  async function findPossibleMove(record: InputRecord): Promise<Move | null> {
    const move = await findMove(record);
    const isPossible = ({ name, choices }: Field): boolean =>
      !choices || move?.record[name] === undefined || choices.bySpelling.has(String(move.record[name]));
    return move && fields.every(isPossible) ? move : null;
  }

  async function search(decider: Decider, otherSide: Decider): Promise<void> {
    const { ruleSet } = decider;
    const other = otherSide.ruleSet;
    const ownSlots = fields.map((field) => ruleSet.fields.findIndex((own) => isSameField(own, field)));
    const examples = new BestExamples<string>();

    /** The sample has the fields of both sides. `result` is this side's. */
    async function trySample(sample: Sample, result: Result): Promise<void> {
      const record = sampleToRecord(fields, sample);
      const move = await findPossibleMove(record);
      if (!move) return;
      await found.note(move, record);
      const kind = found.kindOf(move, record);
      const isNewKind = !examples.best.has(kind);
      examples.offer(kind, sample, result);
      // A move that is hard to find in one program is as hard to find in the next, and is often the same record.
      if (isNewKind) await tryProbes(programProbes(sample, fields));
    }

    async function tryProbes(probes: Sample[]): Promise<void> {
      for (const probe of probes) {
        const { result, facts, record } = await decider.trace(sampleToRecord(fields, probe));
        if (facts || (await otherSide.decide(record)).facts) await trySample(probe, result);
      }
    }

    let samplesToProbe = SAMPLES_PROBED;
    const focus = [...changedConditions(ruleSet, other), ...ruleSet.exemptions.map(({ when }) => when)];
    for await (const { sample: ownSample, result } of searchRecords(decider, recordsPerSide, focus)) {
      const sample = ownSlots.map((slot) => ownSample[slot] ?? null);
      await trySample(sample, result);
      if (samplesToProbe > 0 && result.status !== "error") {
        samplesToProbe--;
        await tryProbes(declarationProbes(sample, fields, [ruleSet, other]));
      }
      if (++tried % RECORDS_PER_PAUSE === 0) await pause?.("Searching");
    }
    for (const [kind, { sample }] of examples.best) {
      const isOfKind = async (record: InputRecord): Promise<boolean> => {
        const move = await findPossibleMove(record);
        return move !== null && found.kindOf(move, record) === kind;
      };
      if (found.hasExample(kind)) continue;
      const record = await shrinkMove({ sample, fields }, sides, isOfKind);
      await found.keep(assertDefined(await findMove(record)), record);
      await pause?.("Searching");
    }
  }

  // Both sides are searched, since each has boundaries of its own.
  await search(sides[0], sides[1]);
  await search(sides[1], sides[0]);
  const proof = prover && (await proveMoves(sides, found, prover, pause));
  const exemptionsMet = sides[1].ruleSet.exemptions.filter((each) => !found.unmetExemptions.includes(each));
  return { tried, moves: found.examples(), effects: found.effects, exemptionsMet, proof };
}
