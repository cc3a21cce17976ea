import { memoByNumber } from "../support/memo";
import { type Day, startOfMonth } from "./days";

interface NoticeTerms {
  days: number;
  countMailingDay: boolean;
  /** From a benefit month's 1st to an agency's own last mailing day. */
  cutoffs: ReadonlyMap<Day, Day>;
}

export interface Notice extends NoticeTerms {
  /** The last mailing day for a decrease in the month of `day`. */
  deadlineFor(day: Day): Day;
  /** The first 1st of a month for which a notice mailed on `day` is in time. */
  firstMonthFrom(day: Day): Day;
}

export function createNotice(terms: NoticeTerms): Notice {
  const deadlineFor = memoByNumber((day): Day => {
    const first = startOfMonth(day);
    return terms.cutoffs.get(first) ?? first - terms.days - (terms.countMailingDay ? 0 : 1);
  });
  const firstMonthFrom = memoByNumber((day): Day => {
    let month = startOfMonth(day);
    while (deadlineFor(month) < day) month = startOfMonth(month, 1);
    return month;
  });
  return { ...terms, deadlineFor, firstMonthFrom };
}
