/**
 * The calendar, encoded for Z3. A date is one bit vector that holds its year, month and day side by side:
 *
 *     bits 22 to 9: year     bits 8 to 5: month     bits 4 to 0: day
 *
 * So two dates compare as two numbers do, and no step needs a long division, which Z3 is slow at.
 */

import type { Day } from "../../calendar/days";
import {
  dayOf,
  FIRST_YEAR,
  HIGH_DATE,
  isoDay,
  LAST_YEAR,
  nearestWorkingDay,
  SATURDAY,
  SUNDAY,
  startOfMonth,
} from "../../calendar/days";
import type { Notice } from "../../calendar/notice";
import type { Term, TermBuilder } from "./terms";
import { bits } from "./terms";

export const DATE_BITS = 23;
const MONTH_BITS = 4;
const DAY_BITS = 5;
/** Each of the three parts is widened to the year's width to be worked on. */
const PART_BITS = DATE_BITS - MONTH_BITS - DAY_BITS;

/** The calendar below is right for this many years before and after those that a record may hold. */
export const MAX_SHIFT_YEARS = 400;
const CENTURIES_WITHOUT_LEAP_DAY = [1500, 1700, 1800, 1900, 2100, 2200, 2300, 2500, 2600];
const EARLIER_CENTURIES_WITHOUT_LEAP_DAY = 11;
const SHORTEST_MONTH = 28;
/** From Sakamoto's method for the day of the week: the offset of each month. */
const WEEKDAY_OFFSETS = [0, 3, 2, 5, 0, 3, 5, 1, 4, 6, 2, 4];

interface YearAndMonth {
  year: Term;
  month: Term;
}

interface DateParts extends YearAndMonth {
  day: Term;
}

const numeral = (value: number): Term => bits(value, PART_BITS);

export function dateTerm(date: Day): Term {
  const [year, month, day] = isoDay(date).split("-").map(Number) as [number, number, number];
  return bits((year * 2 ** MONTH_BITS + month) * 2 ** DAY_BITS + day, DATE_BITS);
}

/** The inverse of `dateTerm`, for a value that Z3 found. */
export function decodeDate(value: number): Day | null {
  const yearAndMonth = Math.floor(value / 2 ** DAY_BITS);
  return dayOf(Math.floor(yearAndMonth / 2 ** MONTH_BITS), yearAndMonth % 2 ** MONTH_BITS, value % 2 ** DAY_BITS);
}

export class SymbolicDates {
  constructor(private readonly terms: TermBuilder) {}

  isAtMost(a: Term, b: Term): Term {
    return this.terms.apply("bvule", a, b);
  }

  isHigh(date: Term): Term {
    return this.terms.equal(date, dateTerm(HIGH_DATE));
  }

  /** Whether these bits are a day that a record can hold. */
  isReal(date: Term): Term {
    const parts = this.split(date);
    const isWithin = (part: Term, least: number, most: Term): Term =>
      this.terms.and(this.isAtMost(numeral(least), part), this.isAtMost(part, most));
    return this.terms.and(
      isWithin(parts.year, FIRST_YEAR, numeral(LAST_YEAR)),
      isWithin(parts.month, 1, numeral(12)),
      isWithin(parts.day, 1, this.daysInMonth(parts)),
    );
  }

  startOfMonth(date: Term, plusMonths = 0): Term {
    return this.join(this.addMonths(this.split(date), plusMonths), numeral(1));
  }

  endOfMonth(date: Term, plusMonths: number): Term {
    const month = this.addMonths(this.split(date), plusMonths);
    return this.join(month, this.daysInMonth(month));
  }

  /** It goes in steps so short that each can cross the end of one month at most. */
  addDays(date: Term, days: number): Term {
    if (days === 0) return date;
    const step = Math.min(Math.abs(days), SHORTEST_MONTH);
    if (days > 0) return this.addDays(this.stepForward(date, step), days - step);
    return this.addDays(this.stepBack(date, step), days + step);
  }

  nearestWorkingDay(date: Term, direction: 1 | -1, holidays: ReadonlySet<Day>): Term {
    const { terms } = this;
    const weekday = this.weekdayOf(date);
    const skip = (dayOfWeek: number, days: number, otherwise: Term): Term =>
      terms.ifThenElse(terms.equal(weekday, numeral(dayOfWeek)), this.addDays(date, direction * days), otherwise);
    const offWeekend =
      direction > 0 ? skip(SATURDAY, 2, skip(SUNDAY, 1, date)) : skip(SUNDAY, 2, skip(SATURDAY, 1, date));
    // The holidays are known, so the runner's own calendar can say where each one leads.
    let result = offWeekend;
    for (const holiday of holidays) {
      const workingDay = dateTerm(nearestWorkingDay(holiday, direction, holidays));
      result = terms.ifThenElse(terms.equal(offWeekend, dateTerm(holiday)), workingDay, result);
    }
    return result;
  }

  deadlineFor(date: Term, notice: Notice): Term {
    const { terms } = this;
    const first = this.startOfMonth(date);
    const { initialLead, changes } = noticeLeads(notice);
    let deadline = this.addDays(first, -initialLead);
    for (const { month, lead } of changes) {
      deadline = terms.ifThenElse(this.isAtMost(dateTerm(month), first), this.addDays(first, -lead), deadline);
    }
    for (const [month, cutoff] of notice.cutoffs) {
      deadline = terms.ifThenElse(terms.equal(first, dateTerm(month)), dateTerm(cutoff), deadline);
    }
    return deadline;
  }

  /** Tries each month that could be the answer, and takes the first whose deadline has not passed. */
  firstMonthWithNotice(date: Term, notice: Notice): Term {
    const { initialLead, changes } = noticeLeads(notice);
    const longestLead = Math.max(initialLead, ...changes.map(({ lead }) => lead));
    // The loader keeps each cutoff after the deadline of the month before, so a cutoff can cost only one more month.
    const furthest = Math.ceil(longestLead / SHORTEST_MONTH) + (notice.cutoffs.size > 0 ? 2 : 1);
    const months = Array.from({ length: furthest + 1 }, (_, plusMonths) => this.startOfMonth(date, plusMonths));
    return months.reduceRight((later, month) =>
      this.terms.ifThenElse(this.isAtMost(date, this.deadlineFor(month, notice)), month, later),
    );
  }

  private add(...parts: Term[]): Term {
    return this.terms.apply("bvadd", ...parts);
  }

  private split(date: Term): DateParts {
    return {
      year: this.terms.slice(date, DATE_BITS - 1, MONTH_BITS + DAY_BITS),
      month: this.terms.slice(date, MONTH_BITS + DAY_BITS - 1, DAY_BITS, PART_BITS),
      day: this.terms.slice(date, DAY_BITS - 1, 0, PART_BITS),
    };
  }

  private join({ year, month }: YearAndMonth, day: Term): Term {
    const { terms } = this;
    return terms.apply("concat", year, terms.slice(month, MONTH_BITS - 1, 0), terms.slice(day, DAY_BITS - 1, 0));
  }

  private stepForward(date: Term, days: number): Term {
    const parts = this.split(date);
    const day = this.add(parts.day, numeral(days));
    const length = this.daysInMonth(parts);
    const inNextMonth = this.join(this.addMonths(parts, 1), this.terms.apply("bvsub", day, length));
    return this.terms.ifThenElse(this.isAtMost(day, length), this.join(parts, day), inNextMonth);
  }

  private stepBack(date: Term, days: number): Term {
    const parts = this.split(date);
    const day = this.add(parts.day, numeral(-days));
    const monthBefore = this.addMonths(parts, -1);
    const inMonthBefore = this.join(monthBefore, this.add(day, this.daysInMonth(monthBefore)));
    return this.terms.ifThenElse(this.isAtMost(parts.day, numeral(days)), inMonthBefore, this.join(parts, day));
  }

  private addMonths({ year, month }: YearAndMonth, months: number): YearAndMonth {
    if (months === 0) return { year, month };
    const wholeYears = Math.floor(months / 12);
    const sum = this.add(month, numeral(months - 12 * wholeYears));
    const isSameYear = this.isAtMost(sum, numeral(12));
    return {
      year: this.add(year, this.terms.ifThenElse(isSameYear, numeral(wholeYears), numeral(wholeYears + 1))),
      month: this.terms.ifThenElse(isSameYear, sum, this.add(sum, numeral(-12))),
    };
  }

  private daysInMonth({ year, month }: YearAndMonth): Term {
    const { terms } = this;
    const isOneOf = (part: Term, numbers: number[]): Term =>
      terms.or(...numbers.map((number) => terms.equal(part, numeral(number))));
    const isMultipleOfFour = terms.equal(terms.slice(year, 1, 0), bits(0, 2));
    const isLeapYear = terms.and(isMultipleOfFour, terms.not(isOneOf(year, CENTURIES_WITHOUT_LEAP_DAY)));
    return terms.ifThenElse(
      isOneOf(month, [2]),
      terms.ifThenElse(isLeapYear, numeral(29), numeral(28)),
      terms.ifThenElse(isOneOf(month, [4, 6, 9, 11]), numeral(30), numeral(31)),
    );
  }

  /** Sakamoto's method: (year + leap days so far + the month's offset + day) mod 7, where 0 is Sunday. */
  private weekdayOf(date: Term): Term {
    const { terms } = this;
    const { year: calendarYear, month, day } = this.split(date);
    // January and February count with the year before, since this year's leap day is still ahead of them.
    const year = terms.ifThenElse(this.isAtMost(month, numeral(2)), this.add(calendarYear, numeral(-1)), calendarYear);
    const yearOverFour = terms.slice(year, PART_BITS - 1, 2, PART_BITS);

    let monthOffset = numeral(0);
    for (const [index, offset] of WEEKDAY_OFFSETS.entries()) {
      monthOffset = terms.ifThenElse(terms.equal(month, numeral(index + 1)), numeral(offset), monthOffset);
    }
    let minusSkippedLeapDays = numeral(-EARLIER_CENTURIES_WITHOUT_LEAP_DAY);
    for (const [index, century] of CENTURIES_WITHOUT_LEAP_DAY.entries()) {
      const skipped = EARLIER_CENTURIES_WITHOUT_LEAP_DAY + index + 1;
      minusSkippedLeapDays = terms.ifThenElse(
        this.isAtMost(numeral(century), year),
        numeral(-skipped),
        minusSkippedLeapDays,
      );
    }
    return terms.apply("bvurem", this.add(year, yearOverFour, minusSkippedLeapDays, monthOffset, day), numeral(7));
  }
}

/** How many days before a month's 1st its deadline falls: at first, and from each month in which the terms change. */
function noticeLeads(notice: Notice): { initialLead: number; changes: { month: Day; lead: number }[] } {
  const starts = [...notice.days, ...notice.countMailingDay].map(({ from }) => from).filter(Number.isFinite);
  // Terms that start in the middle of a month first hold for the month after.
  const months = starts.map((day) => startOfMonth(day - 1, 1)).sort((a, b) => a - b);
  const beforeAnyChange = startOfMonth(months[0] ?? 0, -1);
  return {
    initialLead: notice.termsFor(beforeAnyChange).lead,
    changes: months.map((month) => ({ month, lead: notice.termsFor(month).lead })),
  };
}
