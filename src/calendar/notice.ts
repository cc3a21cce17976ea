/** The notice count: by when a letter must be mailed for a benefit to be cut in a given month. */

import { memoByNumber } from "../support/memoize";
import type { Dated } from "./dated";
import { inForce } from "./dated";
import type { Day } from "./days";
import { startOfMonth } from "./days";

/** From a benefit month's 1st to an agency's own last mailing day for that month. */
export type Cutoffs = ReadonlyMap<Day, Day>;

/** Each is dated by the benefit month that is cut. */
export interface NoticeTerms {
  days: Dated<number>;
  countMailingDay: Dated<boolean>;
  cutoffs: Dated<Cutoffs>;
}

/** The terms for one benefit month. */
interface MonthTerms {
  days: number;
  /** How many days before the 1st those days put the deadline. */
  lead: number;
  cutoff: Day | undefined;
}

export class Notice {
  constructor(private readonly terms: NoticeTerms) {}

  /** The terms for a decrease in the month of `day`. */
  termsFor(day: Day): MonthTerms {
    const first = startOfMonth(day);
    // A value is missing only in rules that have a fault.
    const days = inForce(this.terms.days, first)?.value ?? 0;
    const lead = inForce(this.terms.countMailingDay, first)?.value ? days : days + 1;
    return { days, lead, cutoff: inForce(this.terms.cutoffs, first)?.value.get(first) };
  }

  /** The last mailing day for a decrease in the month of `day`: the counted one, or the cutoff if that is earlier. */
  deadlineFor(day: Day): Day {
    const { lead, cutoff } = this.termsFor(day);
    const counted = startOfMonth(day) - lead;
    return cutoff === undefined ? counted : Math.min(cutoff, counted);
  }

  /** The first 1st of a month for which a notice mailed on `day` is in time. */
  firstMonthFrom(day: Day): Day {
    let month = startOfMonth(day);
    while (this.deadlineFor(month) < day) month = startOfMonth(month, 1);
    return month;
  }
}

/** The same, with its answers remembered. It suits terms that serve every record. */
export class CachedNotice extends Notice {
  private readonly deadlines = memoByNumber((day) => super.deadlineFor(day));
  private readonly firstMonths = memoByNumber((day) => super.firstMonthFrom(day));

  override deadlineFor(day: Day): Day {
    return this.deadlines(day);
  }

  override firstMonthFrom(day: Day): Day {
    return this.firstMonths(day);
  }
}
