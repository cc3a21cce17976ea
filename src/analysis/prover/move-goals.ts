/** The goals of `diff`: terms that are true of just those records which move in some way. */

import { HIGH_DATE } from "../../calendar/days";
import { factNamed } from "../../ruleset/model";
import type { Effect } from "../diff/effects";
import { comparedFields } from "../diff/moves";
import { dateTerm } from "./dates";
import type { Encoding } from "./encoding";
import type { Term } from "./terms";
import { FALSE, TRUE, Unencodable } from "./terms";
import type { MoveQuestion } from "./types";
import type { Symbolic, SymbolicValues } from "./values";

const factOf = ({ encodeFact, ruleSet }: Encoding, name: string): Symbolic => encodeFact(factNamed(ruleSet, name));

function hasStatus(side: Encoding, status: string, values: SymbolicValues): Term {
  const { terms } = values;
  const isDecided = terms.and(side.isValid, side.isDecided);
  if (status === "error") return terms.not(isDecided);
  return terms.and(isDecided, values.isOneOf(factOf(side, "status"), [status]));
}

export function moveGoal(old: Encoding, now: Encoding, question: MoveQuestion, values: SymbolicValues): Term {
  const { terms } = values;
  const { program, effect, except = [], exemption } = question;
  const programOn = (side: Encoding, code: string): Term => values.isOneOf(factOf(side, "program"), [code]);
  // This mirrors `programOf`.
  const isInProgram = (code: string): Term => {
    const usesOld = terms.and(hasStatus(now, "error", values), old.isValid);
    return terms.ifThenElse(usesOld, programOn(old, code), programOn(now, code));
  };
  const leftOut = except.map((each) =>
    terms.and(isInProgram(each.program), hasStatus(old, each.old, values), hasStatus(now, each.now, values)),
  );
  return terms.and(
    // A record that has an effect has moved, and that is the quicker question.
    effect ? effectGoal(effect, old, now, values) : resultsDiffer(old, now, values),
    program === undefined ? TRUE : isInProgram(program),
    exemption ? terms.and(now.isValid, now.holds(exemption.when)) : TRUE,
    terms.not(terms.or(...leftOut)),
  );
}

/** This mirrors `effectsOf`. */
function effectGoal(effect: Effect, old: Encoding, now: Encoding, values: SymbolicValues): Term {
  const { terms, dates } = values;
  const isAnswered = (side: Encoding): Term =>
    terms.not(terms.or(hasStatus(side, "error", values), hasStatus(side, "out-of-scope", values)));
  const isTrue = (side: Encoding, name: string): Term => terms.and(factOf(side, name).given, factOf(side, name).value);
  const becomesTrue = (name: string, from: Encoding, to: Encoding): Term =>
    terms.and(isTrue(to, name), terms.not(isTrue(from, name)));

  function countsFrom(side: Encoding): Term {
    const { given, value } = factOf(side, "applyDate");
    return terms.ifThenElse(terms.and(hasStatus(side, "applied", values), given), value, dateTerm(HIGH_DATE));
  }
  function cutFrom(side: Encoding): Term {
    const { given, value } = factOf(side, "earliestDecreaseDate");
    return terms.ifThenElse(given, value, countsFrom(side));
  }
  const countsSooner = (from: Encoding, to: Encoding): Term =>
    terms.or(dates.isInEarlierMonth(countsFrom(to), countsFrom(from)), becomesTrue("appliesInBenefitMonth", from, to));
  const cutsSooner = (from: Encoding, to: Encoding): Term =>
    terms.or(countsSooner(from, to), dates.isInEarlierMonth(cutFrom(to), cutFrom(from)));

  const previous = factOf(now, "previousAmount");
  const amountBefore = values.choose(previous.given, previous, values.number(0));
  const rises = values.compare("bvsgt", factOf(now, "newAmount"), amountBefore);
  const falls = values.compare("bvslt", factOf(now, "newAmount"), amountBefore);
  const isAnsweredByBoth = terms.and(isAnswered(old), isAnswered(now));
  const gainsAnswer = terms.and(terms.not(isAnswered(old)), isAnswered(now));

  switch (effect) {
    case "increase-sooner": {
      const isNewlyCut = terms.and(gainsAnswer, hasStatus(now, "applied", values));
      return terms.and(rises, terms.or(terms.and(isAnsweredByBoth, cutsSooner(old, now)), isNewlyCut));
    }
    case "increase-later":
      return terms.and(isAnsweredByBoth, rises, cutsSooner(now, old));
    case "drop-later":
      return terms.and(isAnsweredByBoth, falls, countsSooner(now, old));
    case "drop-sooner":
      return terms.and(isAnsweredByBoth, falls, countsSooner(old, now));
    case "overissuance-added":
      return terms.and(isAnsweredByBoth, rises, becomesTrue("overissuanceAllowed", old, now));
    case "overissuance-removed":
      return terms.and(isAnsweredByBoth, rises, becomesTrue("overissuanceAllowed", now, old));
    case "answer-lost":
      return terms.and(isAnswered(old), terms.not(isAnswered(now)));
    case "answer-gained":
      return gainsAnswer;
  }
}

/** The two rule sets give the record different results. This mirrors `changedFields`. */
function resultsDiffer(old: Encoding, now: Encoding, values: SymbolicValues): Term {
  const { terms } = values;
  const fieldsDiffer = comparedFields(old.ruleSet, now.ruleSet).map(([oldField, newField]) => {
    if (oldField.kind === "list") return warningsDiffer(old, now, values);
    if (oldField.kind !== newField.kind)
      throw new Unencodable(`the result field ${oldField.name} has two types`, "Give it two names.");
    return terms.not(values.isSame(old.encodeResult(oldField), now.encodeResult(newField)));
  });
  const errorsDiffer = terms.not(values.isSame(old.errorField, now.errorField));
  const answersDiffer = terms.or(
    terms.differ(old.isDecided, now.isDecided),
    terms.ifThenElse(old.isDecided, terms.or(...fieldsDiffer), errorsDiffer),
  );
  return terms.or(terms.differ(old.isValid, now.isValid), terms.and(old.isValid, answersDiffer));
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
