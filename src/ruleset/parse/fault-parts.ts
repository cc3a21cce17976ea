import type { Fault } from "../../support/errors";
import type { Section } from "../format";

/** What a fault is made of, for those whose sentence speaks of a file's keys or lines. The page has neither, and words these itself. */
export type FaultParts =
  | { kind: "same priority"; priority: number; owner: string }
  | { kind: "still used"; entry: { section: Section; name: string }; users: string }
  | { kind: "always needed"; entry: { section: Section; name: string } }
  | { kind: "two meanings" }
  | { kind: "partial entry" }
  | { kind: "name taken"; name: string; by: string }
  | { kind: "later value with no start" }
  | { kind: "no general value"; parameter: string }
  | { kind: "late start"; parameter: string; from: string }
  /** `position` and `winners` count a parameter's values from 1. */
  | { kind: "dead value"; parameter: string; position: number; winners: number[]; evidence: string }
  | { kind: "no increment"; row: string };

export interface FaultWithParts extends Fault {
  parts?: FaultParts;
}
