/** What the other tools know of the prover. They are handed one, or do without. */
import type { Field, Guarantee, Rule } from "../../ruleset/model";
import type { Decider } from "../../runner/decider";
import type { Trace } from "../../runner/decision";
import type { InputRecord } from "../../runner/record";
import type { Sample } from "../search/sample";

/** Something said of every valid record. */
export type Claim =
  { guarantee: Guarantee } | { every: "decision" | "Apply Date" } | { neverDecides: Rule } | { neverFits: Rule };

export type ProofResult =
  | { verdict: "proved" }
  | { verdict: "broken"; sample: Sample; fields: readonly Field[] }
  | { verdict: "undecided"; why: string };

/** A question as people read it, with its answer. */
export interface Verdict {
  question: string;
  verdict: ProofResult["verdict"];
  why?: string;
}

export const verdictOn = (question: string, answer: ProofResult): Verdict => ({
  question,
  verdict: answer.verdict,
  ...(answer.verdict === "undecided" && { why: answer.why }),
});

export interface Prover {
  prove(decider: Decider, claim: Claim, isBrokenBy: (trace: Trace) => boolean): Promise<ProofResult>;
  proveNoMove(
    sides: [Decider, Decider],
    isMove: (record: InputRecord) => Promise<boolean>,
    program?: string,
  ): Promise<ProofResult>;
  close(): Promise<void>;
}

export interface AnalysisOptions {
  prover?: Prover | undefined;
  /** Called now and then with what is being done, so that a terminal can show it, and a page stay responsive. */
  pause?: (doing: string) => Promise<void>;
}
