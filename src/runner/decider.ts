import type { Facts, RuleSet } from "../ruleset/model";
import { createRecordReader } from "./check-record";
import type { ChooserFactory } from "./engine";
import { fastChooser } from "./event-cache";
import type { Entry } from "./record";
import { createResultBuilder } from "./result";
import { NO_SETTINGS, type Settings } from "./settings";
import { type Decision, planSteps, runSteps } from "./steps";
import type { Result } from "./types";

/** A promise only when the engine had to be asked: a batch cannot afford one for each record. */
export type Soon<T> = T | Promise<T>;

/** A result with what led to it, every fact worked out. */
export interface Trace extends Decision {
  result: Result;
}

export interface Decider {
  ruleSet: RuleSet;
  /** Null for a readable record that `selects` passes over. */
  decide(entry: Entry, settings?: Settings): Soon<Decision>;
  decide(entry: Entry, settings: Settings, selects: (facts: Facts) => boolean): Soon<Decision> | null;
  resultOf(decision: Decision): Result;
  trace(entry: Entry, settings?: Settings): Promise<Trace>;
}

export function createDecider(ruleSet: RuleSet, chooser: ChooserFactory = fastChooser): Decider {
  const read = createRecordReader(ruleSet);
  const steps = planSteps(ruleSet, chooser);
  const resultOf = createResultBuilder(ruleSet);

  function start(entry: Entry, settings: Settings): Decision {
    const facts = read(entry, settings);
    return Array.isArray(facts)
      ? { entry, facts, rule: undefined, errors: undefined }
      : { entry, facts: undefined, rule: undefined, errors: facts.errors };
  }

  function decide(entry: Entry, settings = NO_SETTINGS, selects?: (facts: Facts) => boolean) {
    const decision = start(entry, settings);
    return selects && decision.facts && !selects(decision.facts) ? null : runSteps(steps.forResult, decision);
  }

  async function trace(entry: Entry, settings = NO_SETTINGS): Promise<Trace> {
    const decision = await runSteps(steps.everyFact, start(entry, settings));
    return { ...decision, result: resultOf(decision) };
  }

  return { ruleSet, decide: decide as Decider["decide"], resultOf, trace };
}
