/** One JSON object's text, to an entry. */
import type { Field } from "../../ruleset/model";
import { type FieldMatch, isAccepted } from "../../runner/field-names";
import { addError, blankRecord, type InputRecord, isBlank, nearMissMessage, WHOLE_RECORD } from "../../runner/record";
import { memoByText } from "../../support/memo";
import { joinWords, normalize, quote } from "../../support/text";
import { createCellSetter } from "../values/cells";
import { verbatim } from "../values/verbatim";
import { createMemberReader, visitMembers } from "./json-members";
import {
  fileError,
  headingMatcherFor,
  ignoredMessage,
  MAX_NAMED_KEYS,
  NO_EXPECTED_COLUMN,
  NothingToRead,
  type ReadContext,
} from "./read-context";

interface Key {
  name: string;
  /** Where its value goes among the cells, or -1. */
  slot: number;
  /** Its place among the kept columns, or -1. */
  kept: number;
  /** Whether a number under it is taken for its digits. */
  isText: boolean;
  /** Neither read nor kept, so it may be a field that we did not find. */
  isStray: boolean;
}

/** A field that may have been meant, and what to say if it turns out blank. */
type Doubt = [FieldMatch, message: string];

interface JsonRecordReader {
  read(text: string, line: number): InputRecord;
  /** Warns of keys that were ignored, or never seen. */
  finish(): void;
}

/** The fields that an object's own keys name. */
export function fieldsNamedByKeys(text: string, context: ReadContext): Field[] | undefined {
  const matches: (FieldMatch | null)[] = [];
  const problem = visitMembers(text, (key) => matches.push(headingMatcherFor(context)(key)));
  return problem ? undefined : matches.flatMap((match) => (match && isAccepted(match) ? [match.field] : []));
}

export function createJsonRecordReader(context: ReadContext): JsonRecordReader {
  const { fields, supplied = [], keep = [], expectedFields } = context;
  const setCell = createCellSetter(fields, context);
  const matchField = headingMatcherFor(context);
  const neverKept = new Set(keep);
  const neverSeen = new Set(fields);
  const ignored = new Set<string>();
  const keyOf = memoByText((name): Key => {
    const kept = keep.findIndex((each) => normalize(each) === normalize(name));
    const match = matchField(name);
    const field = isAccepted(match) ? match?.field : undefined;
    const isStray = !field && kept < 0;
    if (isStray && match && expectedFields?.includes(match.field)) {
      throw fileError(context, `has the key ${quote(name)}, which looks like ${match.field.name}. Rename it.`);
    }
    neverKept.delete(keep[kept] ?? "");
    if (field) neverSeen.delete(field);
    if (isStray && ignored.size <= MAX_NAMED_KEYS) ignored.add(name);
    const slot = match && field && !supplied.includes(field.name) ? match.slot : -1;
    return { name, slot, kept, isStray, isText: field?.kind === "id" || field?.kind === "text" };
  });

  function* doubtsAbout(key: string, value: unknown, top?: string): Generator<Doubt> {
    const match = isBlank(value) ? null : matchField(key);
    const own = context.keep ? ` If ${quote(top ?? key)} is your own, name it in --keep.` : "";
    if (match && !supplied.includes(match.field.name)) {
      const { name, kind } = match.field;
      if (top === undefined) yield [match, nearMissMessage(key, name) + own];
      else if (kind !== "id")
        yield [match, `${name} is blank, but ${quote(top)} holds ${quote(key)}. A record is flat: move it up.${own}`];
    }
    if (typeof value !== "object" || value === null) return;
    for (const [inner, each] of Object.entries(value)) yield* doubtsAbout(inner, each, top ?? key);
  }

  const readMembers = createMemberReader(keyOf);
  let anyRead = false;

  function read(text: string, line: number): InputRecord {
    const record = blankRecord(fields, line);
    if (keep.length > 0) record.kept = keep.map(() => null);
    let isRecord = false;
    let doubts: Doubt[] | undefined;
    const problem = readMembers(text, ({ name: key, slot, kept, isText, isStray }, value, written) => {
      if (kept >= 0 && record.kept) record.kept[kept] = verbatim(value, written);
      if (slot >= 0) {
        isRecord = true;
        if (record.cells[slot] === undefined) setCell(record, slot, isText ? verbatim(value, written) : value);
        else addError(record, fields[slot]?.name ?? key, `${fields[slot]?.name} is given twice. Remove one.`);
      } else if (isStray && (typeof value === "object" || matchField(key))) {
        doubts = [...(doubts ?? []), ...doubtsAbout(key, value)];
      }
    });
    if (problem || !isRecord)
      return addError(record, WHOLE_RECORD, problem ?? "This object has none of a record's fields.");
    if (!anyRead && expectedFields?.every((field) => neverSeen.has(field)))
      throw new NothingToRead(context, NO_EXPECTED_COLUMN);
    anyRead = true;
    for (const [{ slot, field }, message] of doubts ?? []) {
      const isNamed = record.errors?.some((error) => error.field === field.name);
      if (isBlank(record.cells[slot]) && !isNamed) addError(record, field.name, message);
    }
    return record;
  }

  function finish(): void {
    for (const { name, whenAbsent } of anyRead ? neverSeen : []) {
      const heading = context.headings?.get(name);
      if (heading !== undefined)
        throw fileError(context, `has no key ${quote(heading)} to read ${name} from. Check its spelling.`);
      if (whenAbsent) context.warn(`No record has ${name}, so ${whenAbsent}.`);
    }
    if (ignored.size > 0) context.warn(ignoredMessage("keys", [...ignored], context));
    if (neverKept.size > 0) context.warn(`No record has ${joinWords([...neverKept].map(quote), "or")} to keep.`);
  }

  return { read, finish };
}
