/** The members of one JSON object, in order, a repeated key included. */
import { MAX_JSON_DEPTH } from "../../support/json";
import { isObject } from "../../support/text";
import { plainNumber } from "../values/money";

/** `written` is the value's own JSON, for all but text: a number may have more digits than JavaScript holds. */
type Visit<K = string> = (key: K, value: unknown, written?: string) => void;

const SPACE = String.raw`[ \t\n]*`;
const FLAT_VALUE = String.raw`(?:"([^"\\\x00-\x1f]*)"|(-?(?:0|[1-9]\d*)(?:\.\d+)?|true|false|null))`;
const MAX_KEYS = 100;
const MAX_PATTERNS = 200;
const MAX_FLAT_LENGTH = 10_000;
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}:,]|[^\s"[\]{}:,]+/g;

/** Matches a valid object with no nesting and no escapes, whose keys are some of these, in this order. */
function patternFor(keys: string[]): RegExp {
  const member = (key: string): string =>
    String.raw`(?:${JSON.stringify(key).replace(/[^\w" ]/g, "\\$&")}: ?${FLAT_VALUE}(?:,${SPACE}(?=")|${SPACE}(?=\}$)))?`;
  return new RegExp(String.raw`^\{${SPACE}${keys.map(member).join("")}\}$`);
}

/** One record's keys, with each other known key after the one that it followed. */
function mergedOrder(known: string[], seen: string[]): string[] {
  const order = [...new Set(seen)];
  for (const [at, key] of known.entries())
    if (!order.includes(key)) order.splice(order.indexOf(known[at - 1] as string) + 1, 0, key);
  return order;
}

/**
 * As `visitMembers`, for a file's records. A program writes its keys in one order, so that order is learned, and one
 * pattern then checks and cuts a record in less time than JSON.parse takes.
 */
export function createMemberReader<K>(
  keyOf: (name: string) => K,
): (text: string, visit: Visit<K>) => string | undefined {
  let keys: string[] = [];
  let meanings: K[] = [];
  let pattern = patternFor(keys);
  let patterns = 0;
  return (text, visit) => {
    const found = text.length <= MAX_FLAT_LENGTH ? pattern.exec(text) : null;
    if (found) {
      for (let at = 0; at < keys.length; at++) {
        const written = found[2 * at + 2];
        const value = written === undefined ? found[2 * at + 1] : bareValue(written);
        if (value !== undefined) visit(meanings[at] as K, value, written);
      }
      return undefined;
    }
    const seen: string[] = [];
    const problem = visitMembers(text, (key, value, written) => {
      seen.push(key);
      visit(keyOf(key), value, written);
    });
    const order = patterns < MAX_PATTERNS && seen.length <= MAX_KEYS ? mergedOrder(keys, seen) : keys;
    if (order.length <= MAX_KEYS && order.some((key, at) => key !== keys[at])) {
      [keys, meanings, pattern, patterns] = [order, order.map(keyOf), patternFor(order), patterns + 1];
    }
    return problem;
  };
}

function bareValue(written: string): number | boolean | null {
  const first = written[0];
  return first === "n" ? null : first === "t" || (first !== "f" && (plainNumber(written) ?? Number(written)));
}

/** Gives what is wrong, if the text is not a JSON object. */
export function visitMembers(text: string, visit: Visit): string | undefined {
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
    if (depth > MAX_JSON_DEPTH) return `This is nested over ${MAX_JSON_DEPTH} deep. A record is flat.`;
  }
  for (const [key, , ...tokens] of members) {
    const written = tokens.join("");
    if (key) visit(JSON.parse(key), JSON.parse(written), written[0] === '"' ? undefined : written);
  }
  return undefined;
}
