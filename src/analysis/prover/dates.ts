/**
 * The calendar, encoded for Z3. A date is one bit vector that holds its year, month and day side by side:
 *
 *     bits 22 to 9: year     bits 8 to 5: month     bits 4 to 0: day
 *
 * So two dates compare as two numbers do, and no step needs a long division, which Z3 is slow at.
 */

import type { Day } from "../../calendar/days";
import {
  addWorkingDays,
  dayOf,
  FIRST_YEAR,
  HIGH_DATE,
  isoDay,
  LAST_YEAR,
  nearestWorkingDay,
  SATURDAY,
  SUNDAY,
  weekdayOf,
} from "../../calendar/days";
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
export const SHORTEST_MONTH = 28;
/** From Sakamoto's method for the day of the week: the offset of each month. */
const WEEKDAY_OFFSETS = [0, 3, 2, 5, 0, 3, 5, 1, 4, 6, 2, 4];

/** For each month from January: the days from the last March 1st to its own 1st. */
const DAYS_SINCE_MARCH = [306, 337, 0, 31, 61, 92, 122, 153, 184, 214, 245, 275];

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

  isInEarlierMonth(a: Term, b: Term): Term {
    const yearAndMonth = (date: Term): Term => this.terms.slice(date, DATE_BITS - 1, DAY_BITS);
    return this.terms.apply("bvult", yearAndMonth(a), yearAndMonth(b));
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

  /** Without holidays the answer depends only on the weekday. The few dates that a holiday changes are listed. */
  addWorkingDays(date: Term, count: number, holidays: ReadonlySet<Day>): Term {
    const { terms } = this;
    const weekday = this.weekdayOf(date);
    const noHolidays = new Set<Day>();
    let result = date;
    // Any seven days in a row have every weekday.
    for (let day = 0; day < 7; day++) {
      const shifted = this.addDays(date, addWorkingDays(day, count, noHolidays) - day);
      result = terms.ifThenElse(terms.equal(weekday, numeral(weekdayOf(day))), shifted, result);
    }
    for (const start of startsThatCross(holidays, count)) {
      result = terms.ifThenElse(
        terms.equal(date, dateTerm(start)),
        dateTerm(addWorkingDays(start, count, holidays)),
        result,
      );
    }
    return result;
  }

  /** A count of months from a fixed month long ago, at this width. */
  monthNumber(date: Term, width: number): Term {
    const { year, month } = this.split(date);
    return this.add(this.terms.apply("bvmul", this.widen(year, width), bits(12, width)), this.widen(month, width));
  }

  /** A count of days from a fixed day long ago, at this width. */
  dayNumber(date: Term, width: number): Term {
    const { year, leapDays, month, day } = this.fromMarch(date);
    const dayOfYear = this.add(this.byMonth(month, DAYS_SINCE_MARCH), day);
    const wholeYears = this.terms.apply("bvmul", this.widen(year, width), bits(365, width));
    return this.add(wholeYears, this.widen(this.add(leapDays, dayOfYear), width));
  }

  private widen(part: Term, width: number): Term {
    return this.terms.slice(part, PART_BITS - 1, 0, width);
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
    const { year, leapDays, month, day } = this.fromMarch(date);
    return this.terms.apply("bvurem", this.add(year, leapDays, this.byMonth(month, WEEKDAY_OFFSETS), day), numeral(7));
  }

  /** With January and February counted in the year before, every leap day up to that year is behind the date. */
  private fromMarch(date: Term): DateParts & { leapDays: Term } {
    const { terms } = this;
    const { year: calendarYear, month, day } = this.split(date);
    const year = terms.ifThenElse(this.isAtMost(month, numeral(2)), this.add(calendarYear, numeral(-1)), calendarYear);
    const yearOverFour = terms.slice(year, PART_BITS - 1, 2, PART_BITS);
    let minusSkipped = numeral(-EARLIER_CENTURIES_WITHOUT_LEAP_DAY);
    for (const [index, century] of CENTURIES_WITHOUT_LEAP_DAY.entries()) {
      const skipped = EARLIER_CENTURIES_WITHOUT_LEAP_DAY + index + 1;
      minusSkipped = terms.ifThenElse(this.isAtMost(numeral(century), year), numeral(-skipped), minusSkipped);
    }
    return { year, month, day, leapDays: this.add(yearOverFour, minusSkipped) };
  }

  /** Looks a month up in a table that starts with January. */
  private byMonth(month: Term, table: number[]): Term {
    let result = numeral(0);
    for (const [index, value] of table.entries()) {
      result = this.terms.ifThenElse(this.terms.equal(month, numeral(index + 1)), numeral(value), result);
    }
    return result;
  }
}

/** The days from which a count of working days reaches or passes a holiday. */
function startsThatCross(holidays: ReadonlySet<Day>, count: number): Set<Day> {
  const direction = count < 0 ? -1 : 1;
  const starts = new Set<Day>();
  for (const holiday of holidays) {
    if (holiday === HIGH_DATE) continue;
    const reaches = (start: Day): boolean => direction * (addWorkingDays(start, count, holidays) - holiday) >= 0;
    for (let start = holiday - direction; reaches(start); start -= direction) starts.add(start);
  }
  return starts;
}
