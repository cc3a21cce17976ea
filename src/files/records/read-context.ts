import type { Field } from "../../ruleset/model";
import { type FieldMatcher, fieldMatcherFor } from "../../runner/field-names";
import type { InputRecord } from "../../runner/record";
import { ApplyDateError } from "../../support/errors";
import { memoByObject } from "../../support/memo";
import { joinWords, normalize, quote } from "../../support/text";
import type { Dialect } from "../values/cells";

/** What every reader of records is told. */
export interface ReadContext extends Dialect {
  /** The file, as messages name it. */
  name: string;
  fields: readonly Field[];
  /** Fields that an option supplies, so that the file's own are not read. */
  supplied?: readonly string[];
  keep?: readonly string[];
  /** The user's own heading for a field, by the field's name. */
  headings?: ReadonlyMap<string, string>;
  /** Those of `fields` that hold the file's own answers. With any, the file must have a column for one. */
  expectedFields?: readonly Field[];
  sheet?: string | undefined;
  warn(message: string): void;
  /** Awaited now and then during long work that gives no records. */
  pause?(): Promise<void>;
}

/** Entries in file order, a chunk of the file at a time. */
export type RecordBatches = AsyncGenerator<InputRecord[]>;

/** The file holds nothing of what was asked for. Among other files, it can be passed over. */
export class NothingToRead extends ApplyDateError {
  constructor({ name }: ReadContext, message: string) {
    super("input", `${name} ${message}`);
  }
}

export const NO_EXPECTED_COLUMN =
  "has no column of expected answers. Name one expectedApplyDate, expectedApplyReason or the like.";

export function fileError({ name }: Pick<ReadContext, "name">, message: string, line?: number): ApplyDateError {
  return new ApplyDateError("input", `${name}${line === undefined ? "" : `:${line}:`} ${message}`);
}

/** A field with a heading of the user's own is read from there alone. */
export const headingMatcherFor = memoByObject(({ fields, headings }: ReadContext): FieldMatcher => {
  const usual = fieldMatcherFor(fields);
  if (!headings?.size) return usual;
  return (key) => {
    const slot = fields.findIndex(
      ({ name }) => headings.has(name) && normalize(headings.get(name) ?? "") === normalize(key),
    );
    const field = fields[slot];
    if (field) return { field, slot, how: "synonym" };
    return headings.has(usual(key)?.field.name ?? "") ? null : usual(key);
  };
});

export const MAX_NAMED_KEYS = 10;

export function ignoredMessage(what: string, names: string[], { keep }: ReadContext): string {
  const named = [...names.slice(0, MAX_NAMED_KEYS).map(quote), ...(names.length > MAX_NAMED_KEYS ? ["more"] : [])];
  return `Ignored ${what}: ${joinWords(named)}.${keep ? " --keep copies your own into the results." : ""}`;
}
