import { ApplyDateError, type ErrorKind } from "../support/errors";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder. Check the path.",
  ENOTDIR: "part of the path is not a folder. Check the path.",
  EISDIR: "it is a folder. Name a file.",
  EACCES: "permission is denied.",
  EPERM: "it is not permitted. Close any program that has it open.",
  EBUSY: "another program has it open. Close that program.",
  EROFS: "the disk is read-only. Choose another place.",
  ENOSPC: "the disk is full. Free some space, and run again.",
  EDQUOT: "the disk quota is used up. Free some space, and run again.",
  EFBIG: "the file is larger than this system allows. Cut the input into parts.",
};

export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

/** Puts an operating system's error in plain words. Any other error is returned as it is. */
export function toUserError(error: unknown, kind: ErrorKind, path: string): unknown {
  const code = errorCode(error);
  if (code === undefined) return error;
  const verb = kind === "output" ? "write" : "read";
  const cause = code === "ENOENT" && verb === "write" ? "its folder does not exist. Create it first." : CAUSES[code];
  return new ApplyDateError(kind, `Cannot ${verb} ${path}: ${cause ?? `the system says ${code}.`}`);
}

export function withUserErrors<T>(kind: ErrorKind, path: string, act: () => T): T {
  try {
    return act();
  } catch (error) {
    throw toUserError(error, kind, path);
  }
}
