/** The members of one JSON object, in order, a repeated key included. */
import { isObject } from "../../support/text";

export const DEEPEST_JSON = 64;

/** `written` is the value's own JSON, for all but text: a number may have more digits than JavaScript holds. */
type Visit = (key: string, value: unknown, written?: string) => void;

const SPACE = String.raw`[ \t\n]*`;
const TEXT = String.raw`"[^"\\\x00-\x1f]*"`;
const VALUE = String.raw`(?:${TEXT}|-?(?:0|[1-9]\d*)(?:\.\d+)?|true|false|null)`;
/** A valid object with no nesting and no escapes, as nearly every record is. */
const FLAT = new RegExp(String.raw`^\{${SPACE}(?:${TEXT}: ?${VALUE}(?:,${SPACE}(?=")|${SPACE}\}$))+(?<=\})$`);
const QUOTE = 34;
const BLANK = 32;
const LONGEST_FLAT = 10_000;
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}:,]|[^\s"[\]{}:,]+/g;

/** Gives what is wrong, if the text is not a JSON object. */
export function visitMembers(text: string, visit: Visit): string | undefined {
  if (text.length > LONGEST_FLAT || !FLAT.test(text)) return visitParsed(text, visit);
  // The pattern has checked the grammar, so this only cuts. It takes half the time of JSON.parse.
  for (let start = text.indexOf('"'); start >= 0; ) {
    const keyEnd = text.indexOf('"', start + 1);
    const at = keyEnd + (text.charCodeAt(keyEnd + 2) === BLANK ? 3 : 2);
    const isText = text.charCodeAt(at) === QUOTE;
    const end = text.indexOf(isText ? '"' : ",", at + 1);
    const written = isText ? text.slice(at + 1, end) : end < 0 ? text.slice(at, end).trimEnd() : text.slice(at, end);
    visit(text.slice(start + 1, keyEnd), isText ? written : bareValue(written), isText ? undefined : written);
    // The next key's quote is most often just after the comma.
    const next = end + (isText ? 2 : 1);
    start = end < 0 ? end : text.charCodeAt(next) === QUOTE ? next : text.indexOf('"', next);
  }
  return undefined;
}

function bareValue(written: string): number | boolean | null {
  const first = written[0];
  return first === "n" ? null : first === "t" || (first !== "f" && Number(written));
}

function visitParsed(text: string, visit: Visit): string | undefined {
  try {
    // Trimming takes away the byte-order mark that starts a line where two files were joined.
    if (!isObject(JSON.parse(text.trim()))) return "A record must be a JSON object of fields.";
  } catch {
    // The parser's own message quotes the record, which is confidential.
    return "This is not valid JSON. Look for a missing quote, comma or bracket.";
  }
  // JSON.parse keeps only the last of a repeated key, and rounds long numbers, so the members are taken from the text.
  const members: string[][] = [];
  let depth = 0;
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === "}" || token === "]") depth--;
    if (depth === 0 || (depth === 1 && token === ",")) members.push([]);
    else members.at(-1)?.push(token);
    if (token === "{" || token === "[") depth++;
    if (depth > DEEPEST_JSON) return `This is nested over ${DEEPEST_JSON} deep. A record is flat.`;
  }
  for (const [key, , ...tokens] of members) {
    const written = tokens.join("");
    if (key) visit(JSON.parse(key), JSON.parse(written), written[0] === '"' ? undefined : written);
  }
  return undefined;
}
