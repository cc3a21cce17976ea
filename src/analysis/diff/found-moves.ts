/** What the search and the prover have found so far. */

import { holds } from "../../ruleset/evaluate";
import type { Exemption } from "../../ruleset/model";
import { createRecordChecker } from "../../runner/check-record";
import type { Decider } from "../../runner/decider";
import type { InputRecord } from "../../runner/record";
import { NO_SETTINGS, type Settings } from "../../runner/settings";
import { EffectTally } from "./effect-tally";
import { EFFECTS, effectsOf } from "./effects";
import type { Move, Sides } from "./moves";
import { describeDirection, describeReasons, HEADLINE_FIELDS, programOf } from "./moves";

const headlineCount = ({ changed }: Move): number => changed.filter((field) => HEADLINE_FIELDS.includes(field)).length;

/** Moves are of one kind if they differ only in their records and in how many months the date goes. */
export function kindOfValidMove(move: Move): string {
  const how =
    headlineCount(move) === 0 ? [move.changed[0]] : [describeReasons(move), move.old.status, describeDirection(move)];
  return [programOf(move), move.new.status, ...how, ...effectsOf(move)].join(" | ");
}

/** The worse effects come first, and moves with none come last. */
export function compareByEffect(a: Move, b: Move): number {
  const rankOf = (move: Move): string =>
    EFFECTS.map((effect) => (effectsOf(move).includes(effect) ? "a" : "b")).join("");
  return rankOf(a).localeCompare(rankOf(b)) || headlineCount(b) - headlineCount(a);
}

/** Those of these exemptions that cover a record. */
export async function exemptionsCovering(
  record: InputRecord,
  exemptions: readonly Exemption[],
  { trace }: Decider,
  settings?: Settings,
): Promise<Exemption[]> {
  if (exemptions.length === 0) return [];
  const { facts } = await trace(record, settings);
  return exemptions.filter(({ when }) => facts && holds(when, facts));
}

export class FoundMoves {
  readonly programs = new Set<string>();
  readonly effects = new EffectTally();
  /** The new rules' exemptions under which no record has moved yet. */
  unmetExemptions: readonly Exemption[];
  private readonly exampleByKind = new Map<string, Move>();
  private readonly checkers: ReturnType<typeof createRecordChecker>[];

  constructor(private readonly sides: Sides) {
    this.unmetExemptions = sides[1].ruleSet.exemptions;
    this.checkers = sides.map(({ ruleSet }) => createRecordChecker(ruleSet));
  }

  /** Records that only one side can read are not told apart by program or reason, but by the field at fault. */
  kindOf(move: Move, record: InputRecord): string {
    const errors = this.checkers.map((check) => check(record, NO_SETTINGS).errors?.[0]?.field);
    return errors.some(Boolean) ? ["unreadable", ...errors, ...effectsOf(move)].join(" | ") : kindOfValidMove(move);
  }

  async note(move: Move, record: InputRecord): Promise<void> {
    this.programs.add(programOf(move));
    this.effects.add(move);
    const met = await exemptionsCovering(record, this.unmetExemptions, this.sides[1]);
    this.unmetExemptions = this.unmetExemptions.filter((exemption) => !met.includes(exemption));
  }

  hasExample(kind: string): boolean {
    return this.exampleByKind.has(kind);
  }

  /** Notes the move, and keeps it if it is the first example of its kind. */
  async keep(move: Move, record: InputRecord): Promise<void> {
    await this.note(move, record);
    const kind = this.kindOf(move, record);
    if (!this.hasExample(kind)) this.exampleByKind.set(kind, move);
  }

  examples(): Move[] {
    const moves = [...this.exampleByKind.values()].sort(compareByEffect);
    return moves.map((move, index) => ({ ...move, id: `example-${index + 1}` }));
  }
}
