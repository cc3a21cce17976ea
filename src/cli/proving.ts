/** Starts the prover for a command, when it is installed and wanted. */
import type { AnalysisOptions, Verdict } from "../analysis/prover/types";
import { indented } from "./report";
import { yieldToEventLoop } from "./signals";
import { clearProgress, startStatus } from "./terminal";

export interface ProofOptions {
  quick?: boolean;
  timeLimit: number;
}

export async function withProver<T>(
  { quick, timeLimit }: ProofOptions,
  work: (analysis: AnalysisOptions) => Promise<T>,
): Promise<T> {
  const status = startStatus();
  const prover = quick ? undefined : await (await import("../analysis/prover/prover")).startProver(timeLimit);
  const pause = (doing: string): Promise<void> => {
    status.show(doing);
    return yieldToEventLoop();
  };
  try {
    return await work({ prover, pause });
  } finally {
    status.stop();
    clearProgress();
    await prover?.close();
  }
}

export function noProof({ quick }: ProofOptions): string {
  return `This is a search, not a proof${quick ? "" : ": that needs the optional package z3-solver"}.`;
}

export function verdictLines(heading: string, verdicts: Verdict[]): string[] {
  const width = Math.max(...verdicts.map(({ verdict }) => verdict.length));
  return [
    heading,
    ...indented(
      verdicts.map(({ verdict, question, why }) => `${verdict.padEnd(width)}  ${question}${why ? `: ${why}` : ""}`),
    ),
  ];
}
