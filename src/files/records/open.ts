/** Opens a file of records, or standard input. */
import { createReadStream, fstatSync, statSync } from "node:fs";
import { ApplyDateError } from "../../support/errors";
import { toUserError, withUserErrors } from "../system-errors";
import { type InputFormat, type RecordFile, readRecords } from "./read";
import type { ReadContext } from "./read-context";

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
  const size = path === undefined ? undefined : stats.size;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    try {
      yield* path === undefined ? process.stdin : createReadStream(path);
    } catch (error) {
      throw toUserError(error, "input", name);
    }
  }
  return readRecords({ chunks: chunks(), size, isPipe: !stats.isFile(), format }, { ...options, name });
}

export function isNamedPipe(path: string): boolean {
  return withUserErrors("input", path, () => statSync(path, { throwIfNoEntry: false }))?.isFIFO() ?? false;
}
