/** What the other tools know of the prover. They are handed one, or do without. */
import type { Exemption, Field } from "../../ruleset/model";
import type { Decider } from "../../runner/decider";
import type { InputRecord } from "../../runner/record";
import type { Difference, Transition } from "../diff/effect-tally";
import type { Effect } from "../diff/effects";
import type { Sample } from "../search/sample";
import type { Situation } from "../situations";

export interface CounterExample {
  verdict: "broken";
  sample: Sample;
  fields: readonly Field[];
}

export interface Undecided {
  verdict: "undecided";
  /** Completes "Undecided: ...". */
  why: string;
  /** What would let it be decided. */
  fix: string;
}

export type ProofResult = { verdict: "proved" } | CounterExample | Undecided;

/** A claim as people read it, with what came of it. */
export interface Verdict {
  question: string;
  verdict: ProofResult["verdict"];
  why?: string;
}

export function verdictOn(question: string, result: ProofResult): Verdict {
  return result.verdict === "undecided"
    ? { question, verdict: result.verdict, why: result.why }
    : { question, verdict: result.verdict };
}

/** Which moves are asked about. Each part that is given narrows them. */
export interface MoveQuestion {
  program?: string;
  effect?: Effect;
  /** Moves that go one of these ways are left out. */
  except?: Transition[];
  /** The move has no effect, and differs in some way other than these. */
  differsBeyond?: Difference[];
  /** One of the new rules', which must cover the record. */
  exemption?: Exemption;
}

export interface Prover {
  /**
   * That no valid record is in any of these situations. A counter-example that nobody will read need not be
   * `realistic`, which saves time.
   */
  proveNever(decider: Decider, situations: Situation[], options?: { realistic: boolean }): Promise<ProofResult>;
  /** That no record moves, or none in the way that is asked about. `isMove` confirms a record that does. */
  proveNoMove(
    sides: [Decider, Decider],
    isMove: (record: InputRecord) => Promise<boolean>,
    question?: MoveQuestion,
  ): Promise<ProofResult>;
  close(): Promise<void>;
}

export interface AnalysisOptions {
  /** Without one there is only the search. */
  prover?: Prover | undefined;
  /** Awaited now and then with what is being done, so that a terminal can show it and a page can stay responsive. */
  pause?: (activity: string) => Promise<void>;
}
