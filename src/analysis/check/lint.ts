import type { Fault } from "../../support/errors";
import type { Found } from "../search/search";

export interface Finding extends Fault {
  /** A warning does not fail the check. */
  severity: "fault" | "warning";
  /** A small record that shows it. */
  example?: Record<string, unknown>;
  /** The example as a case to paste into a fixture file, and what the rules make of it now. */
  fixture?: object;
  outcome?: string;
}

/** A check that watches the search's records go by. */
export interface SearchLint {
  see(found: Found): void;
  findings(tried: number): Promise<Finding[]>;
}
