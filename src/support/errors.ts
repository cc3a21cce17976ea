import { printable } from "./text";

/** Where something stands in a rule, variant or fixture file. */
export interface Place {
  /** The file's path. */
  file: string;
  /** Counted from 1. */
  line: number;
  /** Counted from 1. */
  column: number;
  /** The whole of that line. */
  text: string;
  /** For rules given as an object: the keys that lead to the place, such as `rules.parameters.noticeDays`. */
  path?: string;
}

/** Something wrong in a rule, variant or fixture file. */
export interface Fault {
  /** Its kind, from the list in docs/check.md. Codes stay the same from release to release, and wording may not. */
  code: string;
  /** What is wrong. */
  message: string;
  /** What to do about it. */
  fix: string;
  /** Absent when the fault is in no one place, such as something that is missing. */
  place?: Place;
}

/** What is at fault: the rules or fixtures, a file of records, the output's destination, or an option. */
export type ErrorKind = "rules" | "input" | "output" | "usage";

/** A mistake that the user can mend. Anything else that is thrown is a bug. */
export class ApplyDateError extends Error {
  override readonly name = "ApplyDateError";

  constructor(
    /** What is at fault. */
    readonly kind: ErrorKind,
    message: string,
    /** For the kind `rules`: every fault, in file order. The error's message lists them too. */
    readonly faults: readonly Fault[] = [],
  ) {
    super([...faults.map(formatFault), printable(message)].join("\n"));
  }
}

export function formatFault({ code, message, fix, place }: Fault): string {
  const where = place && (place.path ?? `${place.file}:${place.line}:${place.column}`);
  return printable(`${where ? `${where}: ` : ""}${message} ${fix} [${code}]`);
}

/** The source line with a caret under the fault; a long line is cut to the part around it. */
export function sourceExcerpt({ text, column }: Place): string[] {
  const start = Math.max(0, column - 1 - 70);
  const shown = (part: string): string => printable(part.replaceAll("\t", " "));
  const before = shown(text.slice(start, column - 1)).trimStart();
  return [before + shown(text.slice(column - 1, column + 70)), `${" ".repeat(before.length)}^`];
}

/** Gives undefined if `act` throws an `ApplyDateError`. A bug is still thrown. */
export function tryOrUndefined<T>(act: () => T): T | undefined {
  try {
    return act();
  } catch (error) {
    if (error instanceof ApplyDateError) return undefined;
    throw error;
  }
}
