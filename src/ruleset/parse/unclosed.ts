/** Finds a bracket that is never closed. A parser notices only at the end, but the indentation shows where it should close. */

import { createScanner } from "jsonc-parser";

export interface Unclosed {
  bracket: "{" | "[";
  /** The key whose value it opens, if any. */
  key: string | undefined;
  /** Counted from 1. */
  line: number;
  /** Where the closing bracket belongs. */
  closesAt: number;
}

const CLOSERS = { "{": "}", "[": "]" };

/** Undefined if the indentation does not tell. */
export function findUnclosed(text: string): Unclosed | undefined {
  const scanner = createScanner(text, true);
  const open: (Omit<Unclosed, "closesAt"> & { indent: number })[] = [];
  let tokens: [beforeLast: string, last: string] = ["", ""];
  let line = 0;
  let indent = 0;
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const offset = scanner.getTokenOffset();
    const token = text.slice(offset, offset + scanner.getTokenLength());
    const startsLine = scanner.getTokenStartLine() + 1 !== line;
    line = scanner.getTokenStartLine() + 1;
    if (startsLine) indent = scanner.getTokenStartCharacter();
    const [beforeLast, last] = tokens;
    const inner = open.at(-1);
    const isCloser = token === "}" || token === "]";

    if (inner) {
      // Only a bracket's own closer may stand as far left as the line that opened it.
      const isTooFarLeft = startsLine && (isCloser ? indent < inner.indent : indent <= inner.indent);
      // Text that is not indented says nothing.
      if (isTooFarLeft && last === inner.bracket) return undefined;
      if (isTooFarLeft || (isCloser && token !== CLOSERS[inner.bracket])) return { ...inner, closesAt: offset };
    }
    if (isCloser) open.pop();
    if (token === "{" || token === "[") {
      open.push({ bracket: token, key: last === ":" ? beforeLast.slice(1, -1) : undefined, line, indent });
    }
    tokens = [last, token];
  }
  return undefined;
}
