import { printable } from "./text";

export interface Place {
  file: string;
  line: number;
  column: number;
  /** The source line. */
  text: string;
  /** For rules given as an object: the way to the place, such as `rules.parameters.noticeDays`. */
  path?: string;
}

/** Something wrong in a rule, variant or fixture file. */
export interface Fault {
  /** Stable from release to release, unlike the wording. */
  code: string;
  message: string;
  fix: string;
  place?: Place;
}

export type ErrorKind = "rules" | "input" | "output" | "usage";

/** A mistake that the user can mend. Anything else that is thrown is a bug. */
export class ApplyDateError extends Error {
  override readonly name = "ApplyDateError";

  constructor(
    readonly kind: ErrorKind,
    message: string,
    readonly faults: readonly Fault[] = [],
  ) {
    super([...faults.map(formatFault), printable(message)].join("\n"));
  }
}

export function formatFault({ code, message, fix, place }: Fault): string {
  const where = place ? `${place.path ?? `${place.file}:${place.line}:${place.column}`}: ` : "";
  return printable(`${where}${message} ${fix} [${code}]`);
}

/** The source line with a caret under the fault; a long line is cut to the part around it. */
export function sourceExcerpt({ text, column }: Place): string[] {
  const start = Math.max(0, column - 1 - 70);
  const shown = (part: string): string => printable(part.replaceAll("\t", " "));
  const before = shown(text.slice(start, column - 1)).trimStart();
  return [before + shown(text.slice(column - 1, column + 70)), `${" ".repeat(before.length)}^`];
}

/** Undefined if `act` finds a user's mistake. */
export function tryOrUndefined<T>(act: () => T): T | undefined {
  try {
    return act();
  } catch (error) {
    if (error instanceof ApplyDateError) return undefined;
    throw error;
  }
}
