import { memoByNumber } from "../support/memo";
import { type Dated, inForce } from "./dated";
import { type Day, startOfMonth } from "./days";

/** Each is dated by the benefit month that is cut. */
interface NoticeTerms {
  days: Dated<number>;
  countMailingDay: Dated<boolean>;
  /** From a benefit month's 1st to an agency's own last mailing day. */
  cutoffs: ReadonlyMap<Day, Day>;
}

export interface Notice extends NoticeTerms {
  /** The terms for a decrease in the month of `day`. `lead` is how many days before the 1st they put the deadline. */
  termsFor(day: Day): { days: number; lead: number };
  /** The last mailing day for a decrease in the month of `day`. */
  deadlineFor(day: Day): Day;
  /** The first 1st of a month for which a notice mailed on `day` is in time. */
  firstMonthFrom(day: Day): Day;
}

export function createNotice(terms: NoticeTerms): Notice {
  const termsFor: Notice["termsFor"] = (day) => {
    const days = inForce(terms.days, startOfMonth(day))?.value ?? 0; // It is missing only in rules that have a fault.
    return { days, lead: days + (inForce(terms.countMailingDay, startOfMonth(day))?.value ? 0 : 1) };
  };
  const deadlineFor = memoByNumber((day): Day => {
    const first = startOfMonth(day);
    return terms.cutoffs.get(first) ?? first - termsFor(first).lead;
  });
  const firstMonthFrom = memoByNumber((day): Day => {
    let month = startOfMonth(day);
    while (deadlineFor(month) < day) month = startOfMonth(month, 1);
    return month;
  });
  return { ...terms, termsFor, deadlineFor, firstMonthFrom };
}
