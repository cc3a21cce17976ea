/** The library. docs/library.md shows it in use. */

import { explain } from "./explain/explain";
import { flexibleReaders } from "./files/records/object-record";
import { findRules, rulesInFile } from "./files/rule-files";
import { objectToSourceFile } from "./files/rule-object";
import type { RuleFiles } from "./ruleset/format";
import { loadRuleSet } from "./ruleset/load";
import type { Field } from "./ruleset/model";
import { createDecider } from "./runner/decider";
import { runEngine } from "./runner/engine";
import { withCache } from "./runner/event-cache";
import { createPublicRunner } from "./runner/library-calls";
import type { ObjectReader } from "./runner/record";
import { recordFromObject } from "./runner/record";
import type { Settings } from "./runner/settings";
import { checkOptions, parseFlag } from "./runner/settings";
import type { Runner, RunnerOptions } from "./runner/types";
import { ApplyDateError } from "./support/errors";
import { isObject, quote } from "./support/text";

export type {
  Criterion,
  Determination,
  Events,
  Explanation,
  FieldError,
  HistoryFields,
  HistoryResults,
  IncomeChange,
  Options,
  Records,
  Rejection,
  Result,
  Runner,
  RunnerOptions,
  Sweep,
  SweepSummary,
} from "./runner/types";
export type { Fault, Place } from "./support/errors";
export { ApplyDateError };

/** With flexible input, the runner takes any object for a record, such as a database's row. */
export function createRunner<Fields = unknown, Results = unknown>(
  options: RunnerOptions & { input: "flexible" },
): Promise<Runner<Fields, Results, object>>;
/**
 * Loads and checks a rule set, and gives a runner that decides records by it. If the rules have faults, it rejects
 * with an `ApplyDateError` that lists them all.
 *
 * @typeParam Fields - The further fields of a record, if your rules declare any.
 * @typeParam Results - The further fields of a result, if your rules declare any.
 */
export function createRunner<Fields = unknown, Results = unknown>(
  options?: RunnerOptions,
): Promise<Runner<Fields, Results>>;
export async function createRunner(options?: RunnerOptions): Promise<Runner> {
  const { rules, cache, input } = checkOptions(options, ["rules", "cache", "input"]);
  const ruleSet = loadRuleSet(findRuleFiles(rules ?? "default"));
  // `runEngine` puts a record to json-rules-engine, with our date operators, and gives the events that it emits.
  const askEngine = parseFlag("cache", cache, true) ? withCache(runEngine) : runEngine;
  // The decider takes each record from its fields, through the engine's event, to its decision.
  const decider = createDecider(ruleSet, askEngine);
  return createPublicRunner(decider, { explain, readerFor: readersFor(input ?? "strict") });
}

function readersFor(input: unknown): (fields: readonly Field[], settings: Settings) => ObjectReader {
  if (input === "strict") return (fields) => (object, line) => recordFromObject(fields, object, line);
  if (input === "flexible") return (fields, settings) => flexibleReaders(fields)(settings);
  throw new ApplyDateError("usage", `The option input cannot be ${quote(input)}. Give "strict" or "flexible".`);
}

function findRuleFiles(rules: unknown): RuleFiles {
  if (typeof rules === "string") return findRules(rules);
  if (isObject(rules)) return rulesInFile(objectToSourceFile(rules));
  throw new ApplyDateError("usage", "The option rules must be a path, a name or an object.");
}
