import { constants } from "node:os";
import { tell } from "./terminal";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function stop(signal: (typeof SIGNALS)[number]): void {
  tell(`Stopped by ${signal} before the job was done. No file was written or changed.`);
  process.exit(128 + constants.signals[signal]);
}

/** Only while a job has output open: a handler waits its turn, and would let a long search ignore Ctrl-C. */
export function catchSignals(on: boolean): void {
  for (const signal of SIGNALS) process[on ? "on" : "off"](signal, stop);
}
