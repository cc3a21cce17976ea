import { explain } from "./explain/explain";
import { findRules, rulesInFile } from "./files/rule-files";
import { objectToSourceFile } from "./files/rule-object";
import { loadRuleSet } from "./ruleset/load";
import { runnerFor } from "./runner/runner";
import { checkOptions } from "./runner/settings";
import type { Runner } from "./runner/types";
import { ApplyDateError } from "./support/errors";
import { isObject } from "./support/text";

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
 * Loads and checks a rule set: a rules folder, a variant file, `default`, a shipped variant's name, or an object that
 * holds a variant or a whole set. Rejects with an `ApplyDateError` that lists every fault.
 * `Fields` and `Results` are the types of any further fields that the rules declare.
 */
export async function createRunner<Fields = unknown, Results = unknown>(options?: {
  rules?: string | object | undefined;
}): Promise<Runner<Fields, Results>> {
  const rules = checkOptions(options, ["rules"]).rules ?? "default";
  const source =
    typeof rules === "string" ? findRules(rules) : isObject(rules) && rulesInFile(objectToSourceFile(rules));
  if (!source) throw new ApplyDateError("usage", "The option rules must be a path, a name or an object.");
  return runnerFor(loadRuleSet(source), explain) as Runner<Fields, Results>;
}
