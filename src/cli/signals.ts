import { constants } from "node:os";
import { setImmediate } from "node:timers/promises";
import { tell } from "./terminal";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const LONGEST_DEAF_MS = 100;
let heard = 0;

function stop(signal: (typeof SIGNALS)[number]): void {
  tell(`Stopped by ${signal} before the job was done. No file was written or changed.`);
  process.exit(128 + constants.signals[signal]);
}

/** Only while a job has output open: a handler waits its turn, so the job must call `hearSignals` as it goes. */
export function catchSignals(on: boolean): void {
  for (const signal of SIGNALS) process.off(signal, stop);
  if (on) for (const signal of SIGNALS) process.on(signal, stop);
}

/** Promises alone never let a signal in. */
export async function hearSignals(): Promise<void> {
  if (performance.now() - heard < LONGEST_DEAF_MS) return;
  await setImmediate();
  heard = performance.now();
}
