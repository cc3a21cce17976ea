/** What an output's path leads to. */

import { type BigIntStats, fstatSync, lstatSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { ApplyDateError } from "../../support/errors";
import { withUserErrors } from "../system-errors";

const MAX_LINKS = 40;
const DESCRIPTOR = new RegExp(`^(?:/dev|/proc/(?:self|${process.pid})(?:/task/\\d+)?)/fd/(\\d+)$`);

// A file's number may be too large for a plain number to hold exactly.
const EXACT = { bigint: true } as const;

/** Which ordinary file a path or a stream is. It is "" for anything else, and undefined if nothing is there. */
function identityOf(file: string | number): string | undefined {
  try {
    const found: BigIntStats = typeof file === "number" ? fstatSync(file, EXACT) : statSync(file, EXACT);
    return found.isFile() ? `${found.dev} ${found.ino}` : "";
  } catch {
    return undefined;
  }
}

/** Not a device, a pipe or a folder, and not a path where nothing is. */
export const isOrdinaryFile = (path: string): boolean => Boolean(identityOf(path));

/**
 * One of the process's own streams, by its number; or a path with its links followed, whether or not anything is
 * there yet. A stream must be written to: replacing the file behind it would lose all else that it holds.
 */
export function targetOf(path: string | undefined): number | string {
  if (path === undefined || path === "-") return 1;
  let target = path;
  for (let links = 0; links < MAX_LINKS; links++) {
    target = join(realpathSync.native(dirname(target)), basename(target));
    const descriptor = DESCRIPTOR.exec(target)?.[1];
    if (descriptor) return Number(descriptor);
    if (!lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink()) break;
    target = resolve(dirname(target), readlinkSync(target));
  }
  const file = identityOf(target);
  return [1, 2].find((stream) => file && file === identityOf(stream)) ?? target;
}

/**
 * Refuses outputs that are an input, under any name or link, or each other. The input `-` is standard input. It judges
 * what `targetOf` gives, and never the path as typed, because that is what will be written.
 */
export function refuseOverwrite(inputs: string[], outputs: (string | undefined)[]): void {
  const taken = new Map(inputs.map((input) => [identityOf(input === "-" ? 0 : input), "an input"]));
  for (const path of outputs) {
    if (path === undefined || path === "-") continue;
    const target = withUserErrors("output", path, () => targetOf(path));
    const key = identityOf(target) ?? String(target);
    const other = key && taken.get(key);
    if (other) throw new ApplyDateError("usage", `${path} is ${other}, and would be lost. Choose another name.`);
    if (typeof target === "string") taken.set(key, "another output");
  }
}
