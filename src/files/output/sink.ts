/** Where output goes. A file appears whole or not at all. */
import {
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsyncSync,
  openSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ApplyDateError } from "../../support/errors";
import { truncate } from "../../support/text";
import { errorCode, toUserError, withUserErrors } from "../system-errors";
import { targetOf } from "./targets";

export interface Sink {
  isTerminal: boolean;
  /** Settles when the text has been taken, so a slow reader slows the job and memory stays flat. */
  write(text: string | Uint8Array): Promise<void>;
  commit(): void;
}

/** The reader of a pipe has gone, as `head` does. That is no failure. */
export class ReaderGone extends Error {}

const COMPRESSED = /\.(gz|tgz|zip|bz2|xz|zst|lz4|lzma|br|7z|z)$/i;
const MAX_WAIT_MS = 100;
const unfinished = new Set<string>();

/** For every way out of the process: an error, a signal, or the end. */
export function removeUnfinished(): void {
  for (const path of unfinished) rmSync(path, { force: true });
  unfinished.clear();
}

const failure = (error: unknown, name: string): unknown =>
  ["EPIPE", "ERR_STREAM_DESTROYED"].includes(errorCode(error) ?? "")
    ? new ReaderGone()
    : toUserError(error, "output", name);

export async function openSink(path: string | undefined): Promise<Sink> {
  const name = path === undefined || path === "-" ? "standard output" : path;
  if (COMPRESSED.test(name)) {
    const fix = "Leave that ending off, or compress the output through a pipe.";
    throw new ApplyDateError("usage", `${name} is named as a compressed file, and would not be one. ${fix}`);
  }
  try {
    const target = targetOf(path);
    if (target === 1 || target === 2) return streamSink(target === 1 ? process.stdout : process.stderr, name);
    if (typeof target === "number") return descriptorSink(target, name, () => {});
    const earlier = statSync(target, { throwIfNoEntry: false });
    if (!earlier || earlier.isFile()) return replacingSink(target, earlier, name);
    // A device or a named pipe cannot be replaced, only written to.
    const flags = constants.O_WRONLY | (earlier.isFIFO() ? constants.O_NONBLOCK : 0);
    const open = (): number => openSync(target, flags);
    const file = earlier.isFIFO() ? await retryWhile("ENXIO", open) : open();
    return descriptorSink(file, name, () => closeSync(file));
  } catch (error) {
    throw failure(error, name);
  }
}

/** Waits for a pipe that has no reader, or a slow one. It polls, because a blocking call would keep out signals. */
async function retryWhile<T>(busyCode: string, act: () => T): Promise<T> {
  for (let wait = 1; ; wait = Math.min(2 * wait, MAX_WAIT_MS)) {
    try {
      return act();
    } catch (error) {
      if (errorCode(error) !== busyCode) throw error;
    }
    await sleep(wait);
  }
}

function streamSink(stream: NodeJS.WriteStream, name: string): Sink {
  const write: Sink["write"] = (text) =>
    new Promise((done, fail) => void stream.write(text, (error) => (error ? fail(failure(error, name)) : done())));
  return { isTerminal: stream.isTTY === true, write, commit() {} };
}

function descriptorSink(file: number, name: string, finish: () => void): Sink {
  return {
    isTerminal: false,
    async write(text) {
      const bytes = typeof text === "string" ? Buffer.from(text) : text;
      try {
        for (let done = 0; done < bytes.length; )
          done += await retryWhile("EAGAIN", () => writeSync(file, bytes, done));
      } catch (error) {
        throw failure(error, name);
      }
    },
    commit: () => withUserErrors("output", name, finish),
  };
}

function replacingSink(target: string, earlier: Stats | undefined, name: string): Sink {
  // Not the process id alone: in a container that is the same every night, and a killed run's draft would be in the way.
  const mark = `${process.pid}-${Math.random().toString(36).slice(2, 10)}`;
  const draft = join(dirname(target), `.${truncate(basename(target), 50)}.${mark}.tmp`);
  const file = openSync(draft, "wx", earlier ? 0o600 : 0o666);
  unfinished.add(draft);
  if (earlier) inherit(file, earlier);
  return descriptorSink(file, name, () => {
    fsyncSync(file);
    closeSync(file);
    renameSync(draft, target);
    unfinished.delete(draft);
  });
}

/** Results are confidential, so they keep the earlier file's permissions, and its owner and group where we may. */
function inherit(file: number, { uid, gid, mode }: Stats): void {
  for (const owner of [uid, -1]) {
    try {
      fchownSync(file, owner, gid);
      break;
    } catch {
      // Only root gives a file away, and only a member sets its group.
    }
  }
  fchmodSync(file, mode & 0o777);
}

/** For a job whose exit code is its answer. When the reader has gone, the job must still run to its end to find that. */
export function outlivingReader(sink: Sink): Sink {
  let isReaderGone = false;
  async function write(text: string | Uint8Array): Promise<void> {
    try {
      if (!isReaderGone) await sink.write(text);
    } catch (error) {
      if (!(error instanceof ReaderGone)) throw error;
      isReaderGone = true;
    }
  }
  return { ...sink, write };
}

export async function writeWhole(path: string | undefined, text: string): Promise<void> {
  const sink = outlivingReader(await openSink(path));
  await sink.write(text);
  sink.commit();
}
