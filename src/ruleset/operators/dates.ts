/**
 * The date operators that the runner adds to json-rules-engine. A date is a count of days, so dates compare as numbers.
 * A blank on either side fails the test.
 */

import type { Day } from "../../calendar/days";
import { formatDay, HIGH_DATE } from "../../calendar/days";
import type { Notice } from "../../calendar/notice";
import { quote } from "../../support/text";
import type { Edit } from "../edits";
import { changeKeys } from "../edits";
import { noticeOfTest, passes } from "../evaluate";
import type { Compare, Test, Value } from "../model";
import { readFact } from "../model";
import type { Operator } from "./operator";
import type { Verbs } from "./words";
import { comparisonWords, describeRight, formatOperand, listBothValues } from "./words";

/** The test as it would be with its boundary a day off, either way. */
export function shiftBoundary({ json, left }: Test): Edit[] {
  const name = `${left.name} moved`;
  return [-1, 1].map((days) => {
    // For a real date, adding a day to the fact has the same effect as taking one from the boundary.
    const description = `move the boundary of ${quote(json.name)} a day ${days > 0 ? "earlier" : "later"}`;
    const newFact = { name, json: { label: "", description: "", addDays: { to: left.name, days } } };
    return { ...changeKeys(description, json, { fact: name }), newFact };
  });
}

function dateOrder(description: string, verbs: Verbs, compare: Compare): Operator {
  const words = comparisonWords(() => verbs);
  return { description, factKinds: ["date"], valueKind: "sameAsFact", compare, words, mutants: shiftBoundary };
}

/** The last mailing day for the month of a date. A blank or high date has none. */
function deadlineFor(month: Value, notice: Notice): Day | null {
  return month === null || month === HIGH_DATE ? null : notice.deadlineFor(month as Day);
}

const givesTimelyNoticeFor: Operator = {
  description: "A notice mailed on this date is in time for the month of the value.",
  factKinds: ["date"],
  valueKind: "sameAsFact",
  countsNotice: true,
  compare(mailed, month, notice) {
    const deadline = deadlineFor(month, notice);
    return mailed !== null && deadline !== null && (mailed as Day) <= deadline;
  },
  boundary: (month, notice) => notice.deadlineFor(month),
  words: {
    describe: (test) =>
      `${test.left.label} is on or before the notice deadline for the month of ${describeRight(test)}`,
    explain(test, facts) {
      const mailed = readFact(facts, test.left);
      const deadline = deadlineFor(readFact(facts, test.right), noticeOfTest(test, facts));
      if (mailed === null) return `${test.left.label} is blank`;
      if (readFact(facts, test.right) === null) return `${test.right.label} is blank`;
      if (deadline === null) return `${test.right.label} is high date, which has no deadline`;
      const verb = passes(test, facts) ? "is on or before" : "is after";
      return `${formatOperand(test.left.type, mailed)} ${verb} the deadline, ${formatDay(deadline)}`;
    },
    listValues(test, facts) {
      const values = listBothValues(test, facts);
      const deadline = deadlineFor(readFact(facts, test.right), noticeOfTest(test, facts));
      return deadline === null ? values : [...values.slice(0, 1), `deadline ${formatDay(deadline)}`];
    },
  },
  mutants: shiftBoundary,
};

export const DATE_OPERATORS = {
  before: dateOrder(
    "Is an earlier day.",
    { passes: "is before", fails: "is not before" },
    (left, right) => left !== null && right !== null && left < right,
  ),
  onOrBefore: dateOrder(
    "Is the same or an earlier day.",
    { passes: "is on or before", fails: "is after" },
    (left, right) => left !== null && right !== null && left <= right,
  ),
  after: dateOrder(
    "Is a later day.",
    { passes: "is after", fails: "is not after" },
    (left, right) => left !== null && right !== null && left > right,
  ),
  onOrAfter: dateOrder(
    "Is the same or a later day.",
    { passes: "is on or after", fails: "is before" },
    (left, right) => left !== null && right !== null && left >= right,
  ),
  givesTimelyNoticeFor,
};
