/** What defines an operator. Only its encoding for the prover is elsewhere, in analysis/prover/operators.ts. */

import type { Notice } from "../../calendar/notice";
import { memoLast } from "../../support/memoize";
import type { Choices } from "../choices";
import { canonical } from "../choices";
import type { Edit } from "../edits";
import type { Compare, FactValues, Test, Value, ValueType } from "../model";

export interface OperatorWords {
  /** The test for no record in particular: "new amount is above previous amount". */
  describe(test: Test): string;
  /** What is true of one record, whether or not it passes: "$1,500 is above $1,200". */
  explain(test: Test, facts: FactValues): string;
  /** The record's values that bear on the test, for `Criterion.values`: "new amount $1,500". */
  listValues(test: Test, facts: FactValues): string[];
}

export interface Operator {
  /** What an editor shows beside its name. */
  description: string;
  /** The kinds of fact that it can test. */
  factKinds: readonly ValueType["kind"][] | "any";
  /** What the test's `value` must be. */
  valueKind: "sameAsFact" | "list" | "boolean";
  /** Whether `compare` needs the record's notice terms. */
  countsNotice?: boolean;
  compare: Compare;
  /** The value of the fact at which the test turns, if that is not the test's `value` itself. Searches aim for it. */
  boundary?(value: number, notice: Notice): number;
  words: OperatorWords;
  /** The mistakes that an edit to such a test could bring. */
  mutants(test: Test): Edit[];
}

/**
 * The one function that decides a test, whoever asks. Where either side's text has other spellings, each side is first
 * put in the other's words, so that a program's full name equals its code.
 */
export function createCompare({ compare }: Operator, leftType: ValueType, rightType: ValueType): Compare {
  const leftChoices = withSpellings(leftType.choices);
  const rightChoices = withSpellings(rightType.choices);
  if (!leftChoices && !rightChoices) return compare;
  // The right side is nearly always a constant, so its last translation is kept.
  const translateRight = memoLast((right: Value) => canonical(right, leftChoices));
  return (left, right, notice) => compare(canonical(left, rightChoices), translateRight(right), notice);
}

/** Undefined when there is nothing to translate. */
function withSpellings(choices: Choices | undefined): Choices | undefined {
  return choices && choices.bySpelling.size > choices.codes.length ? choices : undefined;
}
