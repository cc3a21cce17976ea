/** What a proof about two rule sets is a proof of. */

import { mergeFields } from "../../ruleset/merge-fields";
import { type Field, factNamed, type RuleSet } from "../../ruleset/model";
import { MAX_NUMBER } from "../../ruleset/resolve/fields";

/**
 * The field as a rule set that does not declare it takes it: with any value of its type. One number past each limit
 * stands for them all, since one side refuses it and the other never reads it.
 */
function withoutLimits(field: Field): Field {
  const least = Math.max(0, field.least - 1);
  const most = Math.min(MAX_NUMBER, field.most + 1);
  return { ...field, choices: undefined, standIns: [], least, most };
}

/** The fields of every record that is valid under either rule set. */
export function possibleFields(old: RuleSet, now: RuleSet): Field[] {
  const isDeclaredBy = ({ fields }: RuleSet, name: string): boolean => fields.some((field) => field.name === name);
  return mergeFields(old.fields, now.fields).map((field) => {
    if (!isDeclaredBy(old, field.name) || !isDeclaredBy(now, field.name)) return withoutLimits(field);
    // The old rules set this, so it cannot be one that only the new rules have. Else every program would seem to move.
    if (field.name === "priorApplyReason") return { ...field, choices: factNamed(old, field.name).type.choices };
    return field;
  });
}
