/** Where output goes. A file appears whole or not at all. */
import {
  closeSync,
  fchmodSync,
  fstatSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { ApplyDateError } from "../../support/errors";
import { codeOf, inPlainWords, withPlainErrors } from "../system-errors";

export interface Sink {
  isTerminal: boolean;
  /** Settles when the text has been taken, so a slow reader slows the job and memory stays flat. */
  write(text: string | Buffer): Promise<void>;
  commit(): void;
}

/** The reader of a pipe has gone, as `head` does. That is no failure. */
export class ReaderGone extends Error {}

const unfinished = new Set<string>();

/** For every way out of the process: an error, a signal, or the end. */
export function removeUnfinished(): void {
  for (const path of unfinished) rmSync(path, { force: true });
  unfinished.clear();
}

const failure = (error: unknown, name: string): unknown =>
  codeOf(error) === "EPIPE" ? new ReaderGone() : inPlainWords(error, "output", name);

export function openSink(path: string | undefined): Sink {
  return path === undefined || path === "-" ? standardOutput() : withPlainErrors("output", path, () => fileSink(path));
}

function standardOutput(): Sink {
  const { stdout } = process;
  // Each write's own callback gets the error.
  if (stdout.listenerCount("error") === 0) stdout.on("error", () => {});
  const write = (text: string | Buffer): Promise<void> =>
    new Promise<void>((done, fail) => void stdout.write(text, (error) => (error ? fail(error) : done()))).catch(
      (error) => {
        throw failure(error, "standard output");
      },
    );
  return { isTerminal: stdout.isTTY === true, write, commit() {} };
}

function fileSink(path: string): Sink {
  const earlier = statSync(path, { throwIfNoEntry: false });
  // A device or a named pipe cannot be replaced, only written to.
  const direct = earlier !== undefined && !earlier.isFile();
  const target = earlier && !direct ? realpathSync(path) : path;
  const draft = join(dirname(target), `.${basename(target).slice(0, 100)}.${process.pid}.tmp`);
  const file = direct ? openSync(path, "w") : openSync(draft, "wx");
  if (!direct) unfinished.add(draft);
  // Results are confidential, so they keep the earlier file's permissions.
  if (earlier && !direct) fchmodSync(file, earlier.mode & 0o777);

  return {
    isTerminal: false,
    async write(text) {
      try {
        const bytes = typeof text === "string" ? Buffer.from(text) : text;
        for (let written = 0; written < bytes.length; ) written += writeSync(file, bytes, written);
      } catch (error) {
        throw failure(error, path);
      }
    },
    commit: () =>
      withPlainErrors("output", path, () => {
        if (!direct) fsyncSync(file);
        closeSync(file);
        if (!direct) renameSync(draft, target);
        unfinished.delete(draft);
      }),
  };
}

export async function writeWhole(path: string | undefined, text: string): Promise<void> {
  const sink = openSink(path);
  await sink.write(text);
  sink.commit();
}

/** Refuses outputs that are an input, under any name or link, or each other. The input `-` is standard input. */
export function refuseOverwrite(inputs: string[], outputs: (string | undefined)[]): void {
  const identity = (look: () => Stats, otherwise: string): string => {
    try {
      const found = look();
      return found.isFile() ? `${found.dev} ${found.ino}` : "";
    } catch {
      return otherwise;
    }
  };
  const look = (input: string) => (): Stats => (input === "-" ? fstatSync(0) : statSync(input));
  const taken = new Map(inputs.map((input) => [identity(look(input), ""), "an input"]));
  for (const path of outputs) {
    if (path === undefined || path === "-") continue;
    const key = identity(() => statSync(path), resolve(path));
    const other = key && taken.get(key);
    if (other) throw new ApplyDateError("usage", `${path} is ${other}, and would be lost. Choose another name.`);
    taken.set(key, "another output");
  }
}
