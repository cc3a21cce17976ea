/** The further fields that a history reads, and the further results that it gives. */

import { extraField } from "../../ruleset/extra-field";
import type { FactDefinition, FactValues, Field, ResultField, RuleSet } from "../../ruleset/model";
import { NO_SLOT } from "../../ruleset/model";
import { MAX_NUMBER } from "../../ruleset/resolve/fields";
import { typeOfField } from "../../ruleset/resolve/types";
import { ownFieldHeaded } from "../../ruleset/taken-names";
import { assertDefined } from "../../support/assert";
import { ApplyDateError } from "../../support/errors";
import { memoByObject } from "../../support/memoize";
import { joinWords } from "../../support/text";
import type { HistoryStep } from "../decision";
import { STAND_IN_DAYS } from "../settings";

export const SOURCE_ID: Field = { ...extraField("sourceId", "id"), required: true };

export const NOTICE_GIVEN_FOR: Field = {
  ...extraField("noticeGivenFor", "month"),
  standIns: STAND_IN_DAYS,
  whenAbsent: "no notice counts as already given",
};

export const BUDGETED_AMOUNT: Field = {
  ...extraField("budgetedAmount", "money"),
  least: 0,
  most: MAX_NUMBER,
  whenAbsent: "a corrected record can cut a benefit with no notice",
  yieldsToUserField: true,
};

/** For a JSON Schema. Other fields have theirs in the rules. */
export const HISTORY_DESCRIPTIONS: Readonly<Record<string, string>> = {
  sourceId: "Names the job or other source of income, within its case and program.",
  noticeGivenFor: "The earliest month that a result has given under this name for this change.",
  budgetedAmount: "The income from this source on which the benefit month is authorized now. Blank for an applicant.",
  comparedWith: "The previousAmount that was used.",
  countedAmount: "The income that the benefit month counts for this source, after this change.",
  noticedAmount: "The same, without any increase whose notice cannot reach the month. The month is authorized on this.",
};

/** The one warning that no rule gives, since a rule sees one change at a time. */
export const OLDER_NEWS = "older-news";

/** The records that agree in these fields are one history. */
export const KEY_FIELDS = ["caseId", "program", "sourceId", "benefitMonth"] as const;

const HISTORY_RESULTS = [
  { name: "sourceId", kind: "id", label: "source id" },
  { name: "comparedWith", kind: "money", label: "compared with" },
  { name: "countedAmount", kind: "money", label: "counted amount" },
  { name: "noticedAmount", kind: "money", label: "noticed amount" },
  { name: "noticeGivenFor", kind: "month", label: "notice given for" },
] as const;

export const HISTORY_RESULT_NAMES: readonly string[] = HISTORY_RESULTS.map(({ name }) => name);

function historyFields({ fields, definition }: RuleSet): Field[] {
  // A rule set that declares one of these names shares the column.
  const added = [SOURCE_ID, NOTICE_GIVEN_FOR].filter(({ name }) => !fields.some((field) => field.name === name));
  // This one came later, so a user's field of its name may mean something else.
  if (ownFieldHeaded(BUDGETED_AMOUNT.name, definition) === undefined) added.push(BUDGETED_AMOUNT);
  return [...fields, ...added].map((field) => {
    if (field.name === "previousAmount") return { ...field, whenAbsent: "every history starts from $0" };
    return KEY_FIELDS.some((name) => name === field.name) ? { ...field, required: true } : field;
  });
}

function historyResults({ results, facts }: RuleSet): ResultField[] {
  const taken = HISTORY_RESULT_NAMES.filter((name) => results.some((each) => each.name === name));
  if (taken.length > 0) {
    const message = `These rules declare a result ${joinWords(taken)}, which a history gives too. Rename it in the rules.`;
    throw new ApplyDateError("usage", message);
  }
  const firstFreeSlot = facts.filter(({ slot }) => slot !== NO_SLOT).length;
  const added = HISTORY_RESULTS.map(({ name, kind, label }, index): ResultField => {
    const fact: FactDefinition = {
      name,
      label,
      type: typeOfField({ kind, choices: undefined }),
      origin: "derived",
      slot: firstFreeSlot + index,
      constant: undefined,
      afterDecision: true,
      inputs: [],
    };
    return { name, label, kind, choices: undefined, common: true, fact };
  });
  // The amounts are those of one month, so a table must show which.
  const own = results.map((result) => (result.name === "benefitMonth" ? { ...result, common: true } : result));
  return [...own, ...added];
}

/** The rule set as readers and writers must see it. No rule can read what this adds. */
export const withHistoryColumns = memoByObject(
  (ruleSet: RuleSet): RuleSet => ({ ...ruleSet, fields: historyFields(ruleSet), results: historyResults(ruleSet) }),
);

/** Gives a function that adds the further results to a record's facts. `ruleSet` is from `withHistoryColumns`. */
export function createResultWriter({
  results,
  warningsFact,
}: RuleSet): (facts: FactValues, sourceId: string | null, step: HistoryStep) => void {
  const slots = Object.fromEntries(
    HISTORY_RESULTS.map(({ name }) => [name, assertDefined(results.find((result) => result.name === name)).fact.slot]),
  ) as Record<(typeof HISTORY_RESULTS)[number]["name"], number>;
  return (facts, sourceId, step) => {
    facts[slots.sourceId] = sourceId;
    facts[slots.comparedWith] = step.comparedWith;
    facts[slots.countedAmount] = step.isOutOfScope ? null : step.counted;
    facts[slots.noticedAmount] = step.isOutOfScope ? null : step.noticed;
    facts[slots.noticeGivenFor] = step.noticeGivenFor;
    if (step.reverses) {
      // A user's own warning may have the same name.
      facts[warningsFact.slot] = [...new Set(facts[warningsFact.slot] as string[] | null).add(OLDER_NEWS)];
    }
  };
}
