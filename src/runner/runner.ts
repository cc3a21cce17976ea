import type { RuleSet } from "../ruleset/model";
import { ApplyDateError } from "../support/errors";
import { suggestion } from "../support/nearest";
import { quote } from "../support/text";
import { createDecider, type Trace } from "./decider";
import { recordFromObject } from "./record";
import { parseSettings } from "./settings";
import type { Decision } from "./steps";
import { type Decide, startSweep } from "./sweep";
import type { Explanation, Records, Result, Runner } from "./types";

type Listener = (result: never) => void;

export function runnerFor(ruleSet: RuleSet, explain: (ruleSet: RuleSet, trace: Trace) => Explanation): Runner {
  const { fields } = ruleSet;
  const decider = createDecider(ruleSet);
  // Lists are replaced, never changed, so a listener may add or remove listeners.
  const listeners: Record<"determination" | "rejection", Listener[]> = { determination: [], rejection: [] };

  function listenersOf(event: keyof typeof listeners): Listener[] {
    if (Object.hasOwn(listeners, event)) return listeners[event];
    throw new ApplyDateError(
      "usage",
      `There is no event ${quote(event)}. ${suggestion(event, Object.keys(listeners))}`,
    );
  }

  function emit(decision: Decision): Result {
    const result = decider.resultOf(decision);
    for (const listener of listeners[result.status === "error" ? "rejection" : "determination"])
      listener(result as never);
    return result;
  }

  async function* decideEach(records: Records, decide: Decide): AsyncGenerator<Result, void> {
    if (typeof records !== "object" || !records || !(Symbol.iterator in records || Symbol.asyncIterator in records)) {
      throw new ApplyDateError("usage", "Records must be an array, an iterable or a stream of objects.");
    }
    let position = 0;
    // `for await` would take an array too, but would wait on a promise for each record.
    if (Symbol.iterator in records) {
      for (const record of records) {
        const decision = decide(recordFromObject(fields, record, ++position));
        if (decision) yield emit(decision instanceof Promise ? await decision : decision);
      }
      return;
    }
    for await (const record of records) {
      const decision = await decide(recordFromObject(fields, record, ++position));
      if (decision) yield emit(decision);
    }
  }

  const runner: Runner = {
    determine: async (record, options) =>
      emit(await decider.decide(recordFromObject(fields, record), parseSettings(options))),
    determineAll(records, options) {
      const settings = parseSettings(options);
      return decideEach(records, (record) => decider.decide(record, settings));
    },
    sweep(records, options) {
      const { decide, summary } = startSweep(decider, parseSettings(options, ["runDate"]).runDate);
      return Object.assign(decideEach(records, decide), { summary: () => ({ ...summary }) });
    },
    explain: async (record, options) =>
      explain(ruleSet, await decider.trace(recordFromObject(fields, record), parseSettings(options))),
    on(event, listener) {
      listeners[event] = [...listenersOf(event), listener];
      return runner;
    },
    off(event, listener) {
      listeners[event] = listenersOf(event).filter((each) => each !== listener);
      return runner;
    },
  };
  return runner;
}
