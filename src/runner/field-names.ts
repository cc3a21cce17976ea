/** Finds the field that a key or a column heading stands for, or may have been meant for. */
import type { Field } from "../ruleset/model";
import { memoByObject, memoByText } from "../support/memo";
import { editDistance } from "../support/nearest";
import { normalize } from "../support/text";

export interface FieldMatch {
  field: Field;
  slot: number;
  /**
   * These are read from a file: `exact`; `restyled`, which differs only in case or punctuation; and `synonym`, one of
   * the field's spellings. These are never read: `typo`; and `lookalike`, which may or may not mean the field.
   */
  how: "exact" | "restyled" | "synonym" | "typo" | "lookalike";
}

export type FieldMatcher = (key: string) => FieldMatch | null;

export const isAccepted = (match: FieldMatch | null): boolean =>
  match !== null && match.how !== "typo" && match.how !== "lookalike";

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

/** A field with its names, all normalized. */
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
    const name = normalize(field.name);
    const spellings = field.spellings.map(normalize);
    return { field, slot, name, spellings, names: field.kind === "id" ? [name] : [name, ...spellings] };
  });
  return memoByText((key) => {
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
      find("restyled", ({ name }) => name === normalized) ??
      find("synonym", ({ spellings }) => spellings.includes(normalized)) ??
      find("typo", ({ names }) => names.some((name) => name === expanded || isTypoOf(normalized, name))) ??
      find("lookalike", ({ field }) => field.lookalikes.some((name) => normalize(name) === expanded)) ??
      find("lookalike", ({ field, names }) => field.kind !== "id" && names.includes(lastPart))
    );
  });
});
