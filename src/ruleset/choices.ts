import { looseForm } from "../support/loose-form";
import { nearest } from "../support/nearest";
import { joinWords, normalize, quote } from "../support/text";

/** The values that a text can take, and the other spellings of each. */
export interface Choices {
  /** What one such value is called in a message: "program". */
  label: string;
  /** Each value, as results hold it. */
  codes: readonly string[];
  /** From each code, and each other spelling, to the code. */
  bySpelling: ReadonlyMap<string, string>;
}

const MAX_LISTED = 20;

export function choicesOf(label: string, codes: readonly string[]): Choices {
  return { label, codes, bySpelling: new Map(codes.map((code) => [code, code])) };
}

/** Turns another spelling into its code, and leaves any other value as it is. A list is taken item by item. */
export function canonical<T>(value: T, choices: Choices | undefined): T {
  if (!choices) return value;
  if (typeof value === "string") return (choices.bySpelling.get(value) ?? value) as T;
  return Array.isArray(value) ? (value.map((item) => canonical(item, choices)) as T) : value;
}

/** The fix for a value that is not among the choices. */
export function suggestChoice(value: string, { codes, bySpelling }: Choices): string {
  // Any two-letter code is one typo from several others, so a guess among those would mislead.
  const spellings = [...bySpelling.keys()].filter((each) => each.length > 2 || normalize(each) === normalize(value));
  const near = nearest(value, spellings);
  // So would "<=130%" for ">130%", which has the same digits and the opposite meaning.
  const signsOf = (text: string): string => looseForm(text).replace(/[\p{L}\p{N}]/gu, "");
  if (near !== undefined && signsOf(near) === signsOf(value)) return `Did you mean ${quote(bySpelling.get(near))}?`;
  const more = codes.length > MAX_LISTED ? [`one of ${codes.length - MAX_LISTED} more`] : [];
  return `Use ${joinWords([...codes.slice(0, MAX_LISTED).map(quote), ...more], "or")}.`;
}
