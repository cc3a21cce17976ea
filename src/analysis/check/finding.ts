import type { Trace } from "../../runner/decision";
import type { Fault } from "../../support/errors";
import type { Claim } from "../prover/types";

export interface Finding extends Fault {
  /** Only a fault fails the check. A note is not counted. */
  severity: "fault" | "warning" | "note";
  /** A small record that shows it. */
  example?: Record<string, unknown>;
  /** The example as a case to paste into a fixture file, and what the rules make of it now. */
  fixture?: object;
  outcome?: string;
}

/** What must hold for every valid record. The search looks for one that breaks it, and then the prover does. */
export interface Question {
  text: string;
  claim: Claim;
  place: Fault["place"];
  isBrokenBy(trace: Trace): boolean;
  /** The fault that this plain record shows. */
  findingFor(example: Record<string, unknown>, trace: Trace): Finding;
}
