import { assertDefined } from "../../support/assert";
import { withCommas } from "../../support/text";

export const MAX_LINE_LENGTH = 1_000_000;
export const TOO_LONG = `This line has over ${withCommas(MAX_LINE_LENGTH)} characters, and was not read. Put each record on a line of its own.`;

/** Null stands for a line past the limit, which is dropped as it arrives. */
export type Line = string | null;

/** The whole lines in each piece of text, as soon as it comes. */
export async function* linesOf(texts: AsyncIterable<string>): AsyncGenerator<Line[]> {
  let begun: Line = "";
  const joined = (rest: string): Line =>
    begun === null || begun.length + rest.length > MAX_LINE_LENGTH ? null : begun + rest;
  for await (const text of texts) {
    const lines: Line[] = text.split("\n");
    lines[0] = joined(assertDefined(lines[0]));
    begun = lines.pop() as Line;
    if (lines.length > 0) yield lines;
  }
  if (begun !== "") yield [begun];
}

/** DOS programs end a file with Ctrl-Z. */
export function isBlankLine(line: string): boolean {
  const trimmed = line.trim();
  return trimmed === "" || trimmed === "\x1a";
}
