/** Reads the members of one JSON object in order. Unlike `JSON.parse`, it keeps a repeated key and a number's digits. */

import { MAX_JSON_DEPTH } from "../../support/json";
import { isObject } from "../../support/text";

/** `rawJson` is the value as the file wrote it. It is given for everything but a string. */
export type MemberVisitor<Key = string> = (key: Key, value: unknown, rawJson?: string) => void;

// A string, a punctuation mark, or a run of anything else, such as a number.
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}:,]|[^\s"[\]{}:,]+/g;

/** Visits each member. If the text is not a JSON object, it visits none and gives a message that says so. */
export function visitMembers(text: string, visit: MemberVisitor): string | undefined {
  try {
    // Trimming takes away the byte-order mark that starts a line where two files were joined.
    if (!isObject(JSON.parse(text.trim()))) return "A record must be a JSON object of fields.";
  } catch {
    // The parser's own message quotes the record, which is confidential.
    return "This is not valid JSON. Look for a missing quote, comma or bracket.";
  }
  // The text is now known to be valid, so it is enough to split it at its outermost commas.
  const members: string[][] = [];
  let depth = 0;
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === "}" || token === "]") depth--;
    const isSeparator = depth === 0 || (depth === 1 && token === ",");
    if (isSeparator) members.push([]);
    else members.at(-1)?.push(token);
    if (token === "{" || token === "[") depth++;
    if (depth > MAX_JSON_DEPTH) return `This is nested over ${MAX_JSON_DEPTH} deep. A record is flat.`;
  }
  for (const [key, _colon, ...valueTokens] of members) {
    if (key === undefined) continue;
    const rawJson = valueTokens.join("");
    visit(JSON.parse(key), JSON.parse(rawJson), rawJson[0] === '"' ? undefined : rawJson);
  }
  return undefined;
}
