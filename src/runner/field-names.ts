import type { Field } from "../ruleset/model";
import { memoByObject, memoByText } from "../support/memo";
import { editDistance } from "../support/nearest";
import { normalize } from "../support/text";

export interface FieldMatch {
  field: Field;
  slot: number;
  /**
   * Read: `exact`; `restyled`, in case or punctuation; `synonym`, one of its spellings.
   * Never read: `near`, which looks like a slip; `lookalike`, which may mean it, or ends in it as `income.irt` does.
   */
  how: "exact" | "restyled" | "synonym" | "near" | "lookalike";
}

export type FieldMatcher = (key: string) => FieldMatch | null;

export const isAccepted = (match: FieldMatch | null): boolean =>
  !!match && match.how !== "near" && match.how !== "lookalike";

// Short forms that a database or a hurried hand gives, which no count of slips would catch.
const LONG_FORMS: [RegExp, string][] = [
  [/dt$/, "date"],
  [/amt$/, "amount"],
  [/^prev(?!ious)/, "previous"],
  [/^hh/, "household"],
  [/^verif(y|ication)?(?=date)/, "verified"],
  [/^init(ial)?auth(?=date)/, "initialauthorization"],
];

const writtenOut = (key: string): string => LONG_FORMS.reduce((text, [short, long]) => text.replace(short, long), key);

/** Tight, so that `dueDate`, `caseNo` and `pid` stay ordinary extra fields. */
function isNear(key: string, name: string): boolean {
  const allowed = name.length >= 12 && key[0] === name[0] ? 2 : name.length >= 7 ? 1 : 0;
  return Math.abs(key.length - name.length) <= allowed && editDistance(key, name) <= allowed;
}

/** Finds the field that a key or a column heading stands for, if any. */
export const fieldMatcherFor = memoByObject((fields: readonly Field[]): FieldMatcher => {
  const known = fields.map((field, slot) => {
    const [name, spellings] = [normalize(field.name), field.spellings.map(normalize)];
    const isId = field.kind === "id";
    return { field, slot, name, spellings, isId, names: isId ? [name] : [name, ...spellings] };
  });
  return memoByText((key) => {
    const folded = normalize(key);
    const long = writtenOut(folded);
    const ending = normalize(key.replace(/^.*(?:[./]|__)/, ""));
    const tests: [FieldMatch["how"], (each: (typeof known)[number]) => boolean][] = [
      ["exact", ({ field }) => field.name === key],
      ["restyled", ({ name }) => name === folded],
      ["synonym", ({ spellings }) => spellings.includes(folded)],
      ["near", ({ names }) => names.some((name) => name === long || isNear(folded, name))],
      ["lookalike", ({ field }) => field.lookalikes.some((name) => normalize(name) === long)],
      ["lookalike", ({ names, isId }) => !isId && names.includes(ending)],
    ];
    for (const [how, test] of tests) {
      const found = known.find(test);
      if (found) return { field: found.field, slot: found.slot, how };
    }
    return null;
  });
});
