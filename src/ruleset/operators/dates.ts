/**
 * The date operators that the runner adds to json-rules-engine. A date is a count of days, so dates compare as numbers.
 * A blank on either side fails the test.
 */

import type { Day } from "../../calendar/days";
import type { Notice } from "../../calendar/notice";
import { shiftBoundary } from "./date-mutants";
import { deadlineFor, TIMELY_NOTICE_WORDS } from "./notice-words";
import type { Operator, OperatorWords } from "./operator";
import { comparisonWords } from "./words";

const before = (left: Day, right: Day): boolean => left < right;
const onOrBefore = (left: Day, right: Day): boolean => left <= right;
const after = (left: Day, right: Day): boolean => left > right;
const onOrAfter = (left: Day, right: Day): boolean => left >= right;

function givesTimelyNoticeFor(mailed: Day, month: Day, notice: Notice): boolean {
  const deadline = deadlineFor(month, notice);
  return deadline !== null && mailed <= deadline;
}

export const DATE_OPERATORS = {
  before: dateOperator(before, "Is an earlier day.", verbs("is before", "is not before")),
  onOrBefore: dateOperator(onOrBefore, "Is the same or an earlier day.", verbs("is on or before", "is after")),
  after: dateOperator(after, "Is a later day.", verbs("is after", "is not after")),
  onOrAfter: dateOperator(onOrAfter, "Is the same or a later day.", verbs("is on or after", "is before")),
  givesTimelyNoticeFor: {
    ...dateOperator(
      givesTimelyNoticeFor,
      "A notice mailed on this date is in time for the month of the value.",
      TIMELY_NOTICE_WORDS,
    ),
    countsNotice: true,
    boundary: (month, notice) => notice.deadlineFor(month),
  },
} satisfies Record<string, Operator>;

function dateOperator(
  holds: (left: Day, right: Day, notice: Notice) => boolean,
  description: string,
  words: OperatorWords,
): Operator {
  return {
    description,
    factKinds: ["date"],
    valueKind: "sameAsFact",
    compare: (left, right, notice) => left !== null && right !== null && holds(left as Day, right as Day, notice),
    words,
    mutants: shiftBoundary,
  };
}

function verbs(passes: string, fails: string): OperatorWords {
  return comparisonWords(() => ({ passes, fails }));
}
