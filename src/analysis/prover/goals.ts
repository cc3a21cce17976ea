/** What Z3 is asked to find. A goal is a term that is true of just those records that would disprove a claim. */

import type { Guarantee, ResultField } from "../../ruleset/model";
import { comparedFields } from "../diff/moves";
import type { Situation } from "../situations";
import type { Encoding } from "./encoding";
import type { Term } from "./terms";
import { bits, FALSE, TRUE, Unencodable } from "./terms";
import type { Symbolic, SymbolicValues } from "./values";
import { NUMBER_BITS } from "./values";

/** A valid record is in this situation. This mirrors `occursIn`. */
export function situationGoal(situation: Situation, encoding: Encoding, values: SymbolicValues): Term {
  const { terms } = values;
  const { isDecided, holds, decides } = encoding;
  const isCoveredBy = ({ when, exemptions }: Guarantee): Term =>
    terms.and(isDecided, when ? holds(when) : TRUE, ...exemptions.map((exemption) => terms.not(holds(exemption.when))));
  switch (situation.kind) {
    case "breaks":
      return terms.and(isCoveredBy(situation.guarantee), terms.not(holds(situation.guarantee.require)));
    case "is covered by":
      return isCoveredBy(situation.guarantee);
    case "no rule fits":
      return encoding.noRuleFits;
    case "applied with no date":
      return terms.or(...encoding.ruleSet.rules.map(encoding.appliesWithNoDate));
    case "meets":
      return holds(situation.condition);
    case "decided by":
      return decides(situation.rule);
    case "beaten":
      return terms.and(decides(situation.by), holds(situation.rule.when));
    case "value outside its type":
      return terms.and(isDecided, outsideTypeGoal(situation.field, encoding.encodeResult(situation.field), values));
  }
}

function outsideTypeGoal({ choices, least }: ResultField, value: Symbolic, values: SymbolicValues): Term {
  const { terms } = values;
  if (choices) {
    if (value.possibleTexts?.every((text) => choices.codes.includes(text))) return FALSE;
    return terms.and(value.given, terms.not(values.isOneOf(value, choices.codes)));
  }
  const cents = terms.apply("bvsrem", value.value, bits(100, NUMBER_BITS));
  const isFraction = value.inCents ? terms.and(value.given, terms.differ(cents, bits(0, NUMBER_BITS))) : FALSE;
  return terms.or(isFraction, least === undefined ? FALSE : values.compare("bvslt", value, values.number(least)));
}

/** The two rule sets give the record different results. This mirrors `changedFields`. */
export function moveGoal(old: Encoding, now: Encoding, values: SymbolicValues): Term {
  const { terms } = values;
  const fieldsDiffer = comparedFields(old.ruleSet, now.ruleSet).map(([oldField, newField]) => {
    if (oldField.kind === "list") return warningsDiffer(old, now, values);
    if (oldField.kind !== newField.kind)
      throw new Unencodable(`the result field ${oldField.name} has two types`, "Give it two names.");
    return terms.not(values.isSame(old.encodeResult(oldField), now.encodeResult(newField)));
  });
  const errorsDiffer = terms.not(values.isSame(old.errorField, now.errorField));
  const resultsDiffer = terms.or(
    terms.differ(old.isDecided, now.isDecided),
    terms.ifThenElse(old.isDecided, terms.or(...fieldsDiffer), errorsDiffer),
  );
  return terms.or(terms.differ(old.isValid, now.isValid), terms.and(old.isValid, resultsDiffer));
}

/** A warning fits on one side only, or two that both fit are listed in another order. */
function warningsDiffer(old: Encoding, now: Encoding, { terms }: SymbolicValues): Term {
  const namesOf = ({ ruleSet }: Encoding): string[] => ruleSet.warnings.map(({ json }) => json.name);
  const fits = (side: Encoding, name: string): Term => {
    const warning = side.ruleSet.warnings.find(({ json }) => json.name === name);
    return warning ? side.holds(warning.when) : FALSE;
  };
  const oldNames = namesOf(old);
  const newNames = namesOf(now);
  const oneSided = [...oldNames, ...newNames].map((name) => terms.differ(fits(old, name), fits(now, name)));
  const reordered = oldNames.flatMap((name, index) =>
    oldNames
      .slice(index + 1)
      .filter((later) => newNames.indexOf(later) < newNames.indexOf(name))
      .map((later) => terms.and(fits(old, name), fits(old, later))),
  );
  return terms.or(...oneSided, ...reordered);
}
