/** What the readers of rules and of records agree on about JSON text. */

export const MAX_JSON_DEPTH = 64;

const JSON_STRINGS = /"[^"\\]*(?:\\.[^"\\]*)*"/g;

/** With its quoted texts taken out, so that any mark that is left is the JSON's own. */
export const withoutStrings = (json: string): string => json.replace(JSON_STRINGS, "");

/** What someone means who writes False, TRUE or no. Undefined for any other word. */
export function booleanMeantBy(word: string): boolean | undefined {
  return /^(true|yes|false|no)$/i.test(word) ? /^(true|yes)$/i.test(word) : undefined;
}
