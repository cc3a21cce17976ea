/** Opens a file of records, or standard input. */
import { closeSync, fstatSync, open, read, readSync, statSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { promisify } from "node:util";
import { ApplyDateError } from "../../support/errors";
import { toUserError, withUserErrors } from "../system-errors";
import { type InputFormat, type RecordFile, readRecords } from "./read";
import type { ReadContext } from "./read-context";

const CHUNK_BYTES = 64 * 1024;

/** No path is standard input. */
export async function openRecords(
  path: string | undefined,
  format: InputFormat | undefined,
  options: Omit<ReadContext, "name">,
): Promise<RecordFile> {
  const name = path ?? "Standard input";
  if (path === undefined && process.stdin.isTTY) {
    throw new ApplyDateError("usage", "Name a file of records, or pipe one in.");
  }
  const stats = withUserErrors("input", name, () => (path === undefined ? fstatSync(0) : statSync(path)));
  // Node would take a folder on standard input for an empty file.
  if (stats.isDirectory()) throw toUserError({ code: "EISDIR" }, "input", path ?? "standard input");
  const size = path === undefined ? undefined : stats.size;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    try {
      yield* path === undefined ? process.stdin : fileChunks(path, stats.isFile());
    } catch (error) {
      throw toUserError(error, "input", name);
    }
  }
  return readRecords({ chunks: chunks(), size, isPipe: !stats.isFile(), format }, { ...options, name });
}

/**
 * It reads only when it is asked to. A stream would read ahead, and Node cannot exit while it waits on a named pipe.
 * A plain file never keeps its reader waiting, so it is read directly, which is quicker than a trip to another thread.
 */
async function* fileChunks(path: string, isPlainFile: boolean): AsyncGenerator<Uint8Array> {
  const file = await promisify(open)(path, "r");
  try {
    for (;;) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const length = isPlainFile ? readSync(file, chunk) : (await promisify(read)(file, { buffer: chunk })).bytesRead;
      if (length === 0) return;
      yield chunk.subarray(0, length);
      // This lets a signal be heard, even in a long stretch of the file that holds no record.
      await setImmediate();
    }
  } finally {
    closeSync(file);
  }
}

export function isNamedPipe(path: string): boolean {
  return withUserErrors("input", path, () => statSync(path, { throwIfNoEntry: false }))?.isFIFO() ?? false;
}
