import { nearest } from "../support/nearest";
import { fold, listOf, quote } from "../support/text";

/** The values that a text can take, and the other spellings of each. */
export interface Choices {
  what: string;
  codes: readonly string[];
  bySpelling: ReadonlyMap<string, string>;
}

const MOST_LISTED = 20;

export function choicesOf(what: string, codes: readonly string[]): Choices {
  return { what, codes, bySpelling: new Map(codes.map((code) => [code, code])) };
}

/** A value in the words of these choices: another spelling becomes its code. A list is taken item by item. */
export function respelt<T>(value: T, choices: Choices | undefined): T {
  if (!choices) return value;
  if (Array.isArray(value)) return value.map((item) => respelt(item, choices)) as T;
  return (choices.bySpelling.get(value as string) ?? value) as T;
}

/** The fix for a value that is not among the choices. */
export function offerChoice(value: string, { codes, bySpelling }: Choices): string {
  // One slip turns any short code into any other, so a guess among those would mislead.
  const spellings = [...bySpelling.keys()].filter((each) => each.length > 2 || fold(each) === fold(value));
  const near = bySpelling.get(nearest(value, spellings) ?? "");
  if (near !== undefined) return `Did you mean ${quote(near)}?`;
  const more = codes.length > MOST_LISTED ? [`one of ${codes.length - MOST_LISTED} more`] : [];
  return `Use ${listOf([...codes.slice(0, MOST_LISTED).map(quote), ...more], "or")}.`;
}
