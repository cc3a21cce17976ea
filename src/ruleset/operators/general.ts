/**
 * The operators for text, amounts and blanks. All but `isGiven` replace json-rules-engine's own. Its `greaterThan`
 * and the like take null for 0, where ours fail on a blank. Its `equal` knows no spellings, and holds two blanks equal.
 */

import { HIGH_DATE } from "../../calendar/days";
import { quote } from "../../support/text";
import { changeKeys, dropEachItem } from "../edits";
import { formatValue, standsForMonth } from "../format-value";
import type { Compare, Test, Value } from "../model";
import { readFact } from "../model";
import { shiftBoundary } from "./date-mutants";
import type { Operator } from "./operator";
import type { Verbs } from "./words";
import { comparisonWords, describeLeft, formatOperand, listBothValues, listWords } from "./words";

const IS: Verbs = { passes: "is", fails: "is not" };
const IS_THE_SAME_AS: Verbs = { passes: "is the same as", fails: "is not the same as" };

const negated = (verbs: Verbs): Verbs => ({ passes: verbs.fails, fails: verbs.passes });
const equalVerbs = ({ right }: Test): Verbs => (right.origin === "literal" ? IS : IS_THE_SAME_AS);

const equal: Operator = {
  description: "Is the same as the value.",
  factKinds: ["date", "money", "number", "boolean", "text"],
  valueKind: "sameAsFact",
  compare: (left, right) => left !== null && left === right,
  words: comparisonWords(equalVerbs),
  mutants: (test) => (test.left.type.kind === "date" ? shiftBoundary(test) : []),
};

const notEqual: Operator = {
  ...equal,
  description: "Is blank or another value.",
  compare: (left, right) => left === null || left !== right,
  words: comparisonWords((test) => negated(equalVerbs(test))),
};

const isInList = (item: Value, list: Value): boolean => list !== null && (list as readonly Value[]).includes(item);

const isIn: Operator = {
  description: "Is one of the list.",
  factKinds: ["text", "number"],
  valueKind: "list",
  compare: isInList,
  words: listWords("in"),
  mutants: ({ json }) =>
    Array.isArray(json.value) ? dropEachItem(json.value, (item) => `${quote(item)} from ${quote(json.name)}`) : [],
};

const notIn: Operator = {
  ...isIn,
  description: "Is none of the list.",
  compare: (item, list) => !isInList(item, list),
  words: listWords("not in"),
};

const isGiven: Operator = {
  description: "With true: is not blank. With false: is blank.",
  factKinds: "any",
  valueKind: "boolean",
  compare: (left, wanted) => (left !== null) === wanted,
  words: {
    describe(test) {
      const { right } = test;
      if (right.origin !== "literal") return `${describeLeft(test)} is given if and only if ${right.label}`;
      return `${describeLeft(test)} is ${right.constant ? "given" : "blank"}`;
    },
    explain(test, facts) {
      const { left } = test;
      const value = readFact(facts, left);
      if (value === null) return `${describeLeft(test)} is blank`;
      // A bare "no" here would read as if the test had failed.
      if (left.type.kind === "boolean") return `${left.name} is given`;
      const isMonth = standsForMonth(left) && value !== HIGH_DATE;
      const words = isMonth ? formatValue({ kind: "date", month: true }, value) : formatOperand(left.type, value);
      return `${left.label}: ${words}`;
    },
    listValues: (test, facts) => (readFact(facts, test.left) === null ? [] : listBothValues(test, facts)),
  },
  // It has no boundary to move. Dropping the whole test is a mutant of the group that holds it.
  mutants: () => [],
};

/** `mistakenFor` is the operator that differs from this one only when the two amounts are equal. */
function amountOrder(description: string, verbs: Verbs, mistakenFor: string, compare: Compare): Operator {
  return {
    description,
    factKinds: ["money", "number"],
    valueKind: "sameAsFact",
    compare,
    words: comparisonWords(() => verbs),
    mutants: ({ json }) => [changeKeys(`make ${quote(json.name)} ${mistakenFor}`, json, { operator: mistakenFor })],
  };
}

export const GENERAL_OPERATORS = {
  equal,
  notEqual,
  in: isIn,
  notIn,
  isGiven,
  lessThan: amountOrder(
    "Is below the amount.",
    { passes: "is below", fails: "is not below" },
    "lessThanInclusive",
    (left, right) => left !== null && right !== null && left < right,
  ),
  lessThanInclusive: amountOrder(
    "Is at or below the amount.",
    { passes: "is at or below", fails: "is above" },
    "lessThan",
    (left, right) => left !== null && right !== null && left <= right,
  ),
  greaterThan: amountOrder(
    "Is above the amount.",
    { passes: "is above", fails: "is not above" },
    "greaterThanInclusive",
    (left, right) => left !== null && right !== null && left > right,
  ),
  greaterThanInclusive: amountOrder(
    "Is at or above the amount.",
    { passes: "is at or above", fails: "is below" },
    "greaterThan",
    (left, right) => left !== null && right !== null && left >= right,
  ),
};
