// Control characters, and the marks that reorder text on a screen.
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
export const CHAR_CODE_OF_ZERO = 48;
const MAX_QUOTE_LENGTH = 60;

/** Escapes whatever a terminal would act on. The escapes are JSON's, so JSON text keeps its meaning. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** The start of a text. It never ends in half of a character such as an emoji, which no database would store. */
export const truncate = (text: string, length: number): string => text.slice(0, length).replace(/\p{Cs}$/u, "");

/** A user's value, for a message. */
export function quote(value: unknown): string {
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "a list" : "an object";
  if (typeof value !== "string") return String(value);
  return `"${printable(value.length > MAX_QUOTE_LENGTH ? `${truncate(value, MAX_QUOTE_LENGTH)}...` : value)}"`;
}

/** For a value that should be text and may not be. `String` would throw on an object with a "toString" key. */
export const asText = (value: unknown): string => (typeof value === "string" ? value : quote(value));

/** A name without its case, spaces or any punctuation. It serves to suggest a name, never to accept one. */
export function normalize(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/** For example: "a, b and c". */
export function joinWords(words: readonly string[], last: "and" | "or" = "and"): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} ${last} ${words.at(-1)}`;
}

/** The first few, and then how many more there are. */
export function joinSome(words: readonly string[], most: number): string {
  return joinWords(words.length > most ? [...words.slice(0, most), `${words.length - most} more`] : words);
}

export function withCommas(number: number | string): string {
  return String(number).replace(/(?<!\.\d*)\B(?=(\d{3})+(?!\d))/g, ",");
}

/** A count with its noun: "1 record", "2,000 records". */
export function pluralize(count: number, one: string): string {
  return `${withCommas(count)} ${one}${count === 1 ? "" : "s"}`;
}

export function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** A path through an object, as a program would write it: `rules[0].priority`. */
export function formatPath([root, ...steps]: readonly (string | number)[]): string {
  const written = (step: string | number): string =>
    typeof step === "string" && /^[a-z_$][\w$]*$/i.test(step) ? `.${step}` : `[${JSON.stringify(step)}]`;
  return root + steps.map(written).join("");
}
