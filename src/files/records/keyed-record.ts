/** Reads a record from keys and values: those of a JSON object's text, or of a caller's object. */

import { isDated } from "../../ruleset/model";
import type { FieldMatch } from "../../runner/field-names";
import { isAccepted } from "../../runner/field-names";
import type { InputRecord } from "../../runner/record";
import { addError, blankRecord, isBlank, nearMissMessage, WHOLE_RECORD } from "../../runner/record";
import { assertDefined } from "../../support/assert";
import { indexOfName } from "../../support/loose-form";
import { memoByText } from "../../support/memoize";
import { joinWords, quote } from "../../support/text";
import { createCellSetter } from "../values/cells";
import { verbatim } from "../values/verbatim";
import type { DateCell } from "./day-first";
import { RECORDS_SAMPLED } from "./day-first";
import type { MemberVisitor } from "./json-members";
import type { ReadContext } from "./read-context";
import {
  absentOwnFieldWarnings,
  fileError,
  headingMatcherFor,
  ignoredWarnings,
  isUnreadAnswer,
  MAX_NAMED_KEYS,
  NO_EXPECTED_COLUMN,
  NothingToRead,
  unreadAnswerMessage,
} from "./read-context";

/** What one key of the file's records is used for. */
export interface Key {
  name: string;
  /** The cell that its value goes in, if it is read. */
  slot: number | undefined;
  /** Its index among the kept columns, if it is kept. */
  keptIndex: number | undefined;
  /** Whether a number under it is taken as its digits. */
  isText: boolean;
  isDated: boolean;
  /** It is neither a field nor kept, so it may be a field under a wrong name. */
  isUnknown: boolean;
  /** It names a field, or looks as if it might. */
  resemblesField: boolean;
}

/** An unknown key that may have been meant for a field. It is an error if the field turns out to be blank. */
interface Suspicion {
  match: FieldMatch;
  message: string;
}

/** Visits each key and value of one object. If the source is no object, it gives the reason. */
export type MemberReader<Source> = (source: Source, visit: MemberVisitor<Key>) => string | undefined;

export interface KeyedRecordReader<Source> {
  read(source: Source, line: number): InputRecord;
  /** The date cells of the first records that were read, as written. */
  firstDates: DateCell[];
  /** Warns of keys that were ignored, or that no record had. */
  finish(): void;
}

/** Looks at an unknown key of a record, and at all the keys nested under it. */
function suspicionsAbout(topKey: string, topValue: unknown, context: ReadContext): Suspicion[] {
  const suspicions: Suspicion[] = [];
  const keepAdvice = context.keep ? ` If ${quote(topKey)} is your own, name it in --keep.` : "";
  function matchOf(key: string, value: unknown): FieldMatch | null {
    const match = isBlank(value) ? null : headingMatcherFor(context)(key);
    return match && (match.field.yieldsToUserField || context.supplied?.includes(match.field.name)) ? null : match;
  }

  const topMatch = matchOf(topKey, topValue);
  if (topMatch)
    suspicions.push({ match: topMatch, message: nearMissMessage(topKey, topMatch.field.name) + keepAdvice });

  // A loop over a Set also visits what is added during the loop, and visits an object that holds itself only once.
  const nested = new Set([topValue]);
  for (const holder of nested) {
    if (typeof holder !== "object" || holder === null || ArrayBuffer.isView(holder)) continue;
    for (const [key, value] of Object.entries(holder)) {
      nested.add(value);
      const match = matchOf(key, value);
      if (!match || match.field.kind === "id") continue;
      const message = `${match.field.name} is blank, but ${quote(topKey)} holds ${quote(key)}. A record is flat: move it up.`;
      suspicions.push({ match, message: message + keepAdvice });
    }
  }
  return suspicions;
}

export function createKeyedRecordReader<Source>(
  context: ReadContext,
  createMembers: (interpretKey: (name: string) => Key) => MemberReader<Source>,
): KeyedRecordReader<Source> {
  const { fields, supplied = [], keep = [], expectedFields } = context;
  const setCell = createCellSetter(fields, context);
  const matchField = headingMatcherFor(context);
  const unseenKept = new Set(keep);
  const unseenFields = new Set(fields);
  const ignoredKeys = new Set<string>();
  const firstDates: DateCell[] = [];
  let sourcesRead = 0;
  let hasReadRecord = false;

  const interpretKey = memoByText((name): Key => {
    const keptName = keep[indexOfName(keep, name)];
    const match = matchField(name);
    const field = isAccepted(match) ? match?.field : undefined;
    const isUnknown = !field && keptName === undefined;
    if (isUnknown && match && expectedFields?.includes(match.field)) {
      throw fileError(context, `has the key ${quote(name)}, which looks like ${match.field.name}. Rename it.`);
    }
    if (isUnknown && isUnreadAnswer(name, context))
      throw fileError(context, `has a key that is not read: ${unreadAnswerMessage(name, context)}`);
    if (keptName !== undefined) unseenKept.delete(keptName);
    if (field) unseenFields.delete(field);
    if (isUnknown && (ignoredKeys.size <= MAX_NAMED_KEYS || match?.field.yieldsToUserField)) ignoredKeys.add(name);
    return {
      name,
      slot: field && !supplied.includes(field.name) ? match?.slot : undefined,
      keptIndex: keptName === undefined ? undefined : keep.indexOf(keptName),
      isText: field?.kind === "id" || field?.kind === "text",
      isDated: field !== undefined && isDated(field),
      isUnknown,
      resemblesField: Boolean(match),
    };
  });
  const readMembers = createMembers(interpretKey);

  function read(source: Source, line: number): InputRecord {
    const record = blankRecord(fields, line);
    if (keep.length > 0) record.kept = keep.map(() => null);
    let hasField = false;
    let suspicions: Suspicion[] | undefined;

    const isSampled = ++sourcesRead <= RECORDS_SAMPLED;

    const error = readMembers(source, (key, value, rawJson) => {
      const { name, slot, keptIndex, isText, isUnknown } = key;
      // Of two keys that resemble a kept name, the exact one is kept.
      if (keptIndex !== undefined && record.kept && (record.kept[keptIndex] === null || name === keep[keptIndex])) {
        record.kept[keptIndex] = verbatim(value, rawJson);
      }
      if (slot !== undefined) {
        hasField = true;
        if (isSampled && key.isDated) firstDates.push({ line, name, cell: value });
        if (record.cells[slot] === undefined) {
          setCell(record, slot, isText ? verbatim(value, rawJson) : value);
        } else {
          const field = assertDefined(fields[slot]).name;
          addError(record, field, `${field} is given twice. Remove one.`);
        }
      } else if (isUnknown && value !== null && (typeof value === "object" || key.resemblesField)) {
        suspicions = [...(suspicions ?? []), ...suspicionsAbout(name, value, context)];
      }
    });
    if (error || !hasField)
      return addError(record, WHOLE_RECORD, error ?? "This object has none of a record's fields.");
    if (!hasReadRecord && expectedFields?.every((field) => unseenFields.has(field))) {
      throw new NothingToRead(context, NO_EXPECTED_COLUMN);
    }
    hasReadRecord = true;

    for (const { match, message } of suspicions ?? []) {
      const hasError = record.errors?.some(({ field }) => field === match.field.name);
      if (isBlank(record.cells[match.slot]) && !hasError) addError(record, match.field.name, message);
    }
    return record;
  }

  function finish(): void {
    for (const { name, whenAbsent } of hasReadRecord ? unseenFields : []) {
      const heading = context.headings?.get(name);
      if (heading !== undefined) {
        throw fileError(context, `has no key ${quote(heading)} to read ${name} from. Check its spelling.`);
      }
      if (whenAbsent) context.warn(`No record has ${name}, so ${whenAbsent}.`);
    }
    for (const warning of hasReadRecord ? absentOwnFieldWarnings([...unseenFields], context) : [])
      context.warn(warning);
    for (const warning of ignoredWarnings("keys", [...ignoredKeys], context)) context.warn(warning);
    if (unseenKept.size > 0) context.warn(`No record has ${joinWords([...unseenKept].map(quote), "or")} to keep.`);
  }

  return { read, firstDates, finish };
}
