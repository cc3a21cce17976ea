/** How explanations put the operator `givesTimelyNoticeFor`. */

import type { Day } from "../../calendar/days";
import { formatDay, HIGH_DATE } from "../../calendar/days";
import type { Notice } from "../../calendar/notice";
import { noticeOfTest, passes } from "../evaluate";
import type { Value } from "../model";
import { readFact } from "../model";
import type { OperatorWords } from "./operator";
import { describeRight, formatOperand, listBothValues } from "./words";

/** The last mailing day for the month of a date. A blank or high date has none. */
export function deadlineFor(month: Value, notice: Notice): Day | null {
  return month === null || month === HIGH_DATE ? null : notice.deadlineFor(month as Day);
}

export const TIMELY_NOTICE_WORDS: OperatorWords = {
  describe: (test) => `${test.left.label} is on or before the notice deadline for the month of ${describeRight(test)}`,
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
};
