import { constants } from "node:os";
import { setImmediate } from "node:timers/promises";
import { removeUnfinished } from "../files/output/sink";
import { isNamedPipe } from "../files/records/open";
import { printError } from "./terminal";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const YIELD_EVERY_MS = 100;
let lastYield = 0;
let readsNamedPipe = false;

function stop(signal: (typeof SIGNALS)[number]): void {
  printError(`Stopped by ${signal} before the job was done. No file was written or changed.`);
  if (!readsNamedPipe) process.exit(128 + constants.signals[signal]);
  // An exit would wait for the read to end, which may be never. So the signal itself ends the process.
  removeUnfinished();
  stopCatchingSignals();
  process.kill(process.pid, signal);
}

/** Signals are caught only while a job has output to clean up. The job must then call `yieldToEventLoop` as it goes. */
export function startCatchingSignals(inputs: string[]): void {
  readsNamedPipe = inputs.some(isNamedPipe);
  stopCatchingSignals();
  for (const signal of SIGNALS) process.on(signal, stop);
}

export function stopCatchingSignals(): void {
  for (const signal of SIGNALS) process.off(signal, stop);
}

/** Lets a waiting signal's handler run. Awaiting promises is not enough for that, since they never leave the loop's turn. */
export async function yieldToEventLoop(): Promise<void> {
  if (performance.now() - lastYield < YIELD_EVERY_MS) return;
  await setImmediate();
  lastYield = performance.now();
}
