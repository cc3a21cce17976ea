/** What the readers of rules and of records agree on about JSON text. */

export const DEEPEST_JSON = 64;

const TEXTS = /"[^"\\]*(?:\\.[^"\\]*)*"/g;

/** With its quoted texts taken out, so that any mark that is left is the JSON's own. */
export const withoutTexts = (json: string): string => json.replace(TEXTS, "");
