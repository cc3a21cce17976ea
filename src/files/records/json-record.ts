/** One JSON object's text, to an entry. */
import { RECORD_FIELDS } from "../../ruleset/fields";
import { addError, addNearMiss, blankEntry, type Entry, notARecord, WHOLE_RECORD } from "../../runner/entry";
import { type FieldMatch, matchField } from "../../runner/field-names";
import { memoByText } from "../../support/memo";
import { fold, isObject, listOf, quote } from "../../support/text";
import { createCellSetter } from "../spelling/cells";
import type { Reading } from "./reading";

export const DEEPEST_JSON = 64;
const MOST_NAMED_KEYS = 10;
const STRING_OR_BRACKET = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?|[[\]{}]/g;

interface Key {
  match: FieldMatch | null;
  /** Where its value goes among the cells, or -1. */
  slot: number;
  /** Its place among the kept columns, or -1. */
  kept: number;
}

export interface JsonRecordReader {
  read(text: string, line: number): Entry;
  /** Warns of the keys that were ignored. */
  finish(): void;
}

export function createJsonRecordReader(reading: Reading): JsonRecordReader {
  const setCell = createCellSetter(reading.vocabulary, { dateOrder: reading.dateOrder });
  const keep = reading.keep.map(fold);
  const neverKept = new Set(reading.keep);
  const ignored = new Set<string>();
  const keyOf = memoByText((name): Key => {
    const kept = keep.indexOf(fold(name));
    const found = matchField(name);
    const match = found?.how === "near" && kept >= 0 ? null : found;
    const isField = match !== null && match.how !== "near";
    neverKept.delete(reading.keep[kept] ?? "");
    if (!isField && kept < 0 && ignored.size <= MOST_NAMED_KEYS) ignored.add(name);
    return { match, kept, slot: isField && !reading.supplied.includes(match.name) ? match.slot : -1 };
  });

  function read(text: string, line: number): Entry {
    const record = parse(text);
    if (record === undefined) {
      const message = "This is not valid JSON. Look for a missing quote, comma or bracket.";
      return addError(blankEntry(line), WHOLE_RECORD, message);
    }
    if (!isObject(record)) return notARecord(record, line);
    const entry = blankEntry(line);
    if (keep.length > 0) entry.kept = keep.map(() => null);
    let keys = 0;
    let filled = 0;
    let plain = true;
    for (const name in record) {
      const value = record[name];
      const { match, slot, kept } = keyOf(name);
      keys++;
      if (value === null || value === "") continue;
      if (typeof value === "object" || match?.how === "near") plain = false;
      if (kept >= 0 && entry.kept) entry.kept[kept] = value;
      if (slot < 0) continue;
      if (filled & (1 << slot)) givenTwice(entry, name);
      filled |= 1 << slot;
      setCell(entry, slot, value);
    }
    if (filled === 0) return addError(entry, WHOLE_RECORD, "This object has none of a record's fields.");
    // Each key has a colon, so equal counts rule out a repeated key without a second reading.
    if (!plain || colonsIn(text) > keys) lookCloser(entry, record, text);
    return entry;
  }

  function lookCloser(entry: Entry, record: Record<string, unknown>, text: string): void {
    for (const [name, value] of Object.entries(record)) {
      const { match } = keyOf(name);
      if (match?.how !== "near" || value === null || value === "" || reading.supplied.includes(match.name)) continue;
      if (entry.cells[match.slot] === null) addNearMiss(entry, name, match.name);
    }
    const seen = new Set<string>();
    let depth = 0;
    for (const [token, colon] of text.matchAll(STRING_OR_BRACKET)) {
      if (token === "{" || token === "[") depth++;
      else if (token === "}" || token === "]") depth--;
      else if (colon && depth === 1) {
        const name: string = JSON.parse(token.slice(0, -colon.length));
        if (seen.has(name) && keyOf(name).slot >= 0) givenTwice(entry, name);
        seen.add(name);
      }
      if (depth > DEEPEST_JSON) {
        entry.kept = undefined;
        addError(entry, WHOLE_RECORD, `This is nested over ${DEEPEST_JSON} deep. A record is flat.`);
        return;
      }
    }
  }

  function givenTwice(entry: Entry, key: string): void {
    const name = RECORD_FIELDS[keyOf(key).slot]?.name ?? key;
    addError(entry, name, `${name} is given twice. Remove one.`);
  }

  function finish(): void {
    if (ignored.size > 0) reading.warn(ignoredMessage("keys", [...ignored]));
    if (neverKept.size > 0) reading.warn(`No record has ${listOf([...neverKept].map(quote), "or")} to keep.`);
  }

  return { read, finish };
}

export function ignoredMessage(what: string, names: string[]): string {
  const named = [...names.slice(0, MOST_NAMED_KEYS).map(quote), ...(names.length > MOST_NAMED_KEYS ? ["more"] : [])];
  return `Ignored ${what}: ${listOf(named)}. --keep copies your own into the results.`;
}

function parse(text: string): unknown {
  try {
    // A byte-order mark starts a line where two files were joined.
    return JSON.parse(text[0] === "{" ? text : text.trim());
  } catch {
    // The parser's own message quotes the record, which is confidential.
    return undefined;
  }
}

function colonsIn(text: string): number {
  let count = 0;
  for (let at = text.indexOf(":"); at >= 0; at = text.indexOf(":", at + 1)) count++;
  return count;
}
