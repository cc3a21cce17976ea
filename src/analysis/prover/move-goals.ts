/** The goals of `diff`: terms that are true of just those records which move in some way. */

import { HIGH_DATE } from "../../calendar/days";
import { factNamed } from "../../ruleset/model";
import { assertDefined } from "../../support/assert";
import { type Difference, isStatusChange, type Transition } from "../diff/effect-tally";
import { type Direction, EFFECTS, type Effect } from "../diff/effects";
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
  const { program, effect, except = [], differsBeyond, exemption } = question;
  const programOn = (side: Encoding, code: string): Term => values.isOneOf(factOf(side, "program"), [code]);
  // This mirrors `programOf`.
  const isInProgram = (code: string): Term => {
    const usesOld = terms.and(hasStatus(now, "error", values), old.isValid);
    return terms.ifThenElse(usesOld, programOn(old, code), programOn(now, code));
  };

  // This mirrors `transitionOf`.
  function goesBy(transition: Transition): Term {
    if (!isStatusChange(transition)) {
      const { refusedField } = transition;
      return terms.not(assertDefined(now.isValidIn(refusedField) ?? old.isValidIn(refusedField)));
    }
    const opensMore = moreMonthsOpenGoal(old, now, values);
    return terms.and(
      now.isValid,
      isInProgram(transition.program),
      hasStatus(old, transition.old, values),
      hasStatus(now, transition.now, values),
      transition.direction ? directionGoals(now, values)[transition.direction] : TRUE,
      transition.leavesMoreMonthsOpen ? opensMore : terms.not(opensMore),
    );
  }

  function moves(): Term {
    // A record that has an effect has moved, and that is the quicker question.
    if (effect) return effectGoal(effect, old, now, values);
    const differences = [...differenceGoals(old, now, values)].filter(([name]) => !differsBeyond?.includes(name));
    const differs = terms.and(old.isValid, now.isValid, terms.or(...differences.map(([, goal]) => goal)));
    if (!differsBeyond) return terms.or(terms.differ(old.isValid, now.isValid), differs);
    return terms.and(differs, ...EFFECTS.map((each) => terms.not(effectGoal(each, old, now, values))));
  }

  return terms.and(
    moves(),
    program === undefined ? TRUE : isInProgram(program),
    exemption ? terms.and(now.isValid, now.holds(exemption.when)) : TRUE,
    terms.not(terms.or(...except.map(goesBy))),
  );
}

function directionGoals(side: Encoding, values: SymbolicValues): Record<Direction, Term> {
  const previous = factOf(side, "previousAmount");
  const amountBefore = values.choose(previous.given, previous, values.number(0));
  const isAmount = (smtOperator: string): Term => values.compare(smtOperator, factOf(side, "newAmount"), amountBefore);
  return { rises: isAmount("bvsgt"), falls: isAmount("bvslt"), stays: isAmount("=") };
}

const isTrue = (side: Encoding, name: string, { terms }: SymbolicValues): Term =>
  terms.and(factOf(side, name).given, factOf(side, name).value);

function countsFrom(side: Encoding, values: SymbolicValues): Term {
  const { given, value } = factOf(side, "applyDate");
  return values.terms.ifThenElse(
    values.terms.and(hasStatus(side, "applied", values), given),
    value,
    dateTerm(HIGH_DATE),
  );
}

function cutFrom(side: Encoding, values: SymbolicValues): Term {
  const { given, value } = factOf(side, "earliestDecreaseDate");
  return values.terms.ifThenElse(given, value, countsFrom(side, values));
}

/** This mirrors `leavesMoreMonthsOpen`. */
function moreMonthsOpenGoal(old: Encoding, now: Encoding, values: SymbolicValues): Term {
  const { terms, dates } = values;
  return terms.and(
    hasStatus(old, "applied", values),
    hasStatus(now, "applied", values),
    isTrue(now, "overissuanceAllowed", values),
    terms.not(dates.isInEarlierMonth(countsFrom(old, values), countsFrom(now, values))),
    dates.isInEarlierMonth(cutFrom(old, values), cutFrom(now, values)),
  );
}

/** This mirrors `effectsOf`. */
function effectGoal(effect: Effect, old: Encoding, now: Encoding, values: SymbolicValues): Term {
  const { terms, dates } = values;
  const isAnswered = (side: Encoding): Term =>
    terms.not(terms.or(hasStatus(side, "error", values), hasStatus(side, "out-of-scope", values)));
  const becomesTrue = (name: string, from: Encoding, to: Encoding): Term =>
    terms.and(isTrue(to, name, values), terms.not(isTrue(from, name, values)));
  const countsSooner = (from: Encoding, to: Encoding): Term =>
    terms.or(
      dates.isInEarlierMonth(countsFrom(to, values), countsFrom(from, values)),
      becomesTrue("appliesInBenefitMonth", from, to),
    );
  const cutsSooner = (from: Encoding, to: Encoding): Term =>
    terms.or(countsSooner(from, to), dates.isInEarlierMonth(cutFrom(to, values), cutFrom(from, values)));

  const { rises, falls } = directionGoals(now, values);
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

/** For a record that both sides can read: each way in which its results can differ. This mirrors `unexplainedDifferences`. */
function differenceGoals(old: Encoding, now: Encoding, values: SymbolicValues): [Difference, Term][] {
  const { terms } = values;
  const inFields = comparedFields(old.ruleSet, now.ruleSet).flatMap(([oldField, newField]): [Difference, Term][] => {
    if (oldField.kind === "list") return warningGoals(old, now, values);
    if (oldField.kind !== newField.kind)
      throw new Unencodable(`the result field ${oldField.name} has two types`, "Give it two names.");
    return [[oldField.name, terms.not(values.isSame(old.encodeResult(oldField), now.encodeResult(newField)))]];
  });
  const areBothErrors = terms.not(terms.or(old.isDecided, now.isDecided));
  return [
    ["status", terms.differ(old.isDecided, now.isDecided)],
    ["errors", terms.and(areBothErrors, terms.not(values.isSame(old.errorField, now.errorField)))],
    ...inFields.map(([name, goal]): [Difference, Term] => [name, terms.and(old.isDecided, now.isDecided, goal)]),
  ];
}

/** A warning fits on one side only, or the same ones are listed in another order. */
function warningGoals(old: Encoding, now: Encoding, { terms }: SymbolicValues): [Difference, Term][] {
  const namesOf = ({ ruleSet }: Encoding): string[] => ruleSet.warnings.map(({ json }) => json.name);
  const fits = (side: Encoding, name: string): Term => {
    const warning = side.ruleSet.warnings.find(({ json }) => json.name === name);
    return warning ? side.holds(warning.when) : FALSE;
  };
  const oldNames = namesOf(old);
  const newNames = namesOf(now);
  const oneSided = [
    ...newNames.map((name): [Difference, Term] => [
      `gained ${name}`,
      terms.and(fits(now, name), terms.not(fits(old, name))),
    ]),
    ...oldNames.map((name): [Difference, Term] => [
      `lost ${name}`,
      terms.and(fits(old, name), terms.not(fits(now, name))),
    ]),
  ];
  const reordered = oldNames.flatMap((name, index) =>
    oldNames
      .slice(index + 1)
      .filter((later) => newNames.indexOf(later) < newNames.indexOf(name))
      .map((later) => terms.and(fits(old, name), fits(old, later))),
  );
  const areSame = terms.not(terms.or(...oneSided.map(([, goal]) => goal)));
  return [...oneSided, ["warnings", terms.and(areSame, terms.or(...reordered))]];
}
