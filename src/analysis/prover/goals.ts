/** What Z3 is asked to find. A goal is a term that is true of just those records that would disprove a claim. */

import type { Guarantee, ResultField } from "../../ruleset/model";
import { factNamed } from "../../ruleset/model";
import type { Situation } from "../situations";
import type { Encoding } from "./encoding";
import type { Term } from "./terms";
import { bits, FALSE, TRUE } from "./terms";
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
    case "is covered by": {
      const { guarantee, program } = situation;
      const programs = encoding.encodeFact(factNamed(encoding.ruleSet, "program"));
      return terms.and(isCoveredBy(guarantee), program === undefined ? TRUE : values.isOneOf(programs, [program]));
    }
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
