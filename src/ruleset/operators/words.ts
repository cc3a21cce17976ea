/** The sentences that most operators share. They are made from the test itself, so no edit can leave them stale. */

import { HIGH_DATE } from "../../calendar/days";
import { joinWords } from "../../support/text";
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

/** A yes-or-no fact's label is a phrase, such as "has an IRT", which needs quotes to be the subject of a sentence. */
export function describeLeft({ left }: Test): string {
  return left.type.kind === "boolean" ? `"${left.label}"` : left.label;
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

/** The words of an operator that reads "LEFT verb RIGHT". */
export function comparisonWords(verbsFor: (test: Test) => Verbs): OperatorWords {
  const describe = (test: Test): string => `${describeLeft(test)} ${verbsFor(test).passes} ${describeRight(test)}`;

  function explain(test: Test, facts: FactValues): string {
    const { left, right } = test;
    const leftValue = readFact(facts, left);
    const rightValue = readFact(facts, right);
    const leftText = formatOperand(left.type, leftValue);
    if (leftValue === null) return `${describeLeft(test)} is blank`;
    if (left.type.kind === "boolean" && right.origin === "literal") return `${left.label}: ${leftText}`;
    if (rightValue === null) return `${right.label} is blank`;

    const verbs = verbsFor(test);
    const verb = passes(test, facts) ? verbs.passes : verbs.fails;
    if (verb === "is") return `${left.label} is ${leftText}`;
    if (verb === "is not") return `${left.label} is ${leftText}, not ${formatOperand(left.type, rightValue)}`;
    // An amount, a date or a name of several words says by itself what it is. A code needs its label.
    const needsLabel = left.type.kind !== "money" && !leftText.includes(" ");
    const subject = needsLabel ? `${left.label} ${leftText}` : leftText;
    return `${subject} ${verb} ${formatOperand(left.type, rightValue)}`;
  }

  return { describe, explain, listValues: listBothValues };
}

/** The words of an operator that looks for a value in a list. */
export function listWords(wanted: "in" | "not in"): OperatorWords {
  function describeItems({ left }: Test, list: Value | undefined): string {
    const items = (list as readonly Value[]).map((item) => formatOperand(left.type, item));
    return joinWords(items, "or") || "in an empty list";
  }

  function describe(test: Test): string {
    const { left, right } = test;
    const list = right.origin === "literal" ? describeItems(test, right.constant) : `in ${right.label}`;
    return `${left.label} ${wanted === "in" ? "is" : "is not"} ${list}`;
  }

  function explain(test: Test, facts: FactValues): string {
    const { left, right } = test;
    const value = readFact(facts, left);
    const list = readFact(facts, right);
    if (value === null) return `${left.label} is blank`;
    if (list === null) return `${right.label} is blank`;

    const finding = `${left.label} is ${formatOperand(left.type, value)}`;
    const isInList = passes(test, facts) === (wanted === "in");
    if (right.origin !== "literal") return `${finding}, which ${isInList ? "is" : "is not"} in ${right.label}`;
    return isInList ? finding : `${finding}, not ${describeItems(test, list)}`;
  }

  return { describe, explain, listValues: listBothValues };
}
