import type { FactValues, RuleSet } from "../ruleset/model";
import { createRecordReader } from "./check-record";
import type { ChooserFactory } from "./engine";
import { fastChooser } from "./event-cache";
import type { InputRecord } from "./record";
import { createResultBuilder } from "./result";
import { NO_SETTINGS, type Settings } from "./settings";
import { type Decision, planSteps, runSteps } from "./steps";
import type { Result } from "./types";

/** A promise only when the engine had to be asked: a batch cannot afford one for each record. */
export type MaybePromise<T> = T | Promise<T>;

/** A result with what led to it, every fact worked out. */
export interface Trace extends Decision {
  result: Result;
}

export interface Decider {
  ruleSet: RuleSet;
  /** Null for a readable record that `selects` passes over. */
  decide(record: InputRecord, settings?: Settings): MaybePromise<Decision>;
  decide(
    record: InputRecord,
    settings: Settings,
    selects: (facts: FactValues) => boolean,
  ): MaybePromise<Decision> | null;
  resultOf(decision: Decision): Result;
  trace(record: InputRecord, settings?: Settings): Promise<Trace>;
}

export function createDecider(ruleSet: RuleSet, chooser: ChooserFactory = fastChooser): Decider {
  const read = createRecordReader(ruleSet);
  const steps = planSteps(ruleSet, chooser);
  const resultOf = createResultBuilder(ruleSet);

  function start(record: InputRecord, settings: Settings): Decision {
    const facts = read(record, settings);
    return Array.isArray(facts)
      ? { record, facts, rule: undefined, errors: undefined }
      : { record, facts: undefined, rule: undefined, errors: facts.errors };
  }

  function decide(record: InputRecord, settings = NO_SETTINGS, selects?: (facts: FactValues) => boolean) {
    const decision = start(record, settings);
    return selects && decision.facts && !selects(decision.facts) ? null : runSteps(steps.forResult, decision);
  }

  async function trace(record: InputRecord, settings = NO_SETTINGS): Promise<Trace> {
    const decision = await runSteps(steps.everyFact, start(record, settings));
    return { ...decision, result: resultOf(decision) };
  }

  return { ruleSet, decide: decide as Decider["decide"], resultOf, trace };
}
