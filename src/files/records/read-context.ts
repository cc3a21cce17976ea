import type { Field } from "../../ruleset/model";
import type { FieldMatch } from "../../runner/field-names";
import { type FieldMatcher, fieldMatcherFor } from "../../runner/field-names";
import { BUDGETED_AMOUNT, HISTORY_RESULT_NAMES, NOTICE_GIVEN_FOR } from "../../runner/history/columns";
import type { InputRecord } from "../../runner/record";
import { assertDefined } from "../../support/assert";
import { ApplyDateError } from "../../support/errors";
import { indexOfName } from "../../support/loose-form";
import { memoByObject, memoByText } from "../../support/memoize";
import { nearest } from "../../support/nearest";
import { joinWords, normalize, quote } from "../../support/text";
import type { Dialect } from "../values/cells";

/** What every reader of records is told. */
export interface ReadContext extends Dialect {
  /** The file, as messages name it. */
  name: string;
  fields: readonly Field[];
  /** Fields that an option supplies, so that the file's own are not read. */
  supplied?: readonly string[];
  /** The user's own fields that the rules read. It is a warning if the file has no column for one. */
  ownFields?: readonly string[];
  keep?: readonly string[];
  /** From `--column`: the user's own heading for a field, by the field's name. */
  headings?: ReadonlyMap<string, string>;
  /** For `test` and `compare`: those of `fields` that hold expected answers. The file must have at least one. */
  expectedFields?: readonly Field[];
  /** For the same: the fields of the shipped rule sets, which are no answers even if they start with "expected". */
  shippedFields?: readonly string[];
  /** From `--sheet`. */
  sheets?: readonly string[] | undefined;
  warn(message: string): void;
  /** Awaited now and then during long work that gives no records. */
  pause?(): Promise<void>;
}

export type WantedColumns = Pick<ReadContext, "fields" | "expectedFields" | "shippedFields" | "ownFields" | "keep">;

/** Records in file order, a chunk of the file at a time. */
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

/** Asked of a column that is neither read nor kept. If it holds answers, ignoring it would let a wrong one pass. */
export function isUnreadAnswer(name: string, { expectedFields, shippedFields = [] }: ReadContext): boolean {
  return expectedFields !== undefined && normalize(name).startsWith("expected") && indexOfName(shippedFields, name) < 0;
}

export function unreadAnswerMessage(name: string, { expectedFields = [], keep }: ReadContext): string {
  // All the names share their first word, which would make any two of them seem alike.
  const afterPrefix = (text: string): string => text.replace(/^\W*expected/i, "");
  if (indexOfName(HISTORY_RESULT_NAMES, afterPrefix(name)) >= 0) {
    const fix = keep ? "Give --history." : "Check this sheet with compare --history.";
    return `${quote(name)} would not be checked, since only a history has that result. ${fix}`;
  }
  const near = nearest(
    afterPrefix(name),
    expectedFields.map((field) => afterPrefix(field.name)),
  );
  const fix = near ? `Did you mean "expected${near}"?` : "Name it for a result field, as in expectedApplyDate.";
  const ownColumn = keep ? "name it in --keep" : 'give it a name that does not start with "expected"';
  return `${quote(name)} would not be checked. ${fix} If it holds no answers, ${ownColumn}.`;
}

/** Finds the field for a heading or a key. A field that `--column` names is read from that heading alone. */
export const headingMatcherFor = memoByObject(({ fields, headings }: ReadContext): FieldMatcher => {
  const matchUsually = fieldMatcherFor(fields);
  if (!headings?.size) return matchUsually;
  const chosen = fields.flatMap((field, slot): FieldMatch[] =>
    headings.has(field.name) ? [{ field, slot, how: "synonym" }] : [],
  );
  const chosenHeadings = chosen.map(({ field }) => assertDefined(headings.get(field.name)));
  return memoByText((key) => {
    const named = chosen[indexOfName(chosenHeadings, key)];
    if (named) return named;
    const match = matchUsually(key);
    return match && headings.has(match.field.name) ? null : match;
  });
});

/** One warning for all of the user's own fields among these. A field that has its own `whenAbsent` has said that. */
export function absentOwnFieldWarnings(absent: Field[], { ownFields = [] }: ReadContext): string[] {
  const names = absent
    .filter(({ name, whenAbsent }) => ownFields.includes(name) && !whenAbsent)
    .map(({ name }) => name);
  if (names.length === 0) return [];
  return [`The rules read ${joinWords(names)}, which this file does not have. That counts as blank in every record.`];
}

export const MAX_NAMED_KEYS = 10;

/** A name that is near that of a field which a release added later is not refused, so it gets a warning of its own. */
export function ignoredWarnings(what: string, names: string[], context: ReadContext): string[] {
  const nearMisses = names.flatMap((name) => {
    const field = headingMatcherFor(context)(name)?.field;
    const warning = `${quote(name)} looks like ${field?.name}, and is not read. If it is that field, rename it.`;
    return field?.yieldsToUserField ? [warning] : [];
  });
  return names.length === 0 ? [] : [ignoredMessage(what, names, context), ...nearMisses];
}

function ignoredMessage(what: string, names: string[], { keep }: ReadContext): string {
  const named = [...names.slice(0, MAX_NAMED_KEYS).map(quote), ...(names.length > MAX_NAMED_KEYS ? ["more"] : [])];
  let advice = " --keep copies your own into the results.";
  if (indexOfName(names, BUDGETED_AMOUNT.name) >= 0) advice = " What is budgeted counts only with --history.";
  if (indexOfName(names, NOTICE_GIVEN_FOR.name) >= 0) advice = " Notice that was given counts only with --history.";
  return `Ignored ${what}: ${joinWords(named)}.${keep ? advice : ""}`;
}
