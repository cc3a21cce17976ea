/**
 * A quicker `visitMembers`, for the many records of one file. A program writes each record's keys in the same order.
 * So that order is learned and made into one regular expression, which checks and splits a record in less time than
 * `JSON.parse` takes. A record that does not match is read by `visitMembers`, and its keys are learned in turn.
 * With `JSON.parse` alone, which also hides a repeated key, `run` on 340,000 NDJSON records took 1.4 times as long.
 */
import { plainNumber } from "../values/money";
import type { MemberVisitor } from "./json-members";
import { visitMembers } from "./json-members";

// These bound the work for a file whose records are all different.
const MAX_KEYS = 100;
const MAX_PATTERNS = 200;
const MAX_RECORD_LENGTH = 10_000;

const SPACE = String.raw`[ \t\n]*`;
const STRING_WITHOUT_ESCAPES = String.raw`"([^"\\\x00-\x1f]*)"`;
const NUMBER_OR_KEYWORD = String.raw`(-?(?:0|[1-9]\d*)(?:\.\d+)?|true|false|null)`;
// Either a comma and then another key, or the object's end.
const END_OF_MEMBER = String.raw`(?:,${SPACE}(?=")|${SPACE}(?=\}$))`;

/**
 * Matches a valid, flat object whose keys are some of these, in this order. Each key has two capture groups: the first
 * for a string value, and the second for any other.
 */
function patternFor(keys: string[]): RegExp {
  const members = keys.map((key) => {
    const escapedKey = JSON.stringify(key).replace(/[^\w" ]/g, "\\$&");
    return `(?:${escapedKey}: ?(?:${STRING_WITHOUT_ESCAPES}|${NUMBER_OR_KEYWORD})${END_OF_MEMBER})?`;
  });
  return new RegExp(String.raw`^\{${SPACE}${members.join("")}\}$`);
}

/** A record's own keys, with each known key that it lacks put after the key that it used to follow. */
function mergeKeyOrders(known: string[], inRecord: string[]): string[] {
  const merged = [...new Set(inRecord)];
  for (const [index, key] of known.entries()) {
    if (merged.includes(key)) continue;
    const position = index === 0 ? 0 : merged.indexOf(known[index - 1] as string) + 1;
    merged.splice(position, 0, key);
  }
  return merged;
}

function parseNumberOrKeyword(rawJson: string): number | boolean | null {
  switch (rawJson[0]) {
    case "n":
      return null;
    case "t":
      return true;
    case "f":
      return false;
    default:
      return plainNumber(rawJson) ?? Number(rawJson);
  }
}

/** The visitor is given what `interpretKey` makes of each key, which is worked out once for each learned key. */
export function createMemberReader<Key>(
  interpretKey: (name: string) => Key,
): (text: string, visit: MemberVisitor<Key>) => string | undefined {
  let names: string[] = [];
  let keys: Key[] = [];
  let pattern = patternFor(names);
  let patternsMade = 0;

  function learn(namesInRecord: string[]): void {
    if (patternsMade >= MAX_PATTERNS || namesInRecord.length > MAX_KEYS) return;
    const merged = mergeKeyOrders(names, namesInRecord);
    if (merged.length > MAX_KEYS || merged.every((name, index) => name === names[index])) return;
    names = merged;
    keys = merged.map(interpretKey);
    pattern = patternFor(merged);
    patternsMade++;
  }

  return (text, visit) => {
    const groups = text.length <= MAX_RECORD_LENGTH ? pattern.exec(text) : null;
    if (groups) {
      for (let index = 0; index < keys.length; index++) {
        const string = groups[2 * index + 1];
        const rawJson = groups[2 * index + 2];
        if (string !== undefined) visit(keys[index] as Key, string);
        else if (rawJson !== undefined) visit(keys[index] as Key, parseNumberOrKeyword(rawJson), rawJson);
      }
      return undefined;
    }
    const namesInRecord: string[] = [];
    const error = visitMembers(text, (name, value, rawJson) => {
      namesInRecord.push(name);
      visit(interpretKey(name), value, rawJson);
    });
    learn(namesInRecord);
    return error;
  };
}
