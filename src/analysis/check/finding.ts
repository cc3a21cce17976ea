import type { FaultParts, FaultWithParts } from "../../ruleset/parse/fault-parts";
import type { JsonLocation } from "../../ruleset/parse/locations";
import { placeOf } from "../../ruleset/parse/locations";
import type { Trace } from "../../runner/decision";
import type { Place } from "../../support/errors";
import type { Undecided } from "../prover/types";
import type { Situation } from "../situations";

/** What `check` reports: a fault like the loader's, or something milder. */
export interface Finding extends FaultWithParts {
  /** Only a fault fails the check. A note is not even counted. */
  severity: "fault" | "warning" | "note";
  /** A small record that shows it. */
  example?: Record<string, unknown>;
  /** The example as a case to paste into a fixture file. */
  fixture?: object;
  /** What the rules make of the example, in words. */
  outcome?: string;
}

export function undecidedWarning(place: Place | undefined, question: string, { why, fix }: Undecided): Finding {
  return { severity: "warning", code: "undecided", message: `Undecided: ${question}: ${why}.`, fix, place };
}

export function warningAt(
  at: JsonLocation | undefined,
  code: string,
  message: string,
  fix: string,
  parts?: FaultParts,
): Finding {
  return { severity: "warning", code, message, fix, place: placeOf(at), ...(parts && { parts }) };
}

/** What must hold for every valid record. The search looks for a record that breaks it, and then the prover does. */
export interface Invariant {
  text: string;
  /** The situation of a record that breaks it. */
  brokenWhen: Situation;
  place: Place | undefined;
  /** The fault to report for a record that breaks it. */
  findingFor(example: Record<string, unknown>, trace: Trace): Finding;
}
