import { RECORD_FIELDS } from "../ruleset/fields";
import { memoByText } from "../support/memo";
import { slipsBetween } from "../support/nearest";
import { fold } from "../support/text";

export interface FieldMatch {
  slot: number;
  name: string;
  /** `restyled` differs in case or punctuation, `synonym` is another known name, and `near` looks like a slip. */
  how: "exact" | "restyled" | "synonym" | "near";
}

const SYNONYMS: Record<string, string[]> = {
  caseId: ["Case Number"],
  reportDate: ["Reported Date", "Date Reported", "Income Reported Date"],
  verifiedDate: [
    "Verification Received Date",
    "Income Verification Received Date",
    "Verification Date",
    "Date Verified",
  ],
  beginDate: ["Income Begin Date"],
  runDate: ["EDBC Run Date"],
};

// Short forms that a database or a hurried hand gives, which no count of slips would catch.
const LONG_FORMS: [RegExp, string][] = [
  [/dt$/, "date"],
  [/amt$/, "amount"],
  [/^prev(?!ious)/, "previous"],
  [/^hh/, "household"],
  [/^verif(y|ication)?(?=date)/, "verified"],
  [/^init(ial)?auth(?=date)/, "initialauthorization"],
];

/** Tight, so that `dueDate`, `caseNo` and `pid` stay ordinary extra fields. */
function isNear(key: string, name: string): boolean {
  if (LONG_FORMS.reduce((text, [short, long]) => text.replace(short, long), key) === name) return true;
  const allowed = name.length >= 12 && key[0] === name[0] ? 2 : name.length >= 7 ? 1 : 0;
  return Math.abs(key.length - name.length) <= allowed && slipsBetween(key, name) <= allowed;
}

/** The record field that a key or a column heading stands for, if any. */
export const matchField = memoByText((key): FieldMatch | null => {
  const folded = fold(key);
  const tests: [FieldMatch["how"], (name: string) => boolean][] = [
    ["exact", (name) => name === key],
    ["restyled", (name) => fold(name) === folded],
    ["synonym", (name) => SYNONYMS[name]?.some((synonym) => fold(synonym) === folded) ?? false],
    [
      "near",
      (name) => [name, ...(name === "caseId" ? [] : (SYNONYMS[name] ?? []))].some((each) => isNear(folded, fold(each))),
    ],
  ];
  for (const [how, test] of tests) {
    const slot = RECORD_FIELDS.findIndex(({ name }) => test(name));
    const field = RECORD_FIELDS[slot];
    if (field) return { slot, name: field.name, how };
  }
  return null;
});
