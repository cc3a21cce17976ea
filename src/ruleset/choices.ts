import { nearest } from "../support/nearest";
import { joinWords, normalize, quote } from "../support/text";

/** The values that a text can take, and the other spellings of each. */
export interface Choices {
  label: string;
  codes: readonly string[];
  bySpelling: ReadonlyMap<string, string>;
}

const MAX_LISTED = 20;

export function choicesOf(label: string, codes: readonly string[]): Choices {
  return { label, codes, bySpelling: new Map(codes.map((code) => [code, code])) };
}

/** A value in the words of these choices: another spelling becomes its code. A list is taken item by item. */
export function canonical<T>(value: T, choices: Choices | undefined): T {
  if (!choices) return value;
  if (Array.isArray(value)) return value.map((item) => canonical(item, choices)) as T;
  return (choices.bySpelling.get(value as string) ?? value) as T;
}

/** The fix for a value that is not among the choices. */
export function suggestChoice(value: string, { codes, bySpelling }: Choices): string {
  // One slip turns any short code into any other, so a guess among those would mislead.
  const spellings = [...bySpelling.keys()].filter((each) => each.length > 2 || normalize(each) === normalize(value));
  const near = bySpelling.get(nearest(value, spellings) ?? "");
  if (near !== undefined) return `Did you mean ${quote(near)}?`;
  const more = codes.length > MAX_LISTED ? [`one of ${codes.length - MAX_LISTED} more`] : [];
  return `Use ${joinWords([...codes.slice(0, MAX_LISTED).map(quote), ...more], "or")}.`;
}
