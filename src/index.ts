import { readRuleSet } from "./files/rule-files";
import { runnerFor } from "./library/runner";
import { checkOptions } from "./runner/settings";
import type { Runner } from "./runner/types";
import { ApplyDateError } from "./support/errors";

export type {
  Determination,
  Explanation,
  IncomeChange,
  Options,
  Rejection,
  Result,
  Runner,
} from "./runner/types";
export { ApplyDateError };

/**
 * Loads and checks a rule set: a rules folder, a variant file, `default`, or a shipped variant's name.
 * Rejects with an `ApplyDateError` that lists every fault.
 */
export async function createRunner(options?: { rules?: string | undefined }): Promise<Runner> {
  const rules = checkOptions(options, ["rules"]).rules ?? "default";
  if (typeof rules !== "string") throw new ApplyDateError("usage", "The option rules must be a path or a name.");
  return runnerFor(readRuleSet(rules));
}
