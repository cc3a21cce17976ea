/** The notice count, encoded for Z3. It mirrors calendar/notice.ts, for whichever terms hold for the record. */

import type { Day } from "../../calendar/days";
import type { Condition, NoticeOptions, ValueOption } from "../../ruleset/model";
import { assertDefined } from "../../support/assert";
import { dateTerm, SHORTEST_MONTH } from "./dates";
import type { Term } from "./terms";
import { FALSE, TRUE } from "./terms";
import type { SymbolicValues } from "./values";

interface Cutoff {
  given: Term;
  day: Term;
}

export class SymbolicNotice {
  /** For each month that any value names: the record's cutoff. It is worked out once, however many counties there are. */
  private readonly cutoffs = new Map<Day, Cutoff>();

  constructor(
    private readonly options: NoticeOptions,
    private readonly values: SymbolicValues,
    private readonly holds: (condition: Condition) => Term,
  ) {
    for (const month of new Set(options.noticeCutoffs.flatMap(({ value }) => [...value.keys()]))) {
      this.cutoffs.set(month, this.cutoffIn(month));
    }
  }

  deadlineFor(date: Term): Term {
    const { terms, dates } = this.values;
    const first = dates.startOfMonth(date);
    const countsMailingDay = this.lastThatFits(this.options.countMailingDay, first, (counts) =>
      counts ? TRUE : FALSE,
    );
    const counted = this.lastThatFits(this.options.noticeDays, first, (days) =>
      terms.ifThenElse(countsMailingDay, dates.addDays(first, -days), dates.addDays(first, -days - 1)),
    );
    let deadline = counted;
    for (const [month, { given, day }] of this.cutoffs) {
      const isEarlier = terms.and(terms.equal(first, dateTerm(month)), given, dates.isAtMost(day, counted));
      deadline = terms.ifThenElse(isEarlier, day, deadline);
    }
    return deadline;
  }

  /** Tries each month that could be the answer, and takes the first whose deadline has not passed. */
  firstMonthFrom(date: Term): Term {
    const { terms, dates } = this.values;
    const longestLead = 1 + Math.max(...this.options.noticeDays.map(({ value }) => value));
    // The loader keeps each cutoff after the deadline of the month before, so a cutoff can cost only one more month.
    const furthest = Math.ceil(longestLead / SHORTEST_MONTH) + (this.cutoffs.size > 0 ? 2 : 1);
    const months = Array.from({ length: furthest + 1 }, (_, plusMonths) => dates.startOfMonth(date, plusMonths));
    return months.reduceRight((later, month) =>
      terms.ifThenElse(dates.isAtMost(date, this.deadlineFor(month)), month, later),
    );
  }

  private cutoffIn(month: Day): Cutoff {
    const started = this.options.noticeCutoffs.filter(({ from }) => from <= month);
    const first = dateTerm(month);
    return {
      given: this.lastThatFits(started, first, (cutoffs) => (cutoffs.has(month) ? TRUE : FALSE)),
      day: this.lastThatFits(started, first, (cutoffs) => dateTerm(cutoffs.get(month) ?? month)),
    };
  }

  /** The loader has made sure that the first value always fits. */
  private lastThatFits<T>(options: readonly ValueOption<T>[], firstOfMonth: Term, encode: (value: T) => Term): Term {
    const { terms, dates } = this.values;
    let result = encode(assertDefined(options[0]).value);
    for (const { from, when, value } of options.slice(1)) {
      const hasStarted = from === -Infinity ? TRUE : dates.isAtMost(dateTerm(from), firstOfMonth);
      result = terms.ifThenElse(terms.and(hasStarted, when ? this.holds(when) : TRUE), encode(value), result);
    }
    return result;
  }
}
