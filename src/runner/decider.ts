import type { Facts, Rule, RuleSet } from "../ruleset/model";
import type { ChooserFactory } from "./engine";
import type { Entry } from "./entry";
import { fastChooser } from "./fast-path";
import { createRecordReader } from "./record";
import { createResultBuilder, rejection } from "./result";
import { NO_SETTINGS, type Settings } from "./settings";
import { planSteps, runSteps, type Work } from "./steps";
import type { Result } from "./types";

/** A result with what led to it. A record that could not be read has no facts. */
export interface Trace {
  result: Result;
  facts?: Facts;
  rule?: Rule;
}

export interface Decider {
  ruleSet: RuleSet;
  /** A promise only when it has to wait for the engine. Null for a readable record that `selects` passes over. */
  decide(entry: Entry, settings: Settings): Result | Promise<Result>;
  decide(entry: Entry, settings: Settings, selects: (facts: Facts) => boolean): Result | Promise<Result> | null;
  trace(entry: Entry, settings?: Settings): Promise<Trace>;
}

export function createDecider(ruleSet: RuleSet, chooser: ChooserFactory = fastChooser()): Decider {
  const read = createRecordReader(ruleSet);
  const steps = planSteps(ruleSet, chooser);
  const resultOf = createResultBuilder(ruleSet);
  const start = (facts: Facts): Work => ({ facts, rule: undefined, warnings: [], stopped: false });
  const later = (waiting: Promise<void>, entry: Entry, work: Work) => waiting.then(() => resultOf(entry, work));

  function decide(entry: Entry, settings: Settings, selects?: (facts: Facts) => boolean) {
    const facts = read(entry, settings);
    if (!Array.isArray(facts)) return rejection(entry, facts.errors);
    if (selects && !selects(facts)) return null;
    const work = start(facts);
    const waiting = runSteps(steps.forResult, work);
    return waiting ? later(waiting, entry, work) : resultOf(entry, work);
  }

  async function trace(entry: Entry, settings = NO_SETTINGS): Promise<Trace> {
    const facts = read(entry, settings);
    if (!Array.isArray(facts)) return { result: rejection(entry, facts.errors) };
    const work = start(facts);
    await runSteps(steps.everyFact, work);
    return { result: resultOf(entry, work), facts, rule: work.rule };
  }

  return { ruleSet, decide: decide as Decider["decide"], trace };
}
