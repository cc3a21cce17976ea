/** The sentences that most operators share. They are made from the test itself, so no edit can leave them stale. */

import { HIGH_DATE } from "../../calendar/days";
import { canonical } from "../choices";
import { passes } from "../evaluate";
import { formatFact, formatValue } from "../format-value";
import type { FactValues, Test, Value, ValueType } from "../model";
import { readFact } from "../model";
import type { OperatorWords } from "./operator";

/** What stands between the two sides when the test passes, and when it fails though neither side is blank. */
export interface Verbs {
  passes: string;
  fails: string;
}

/** Inside a test, a month is its 1st and high date is a date like any other. */
export function formatOperand(type: ValueType, value: Value): string {
  if (type.kind === "date" && value === HIGH_DATE) return "high date";
  return formatValue({ kind: type.kind }, canonical(value, type.choices));
}

/** A literal's value, or any other fact's label. */
export function describeRight({ left, right }: Test): string {
  return right.origin === "literal" ? formatOperand(left.type, right.constant ?? null) : right.label;
}

export function listBothValues({ left, right }: Test, facts: FactValues): string[] {
  // A yes or a no would only repeat the condition's sentence.
  if (left.type.kind === "boolean") return [];
  return [left, right]
    .filter(({ origin }) => origin !== "literal")
    .map((fact) => `${fact.label} ${formatFact(fact, facts)}`);
}

/** The words of an operator that reads "LEFT verb RIGHT". `verbsFor` gets the right side's value where it is known. */
export function comparisonWords(verbsFor: (test: Test, rightValue: Value | undefined) => Verbs): OperatorWords {
  function describe(test: Test): string {
    const verbs = verbsFor(test, test.right.origin === "literal" ? test.right.constant : undefined);
    return `${test.left.label} ${verbs.passes} ${describeRight(test)}`;
  }

  function explain(test: Test, facts: FactValues): string {
    const { left, right } = test;
    const leftValue = readFact(facts, left);
    const rightValue = readFact(facts, right);
    const leftText = formatOperand(left.type, leftValue);
    if (leftValue === null) return `${left.label} is blank`;
    if (left.type.kind === "boolean" && right.origin === "literal") return `${left.label}: ${leftText}`;
    if (rightValue === null) return `${right.label} is blank`;

    const verbs = verbsFor(test, rightValue);
    const verb = passes(test, facts) ? verbs.passes : verbs.fails;
    if (verb === "is" && right.origin === "literal") return `${left.label} is ${leftText}`;
    // An amount, a date or a name of several words says by itself what it is. A code needs its label.
    const needsLabel = left.type.kind !== "money" && !leftText.includes(" ");
    const subject = needsLabel ? `${left.label} ${leftText}` : leftText;
    return `${subject} ${verb} ${formatOperand(left.type, rightValue)}`;
  }

  return { describe, explain, listValues: listBothValues };
}
