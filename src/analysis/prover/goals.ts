/** What Z3 is asked to find. A goal is a term that is true of just those records that would disprove a claim. */

import { comparedFields } from "../diff/moves";
import type { Encoding } from "./encoding";
import type { Term } from "./terms";
import { FALSE, TRUE, Unencodable } from "./terms";
import type { Claim } from "./types";
import type { SymbolicValues } from "./values";

export function counterExampleGoal(claim: Claim, encoding: Encoding, { terms }: SymbolicValues): Term {
  if ("guarantee" in claim) {
    const { when, require } = claim.guarantee;
    return terms.and(encoding.isDecided, when ? encoding.holds(when) : TRUE, terms.not(encoding.holds(require)));
  }
  if ("neverDecides" in claim) return encoding.decides(claim.neverDecides);
  if ("neverFits" in claim) return encoding.holds(claim.neverFits.when);
  if (claim.every === "decision") return encoding.noRuleFits;
  return terms.or(...encoding.ruleSet.rules.map(encoding.appliesWithNoDate));
}

/** The two rule sets give the record different results. This mirrors `changedFields`. */
export function moveGoal(old: Encoding, now: Encoding, values: SymbolicValues): Term {
  const { terms } = values;
  const fieldsDiffer = comparedFields(old.ruleSet, now.ruleSet).map(([oldField, newField]) => {
    if (oldField.kind === "list") return warningsDiffer(old, now, values);
    if (oldField.kind !== newField.kind) throw new Unencodable(`the result field ${oldField.name} has two types`);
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
