import type { RuleSet } from "../../ruleset/model";
import { placeOf } from "../../ruleset/parse/locations";
import type { Invariant } from "./finding";

/** Valid records that no rule decides, or that a rule applies with no date. */
export function gapInvariants({ rules }: RuleSet): Invariant[] {
  const place = placeOf([rules.at(-1)?.json ?? {}, "name"]);
  return [
    {
      text: "every valid record is decided, or rejected by a rule",
      brokenWhen: { kind: "no rule fits" },
      place,
      findingFor(example) {
        const message = "A valid record gets past the last rule with no decision.";
        return { severity: "fault", code: "gap", message, fix: "Add a rule for it, or widen one.", place, example };
      },
    },
    {
      text: "every applied change has an Apply Date",
      brokenWhen: { kind: "applied with no date" },
      place: undefined,
      findingFor: (example, { rule }) => ({
        severity: "fault",
        code: "blank-apply-date",
        message: `The rule "${rule?.json.name}" can apply a change with a blank Apply Date.`,
        fix: "Add a condition that the date is given, or use another date.",
        place: placeOf([rule?.json.event.params ?? {}, "applyDate"]),
        example,
      }),
    },
  ];
}
