/** The library's calls, and the `determination` and `rejection` events that they emit to a host's listeners. */

import type { RuleSet } from "../ruleset/model";
import { ApplyDateError } from "../support/errors";
import { suggestion } from "../support/nearest";
import { quote } from "../support/text";
import type { Decider } from "./decider";
import type { Decision, Trace } from "./decision";
import { recordFromObject } from "./record";
import { parseSettings } from "./settings";
import type { SweepJob } from "./sweep";
import { startSweep } from "./sweep";
import type { Events, Explanation, Records, Result, Runner } from "./types";

type Listener = (result: never) => void;

/** `explain` is handed in, so that the runner depends on none of the tools that are built on it. */
export function createPublicRunner(decider: Decider, explain: (ruleSet: RuleSet, trace: Trace) => Explanation): Runner {
  const { ruleSet } = decider;
  const { fields } = ruleSet;
  // A list is replaced, never changed, so a listener may add or remove listeners while it is being called.
  const listeners: Record<keyof Events, Listener[]> = { determination: [], rejection: [] };

  function listenersFor(event: keyof Events): Listener[] {
    if (Object.hasOwn(listeners, event)) return listeners[event];
    const fix = suggestion(event, Object.keys(listeners));
    throw new ApplyDateError("usage", `There is no event ${quote(event)}. ${fix}`);
  }

  function emitResult(decision: Decision): Result {
    const result = decider.resultOf(decision);
    const event = result.status === "error" ? "rejection" : "determination";
    for (const listener of listeners[event]) listener(result as never);
    return result;
  }

  /** `decide` gives null for a record that is to be passed over. */
  async function* decideEach(records: Records, decide: SweepJob["decide"]): AsyncGenerator<Result, void> {
    if (typeof records !== "object" || !records || !(Symbol.iterator in records || Symbol.asyncIterator in records)) {
      throw new ApplyDateError("usage", "Records must be an array, an iterable or a stream of objects.");
    }
    let position = 0;
    const decideNext = (record: unknown) => decide(recordFromObject(fields, record, ++position));
    // `for await` would take an array too, but it would make several promises for each record.
    if (Symbol.iterator in records) {
      for (const record of records) {
        const decision = decideNext(record);
        if (decision) yield emitResult(await decision);
      }
    } else {
      for await (const record of records) {
        const decision = decideNext(record);
        if (decision) yield emitResult(await decision);
      }
    }
  }

  const runner: Runner = {
    async determine(record, options) {
      return emitResult(await decider.decide(recordFromObject(fields, record), parseSettings(options)));
    },
    determineAll(records, options) {
      const settings = parseSettings(options);
      return decideEach(records, (record) => decider.decide(record, settings));
    },
    sweep(records, options) {
      const { decide, summary } = startSweep(decider, parseSettings(options, ["runDate"]).runDate);
      return Object.assign(decideEach(records, decide), { summary: () => ({ ...summary }) });
    },
    async explain(record, options) {
      return explain(ruleSet, await decider.trace(recordFromObject(fields, record), parseSettings(options)));
    },
    on(event, listener) {
      listeners[event] = [...listenersFor(event), listener];
      return runner;
    },
    off(event, listener) {
      listeners[event] = listenersFor(event).filter((each) => each !== listener);
      return runner;
    },
  };
  return runner;
}
