/** What the other tools know of the prover. They are handed one, or do without. */
import type { Field, Guarantee, Rule } from "../../ruleset/model";
import type { Decider } from "../../runner/decider";
import type { Trace } from "../../runner/decision";
import type { InputRecord } from "../../runner/record";
import type { Sample } from "../search/sample";

/** Something that is said of every valid record. */
export type Claim =
  { guarantee: Guarantee } | { every: "decision" | "Apply Date" } | { neverDecides: Rule } | { neverFits: Rule };

export interface CounterExample {
  verdict: "broken";
  sample: Sample;
  fields: readonly Field[];
}

export type ProofResult = { verdict: "proved" } | CounterExample | { verdict: "undecided"; why: string };

/** A claim as people read it, with what came of it. */
export interface Verdict {
  question: string;
  verdict: ProofResult["verdict"];
  why?: string;
}

export function verdictOn(question: string, result: ProofResult): Verdict {
  return result.verdict === "undecided" ? { question, ...result } : { question, verdict: result.verdict };
}

export interface Prover {
  /** `isBrokenBy` is the same claim put to the real runner, which must confirm any counter-example. */
  prove(decider: Decider, claim: Claim, isBrokenBy: (trace: Trace) => boolean): Promise<ProofResult>;
  /** That the two sides give every record the same result, or every record of one program. */
  proveNoMove(
    sides: [Decider, Decider],
    isMove: (record: InputRecord) => Promise<boolean>,
    program?: string,
  ): Promise<ProofResult>;
  close(): Promise<void>;
}

export interface AnalysisOptions {
  /** Without one there is only the search. */
  prover?: Prover | undefined;
  /** Awaited now and then with what is being done, so that a terminal can show it and a page can stay responsive. */
  pause?: (activity: string) => Promise<void>;
}
