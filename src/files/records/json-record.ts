/** One JSON object's text, to an entry. */
import { addError, addNearMiss, blankEntry, type Entry, isBlank, WHOLE_RECORD } from "../../runner/entry";
import { type FieldMatch, matchField } from "../../runner/field-names";
import { memoByText } from "../../support/memo";
import { fold, listOf, quote } from "../../support/text";
import { createCellSetter } from "../spelling/cells";
import { visitMembers } from "./json-members";
import type { Reading } from "./reading";

const MOST_NAMED_KEYS = 10;

interface Key {
  /** The field that it is, or is a near miss of. Null for one that is not read. */
  match: FieldMatch | null;
  /** Where its value goes among the cells, or -1. */
  slot: number;
  /** Its place among the kept columns, or -1. */
  kept: number;
}

interface JsonRecordReader {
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
    const isField = found !== null && found.how !== "near";
    neverKept.delete(reading.keep[kept] ?? "");
    if (!isField && kept < 0 && ignored.size <= MOST_NAMED_KEYS) ignored.add(name);
    const match = (!isField && kept >= 0) || reading.supplied.includes(found?.name ?? "") ? null : found;
    return { match, kept, slot: isField && match ? match.slot : -1 };
  });

  function read(text: string, line: number): Entry {
    const entry = blankEntry(line);
    if (keep.length > 0) entry.kept = keep.map(() => null);
    let slotsGiven = 0;
    let slips: [key: string, FieldMatch][] | undefined;
    const problem = visitMembers(text, (key, value) => {
      const { match, slot, kept } = keyOf(key);
      if (kept >= 0 && entry.kept) entry.kept[kept] = value;
      if (!match) return;
      if (slot >= 0) {
        if (slotsGiven & (1 << slot)) addError(entry, match.name, `${match.name} is given twice. Remove one.`);
        else setCell(entry, slot, value);
        slotsGiven |= 1 << slot;
      } else if (!isBlank(value)) {
        slips = [...(slips ?? []), [key, match]];
      }
    });
    if (problem || slotsGiven === 0) {
      return addError(entry, WHOLE_RECORD, problem ?? "This object has none of a record's fields.");
    }
    if (slips) for (const [key, { slot, name }] of slips) if (entry.cells[slot] === null) addNearMiss(entry, key, name);
    return entry;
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
