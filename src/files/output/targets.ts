/** What an output's path leads to. */
import { fstatSync, lstatSync, readlinkSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { ApplyDateError } from "../../support/errors";

const MAX_LINKS = 40;
const DESCRIPTOR = new RegExp(`^(?:/dev|/proc/(?:self|${process.pid})(?:/task/\\d+)?)/fd/(\\d+)$`);

/** Which ordinary file this is, if it is one. */
function identity(look: () => Stats): string | undefined {
  try {
    const found = look();
    return found.isFile() ? `${found.dev} ${found.ino}` : "";
  } catch {
    return undefined;
  }
}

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
  const file = identity(() => statSync(target));
  return [1, 2].find((stream) => file && file === identity(() => fstatSync(stream))) ?? target;
}

/** Refuses outputs that are an input, under any name or link, or each other. The input `-` is standard input. */
export function refuseOverwrite(inputs: string[], outputs: (string | undefined)[]): void {
  const look = (input: string) => (): Stats => (input === "-" ? fstatSync(0) : statSync(input));
  const taken = new Map(inputs.map((input) => [identity(look(input)), "an input"]));
  for (const path of outputs) {
    if (path === undefined || path === "-") continue;
    let target: number | string = path;
    try {
      target = targetOf(path);
    } catch {
      // Opening it will say what is wrong.
    }
    const key = identity(() => statSync(path)) ?? String(target);
    const other = key && taken.get(key);
    if (other) throw new ApplyDateError("usage", `${path} is ${other}, and would be lost. Choose another name.`);
    if (typeof target === "string") taken.set(key, "another output");
  }
}
