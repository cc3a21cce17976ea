import { constants } from "node:os";
import { setImmediate } from "node:timers/promises";
import { removeUnfinished } from "../files/output/sink";
import { isNamedPipe } from "../files/records/open";
import { printError } from "./terminal";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const YIELD_EVERY_MS = 100;
let heard = 0;
let readsNamedPipe = false;

function stop(signal: (typeof SIGNALS)[number]): void {
  printError(`Stopped by ${signal} before the job was done. No file was written or changed.`);
  if (!readsNamedPipe) process.exit(128 + constants.signals[signal]);
  // An exit would wait for the read to end, which may be never. So the signal itself ends the process.
  removeUnfinished();
  catchSignals(false);
  process.kill(process.pid, signal);
}

/** Only while a job has output open: a handler waits its turn, so the job must call `hearSignals` as it goes. */
export function catchSignals(on: boolean, inputs: string[] = []): void {
  readsNamedPipe = inputs.some(isNamedPipe);
  for (const signal of SIGNALS) process.off(signal, stop);
  if (on) for (const signal of SIGNALS) process.on(signal, stop);
}

/** Promises alone never let a signal in. */
export async function yieldToEventLoop(): Promise<void> {
  if (performance.now() - heard < YIELD_EVERY_MS) return;
  await setImmediate();
  heard = performance.now();
}
