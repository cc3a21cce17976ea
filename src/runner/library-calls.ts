/** The library's calls. Each hands its results to the host's `determination` and `rejection` listeners. */

import type { Field, RuleSet } from "../ruleset/model";
import { ApplyDateError } from "../support/errors";
import { suggestion } from "../support/nearest";
import { quote } from "../support/text";
import type { Decider } from "./decider";
import type { Trace } from "./decision";
import { withHistory } from "./history/history";
import type { ObjectReader } from "./record";
import type { Settings } from "./settings";
import { parseFlag, parseSettings } from "./settings";
import type { SweepJob } from "./sweep";
import { startSweep } from "./sweep";
import type { Events, Explanation, Options, Records, Result, Runner } from "./types";

type Listener = (result: never) => void;

/** These are handed in, so that the runner depends on none of the tools that are built on it. */
interface Tools {
  explain(ruleSet: RuleSet, trace: Trace): Explanation;
  readerFor(fields: readonly Field[], settings: Settings): ObjectReader;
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

  function emitResult(result: Result): Result {
    const event = result.status === "error" ? "rejection" : "determination";
    for (const listener of listeners[event]) listener(result as never);
    return result;
  }

  /** `decide` gives null for a record that is to be passed over. */
  async function* decideEach(
    records: Records<object>,
    settings: Settings,
    { ruleSet: { fields }, resultOf }: Decider,
    decide: SweepJob["decide"],
  ): AsyncGenerator<Result, void> {
    if (typeof records !== "object" || !records || !(Symbol.iterator in records || Symbol.asyncIterator in records)) {
      throw new ApplyDateError("usage", "Records must be an array, an iterable or a stream of objects.");
    }
    const read = readerFor(fields, settings);
    let position = 0;
    const decideNext = (record: unknown) => decide(read(record, ++position));
    // `for await` would take an array too, but it would make several promises for each record.
    if (Symbol.iterator in records) {
      for (const record of records) {
        const decision = decideNext(record);
        if (decision) yield emitResult(resultOf(await decision));
      }
    } else {
      for await (const record of records) {
        const decision = decideNext(record);
        if (decision) yield emitResult(resultOf(await decision));
      }
    }
  }

  function determineAll(
    records: Records<object>,
    options?: Options & { history?: unknown },
  ): AsyncGenerator<Result, void> {
    return closingOnError(records, () => {
      const settings = parseSettings(options, ["runDate", "benefitMonth", "history"]);
      const chosen = parseFlag("history", options?.history, false) ? withHistory(decider) : decider;
      return decideEach(records, settings, chosen, (record) => chosen.decide(record, settings));
    });
  }

  const runner: Runner<unknown, unknown, object> = {
    async determine(record, options) {
      const settings = parseSettings(options);
      const decision = await decider.decide(readerFor(ruleSet.fields, settings)(record, 1), settings);
      return emitResult(decider.resultOf(decision));
    },
    // The overloads differ only in the type of the results.
    determineAll: determineAll as Runner<unknown, unknown, object>["determineAll"],
    sweep: (records, options) =>
      closingOnError(records, () => {
        const settings = parseSettings(options, ["runDate"]);
        const { decide, summary } = startSweep(decider, settings.runDate);
        return Object.assign(decideEach(records, settings, decider, decide), { summary: () => ({ ...summary }) });
      }),
    async explain(record, options) {
      const settings = parseSettings(options);
      return explain(ruleSet, await decider.trace(readerFor(ruleSet.fields, settings)(record, 1), settings));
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
