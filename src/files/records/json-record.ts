/** Reads the text of one JSON object as a record. */

import type { Field } from "../../ruleset/model";
import type { FieldMatch } from "../../runner/field-names";
import { isAccepted } from "../../runner/field-names";
import type { InputRecord } from "../../runner/record";
import { addError, blankRecord, isBlank, nearMissMessage, WHOLE_RECORD } from "../../runner/record";
import { assertDefined } from "../../support/assert";
import { memoByText } from "../../support/memo";
import { joinWords, normalize, quote } from "../../support/text";
import { createCellSetter } from "../values/cells";
import { verbatim } from "../values/verbatim";
import { createMemberReader } from "./json-key-order";
import { visitMembers } from "./json-members";
import type { ReadContext } from "./read-context";
import {
  absentOwnFieldWarnings,
  fileError,
  headingMatcherFor,
  ignoredMessage,
  MAX_NAMED_KEYS,
  NO_EXPECTED_COLUMN,
  NothingToRead,
} from "./read-context";

/** What one key of the file's records is used for. */
interface Key {
  name: string;
  /** The cell that its value goes in, if it is read. */
  slot: number | undefined;
  /** Its index among the kept columns, if it is kept. */
  keptIndex: number | undefined;
  /** Whether a number under it is taken as its digits. */
  isText: boolean;
  /** It is neither a field nor kept, so it may be a field under a wrong name. */
  isUnknown: boolean;
}

/** An unknown key that may have been meant for a field. It is an error if the field turns out to be blank. */
interface Suspicion {
  match: FieldMatch;
  message: string;
}

interface JsonRecordReader {
  read(text: string, line: number): InputRecord;
  /** Warns of keys that were ignored, or that no record had. */
  finish(): void;
}

/** The fields that an object's own keys name. Undefined if the text is not a JSON object. */
export function fieldsNamedByKeys(text: string, context: ReadContext): Field[] | undefined {
  const fields: Field[] = [];
  const error = visitMembers(text, (key) => {
    const match = headingMatcherFor(context)(key);
    if (match && isAccepted(match)) fields.push(match.field);
  });
  return error ? undefined : fields;
}

/** Looks at an unknown key, and at all the keys nested under it. `topKey` is the record's own key above those. */
function* suspicionsAbout(key: string, value: unknown, context: ReadContext, topKey?: string): Generator<Suspicion> {
  const match = isBlank(value) ? null : headingMatcherFor(context)(key);
  if (match && !context.supplied?.includes(match.field.name)) {
    const { name, kind } = match.field;
    const keepAdvice = context.keep ? ` If ${quote(topKey ?? key)} is your own, name it in --keep.` : "";
    if (topKey === undefined) {
      yield { match, message: nearMissMessage(key, name) + keepAdvice };
    } else if (kind !== "id") {
      const message = `${name} is blank, but ${quote(topKey)} holds ${quote(key)}. A record is flat: move it up.`;
      yield { match, message: message + keepAdvice };
    }
  }
  if (typeof value !== "object" || value === null) return;
  for (const [innerKey, innerValue] of Object.entries(value)) {
    yield* suspicionsAbout(innerKey, innerValue, context, topKey ?? key);
  }
}

export function createJsonRecordReader(context: ReadContext): JsonRecordReader {
  const { fields, supplied = [], keep = [], expectedFields } = context;
  const setCell = createCellSetter(fields, context);
  const matchField = headingMatcherFor(context);
  const unseenKept = new Set(keep);
  const unseenFields = new Set(fields);
  const ignoredKeys = new Set<string>();
  let hasReadRecord = false;

  const interpretKey = memoByText((name): Key => {
    const keptName = keep.find((each) => normalize(each) === normalize(name));
    const match = matchField(name);
    const field = isAccepted(match) ? match?.field : undefined;
    const isUnknown = !field && keptName === undefined;
    if (isUnknown && match && expectedFields?.includes(match.field)) {
      throw fileError(context, `has the key ${quote(name)}, which looks like ${match.field.name}. Rename it.`);
    }
    if (keptName !== undefined) unseenKept.delete(keptName);
    if (field) unseenFields.delete(field);
    if (isUnknown && ignoredKeys.size <= MAX_NAMED_KEYS) ignoredKeys.add(name);
    return {
      name,
      slot: field && !supplied.includes(field.name) ? match?.slot : undefined,
      keptIndex: keptName === undefined ? undefined : keep.indexOf(keptName),
      isText: field?.kind === "id" || field?.kind === "text",
      isUnknown,
    };
  });
  const readMembers = createMemberReader(interpretKey);

  function read(text: string, line: number): InputRecord {
    const record = blankRecord(fields, line);
    if (keep.length > 0) record.kept = keep.map(() => null);
    let hasField = false;
    let suspicions: Suspicion[] | undefined;

    const error = readMembers(text, ({ name, slot, keptIndex, isText, isUnknown }, value, rawJson) => {
      if (keptIndex !== undefined && record.kept) record.kept[keptIndex] = verbatim(value, rawJson);
      if (slot !== undefined) {
        hasField = true;
        if (record.cells[slot] === undefined) {
          setCell(record, slot, isText ? verbatim(value, rawJson) : value);
        } else {
          const field = assertDefined(fields[slot]).name;
          addError(record, field, `${field} is given twice. Remove one.`);
        }
      } else if (isUnknown && (typeof value === "object" || matchField(name))) {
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
    if (ignoredKeys.size > 0) context.warn(ignoredMessage("keys", [...ignoredKeys], context));
    if (unseenKept.size > 0) context.warn(`No record has ${joinWords([...unseenKept].map(quote), "or")} to keep.`);
  }

  return { read, finish };
}
