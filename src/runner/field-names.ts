/** Finds the field that a key or a column heading stands for, or may have been meant for. */

import type { Field } from "../ruleset/model";
import { looseForm } from "../support/loose-form";
import { memoByObject, memoByText } from "../support/memoize";
import { editDistance } from "../support/nearest";
import { normalize } from "../support/text";

export interface FieldMatch {
  field: Field;
  slot: number;
  /**
   * `restyled` differs only in case or punctuation, `synonym` is one of the field's spellings, and `lookalike` may or
   * may not mean the field.
   */
  how: "exact" | "restyled" | "synonym" | "typo" | "lookalike";
}

export type FieldMatcher = (key: string) => FieldMatch | null;

/** The library is strict unless told otherwise. A file is always read flexibly. */
export type InputStyle = "strict" | "flexible";

type Judgement = "read" | "suspect" | "ignore";

/**
 * What every reader does with a key or a heading. A `suspect` one is not read, and is an error if the field that it
 * resembles is blank, since a misspelt name would otherwise change the answer in silence.
 */
export function judgeKey(match: FieldMatch | null, style: InputStyle): Judgement {
  if (!match) return "ignore";
  const judgement = judgeLikeness(match, style);
  // Files and programs from before the field existed may have such a key of their own, and must still be read.
  return judgement === "suspect" && match.field.yieldsToUserField ? "ignore" : judgement;
}

function judgeLikeness(match: FieldMatch, style: InputStyle): Judgement {
  switch (match.how) {
    case "exact":
      return "read";
    case "typo":
      return "suspect";
    case "restyled":
      return style === "flexible" ? "read" : "suspect";
    case "synonym":
      if (style === "flexible") return "read";
      // A missing id cannot change the answer.
      return match.field.kind === "id" ? "ignore" : "suspect";
    case "lookalike":
      // A strict caller names its fields exactly, so this is a key of its own.
      return style === "flexible" ? "suspect" : "ignore";
  }
}

/** Whether a file's key or heading is read as the field that it matches. */
export const isAccepted = (match: FieldMatch | null): boolean => judgeKey(match, "flexible") === "read";

// Abbreviations that databases use. They are too far from the full name to count as typos.
const ABBREVIATIONS: [short: RegExp, long: string][] = [
  [/dt$/, "date"],
  [/amt$/, "amount"],
  [/^prev(?!ious)/, "previous"],
  [/^hh/, "household"],
  [/^verif(y|ication)?(?=date)/, "verified"],
  [/^init(ial)?auth(?=date)/, "initialauthorization"],
];

const expandAbbreviations = (key: string): string =>
  ABBREVIATIONS.reduce((text, [short, long]) => text.replace(short, long), key);

/** A short name allows no typo, so that `dueDate`, `caseNo` and `pid` stay ordinary extra keys. */
function isTypoOf(key: string, name: string): boolean {
  let allowed = 0;
  if (name.length >= 12 && key[0] === name[0]) allowed = 2;
  else if (name.length >= 7) allowed = 1;
  return Math.abs(key.length - name.length) <= allowed && editDistance(key, name) <= allowed;
}

/** A field with its names, in the forms in which they are compared. */
interface Candidate {
  field: Field;
  slot: number;
  name: string;
  spellings: string[];
  /** The names to look for typos of. An id's other spellings are too near to ordinary keys. */
  names: string[];
}

export const fieldMatcherFor = memoByObject((fields: readonly Field[]): FieldMatcher => {
  const candidates = fields.map((field, slot): Candidate => {
    const names = field.kind === "id" ? [field.name] : [field.name, ...field.spellings];
    return {
      field,
      slot,
      name: looseForm(field.name),
      spellings: field.spellings.map(looseForm),
      names: names.map(normalize),
    };
  });
  return memoByText((key) => {
    const loose = looseForm(key);
    const normalized = normalize(key);
    const expanded = expandAbbreviations(normalized);
    // A flattened export writes a nested key as `income.irt`, `income/irt` or `income__irt`.
    const lastPart = normalize(key.replace(/^.*(?:[./]|__)/, ""));
    const find = (how: FieldMatch["how"], fits: (candidate: Candidate) => boolean): FieldMatch | null => {
      const found = candidates.find(fits);
      return found ? { field: found.field, slot: found.slot, how } : null;
    };
    return (
      find("exact", ({ field }) => field.name === key) ??
      find("restyled", ({ name }) => name === loose) ??
      find("synonym", ({ spellings }) => spellings.includes(loose)) ??
      find("typo", ({ names }) => names.some((name) => name === expanded || isTypoOf(normalized, name))) ??
      find("lookalike", ({ field }) => field.lookalikes.some((name) => normalize(name) === expanded)) ??
      find("lookalike", ({ field, names }) => field.kind !== "id" && names.includes(lastPart))
    );
  });
});
