/** The members of one JSON object, in order, a repeated key included. */
import { isObject } from "../../support/text";

export const DEEPEST_JSON = 64;

type Visit = (key: string, value: unknown) => void;

const SPACE = String.raw`[ \t\n]*`;
const TEXT = String.raw`"[^"\\\x00-\x1f]*"`;
const VALUE = String.raw`(?:${TEXT}|-?(?:0|[1-9]\d*)(?:\.\d+)?|true|false|null)`;
/** A valid object with no nesting and no escapes, as nearly every record is. */
const FLAT = new RegExp(String.raw`^\{${SPACE}(?:${TEXT}: ?${VALUE}(?:,${SPACE}(?=")|${SPACE}\}$))+(?<=\})$`);
const QUOTE = 34;
const BLANK = 32;
const LONGEST_FLAT = 10_000;
const STRING_OR_BRACKET = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?|[[\]{}]/g;

/** Gives what is wrong, if the text is not a JSON object. */
export function visitMembers(text: string, visit: Visit): string | undefined {
  if (text.length > LONGEST_FLAT || !FLAT.test(text)) return visitParsed(text, visit);
  // The pattern has checked the grammar, so this only cuts. It takes half the time of JSON.parse.
  for (let start = text.indexOf('"'); start >= 0; ) {
    const keyEnd = text.indexOf('"', start + 1);
    const at = keyEnd + (text.charCodeAt(keyEnd + 2) === BLANK ? 3 : 2);
    const isText = text.charCodeAt(at) === QUOTE;
    const end = text.indexOf(isText ? '"' : ",", at + 1);
    visit(text.slice(start + 1, keyEnd), isText ? text.slice(at + 1, end) : bareValue(text.slice(at, end)));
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
  let record: unknown;
  try {
    // Trimming takes away the byte-order mark that starts a line where two files were joined.
    record = JSON.parse(text.trim());
  } catch {
    // The parser's own message quotes the record, which is confidential.
    return "This is not valid JSON. Look for a missing quote, comma or bracket.";
  }
  if (!isObject(record)) return "A record must be a JSON object of fields.";
  // JSON.parse keeps only the last of a repeated key, so the keys are taken from the text.
  const keys: string[] = [];
  let depth = 0;
  for (const [token, colon] of text.matchAll(STRING_OR_BRACKET)) {
    if (token === "{" || token === "[") depth++;
    else if (token === "}" || token === "]") depth--;
    else if (colon && depth === 1) keys.push(JSON.parse(token.slice(0, -colon.length)));
    if (depth > DEEPEST_JSON) return `This is nested over ${DEEPEST_JSON} deep. A record is flat.`;
  }
  for (const key of keys) visit(key, record[key]);
  return undefined;
}
