/** The library's calls, and the `determination` and `rejection` events that they emit to a host's listeners. */

import type { RuleSet } from "../ruleset/model";
import { ApplyDateError } from "../support/errors";
import { suggestion } from "../support/nearest";
import { quote } from "../support/text";
import type { Decider } from "./decider";
import type { Decision, Trace } from "./decision";
import type { ObjectReader } from "./record";
import type { Settings } from "./settings";
import { parseSettings } from "./settings";
import type { SweepJob } from "./sweep";
import { startSweep } from "./sweep";
import type { Events, Explanation, Records, Result, Runner } from "./types";

type Listener = (result: never) => void;

/** These are handed in, so that the runner depends on none of the tools that are built on it. */
interface Tools {
  explain(ruleSet: RuleSet, trace: Trace): Explanation;
  readerFor(settings: Settings): ObjectReader;
}

/** A caller that is refused has no results to iterate over, and so nothing else would close its stream. */
function closingOnError<T>(records: unknown, start: () => T): T {
  try {
    return start();
  } catch (error) {
    // A Node stream has `destroy`, a web stream has `cancel`, and a generator has `return`.
    const source: Record<string, unknown> = Object(records);
    const close = [source.destroy, source.cancel, source.return].find((method) => typeof method === "function");
    // The refusal is the error that the caller must see, whatever closing does.
    new Promise((resolve) => resolve(close?.call(records))).catch(() => {});
    throw error;
  }
}

export function createPublicRunner(decider: Decider, { explain, readerFor }: Tools): Runner<unknown, unknown, object> {
  const { ruleSet } = decider;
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
  async function* decideEach(
    records: Records<object>,
    read: ObjectReader,
    decide: SweepJob["decide"],
  ): AsyncGenerator<Result, void> {
    if (typeof records !== "object" || !records || !(Symbol.iterator in records || Symbol.asyncIterator in records)) {
      throw new ApplyDateError("usage", "Records must be an array, an iterable or a stream of objects.");
    }
    let position = 0;
    const decideNext = (record: unknown) => decide(read(record, ++position));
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

  const runner: Runner<unknown, unknown, object> = {
    async determine(record, options) {
      const settings = parseSettings(options);
      return emitResult(await decider.decide(readerFor(settings)(record, 1), settings));
    },
    determineAll: (records, options) =>
      closingOnError(records, () => {
        const settings = parseSettings(options);
        return decideEach(records, readerFor(settings), (record) => decider.decide(record, settings));
      }),
    sweep: (records, options) =>
      closingOnError(records, () => {
        const settings = parseSettings(options, ["runDate"]);
        const { decide, summary } = startSweep(decider, settings.runDate);
        return Object.assign(decideEach(records, readerFor(settings), decide), { summary: () => ({ ...summary }) });
      }),
    async explain(record, options) {
      const settings = parseSettings(options);
      return explain(ruleSet, await decider.trace(readerFor(settings)(record, 1), settings));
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
