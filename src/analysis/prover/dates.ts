/**
 * The calendar as terms. A date is its year, month and day side by side in one bit vector, so that two dates compare
 * as two numbers do, and no step needs a long division.
 */
import {
  type Day,
  dayOf,
  FIRST_YEAR,
  HIGH_DATE,
  isoDay,
  LAST_YEAR,
  startOfMonth,
  workingDayFrom,
} from "../../calendar/days";
import type { Notice } from "../../calendar/notice";
import { bits, type Term, type TermBuilder } from "./terms";

export const DATE_BITS = 23;
/** How far from a record's own dates the calendar below is right. */
export const YEARS_OF_REACH = 400;

// Each part is worked on at this width.
const WIDTH = 14;
const SHORTEST_MONTH = 28;
const CENTURIES_WITHOUT_LEAP = [1500, 1700, 1800, 1900, 2100, 2200, 2300, 2500, 2600];
/** Sakamoto's table: how far each month's weekdays are shifted. */
const MONTH_SHIFTS = [0, 3, 2, 5, 0, 3, 5, 1, 4, 6, 2, 4];

type Parts = [year: Term, month: Term, date: Term];

const numeral = (value: number): Term => bits(value, WIDTH);

export function dateTerm(day: Day): Term {
  const [year = 0, month = 0, date = 0] = isoDay(day).split("-").map(Number);
  return bits((year * 16 + month) * 32 + date, DATE_BITS);
}

export const decodeDate = (value: number): Day | null => dayOf(value >> 9, (value >> 5) & 15, value & 31);

export class SymbolicDates {
  constructor(private readonly terms: TermBuilder) {}

  isAtMost(a: Term, b: Term): Term {
    return this.terms.apply("bvule", a, b);
  }

  isHigh(date: Term): Term {
    return this.terms.equal(date, dateTerm(HIGH_DATE));
  }

  /** A day that a record can hold. */
  isReal(date: Term): Term {
    const [year, month, day] = this.partsOf(date);
    const within = (part: Term, least: number, most: Term): Term =>
      this.terms.and(this.isAtMost(numeral(least), part), this.isAtMost(part, most));
    return this.terms.and(
      within(year, FIRST_YEAR, numeral(LAST_YEAR)),
      within(month, 1, numeral(12)),
      within(day, 1, this.lengthOf(year, month)),
    );
  }

  startOfMonth(date: Term, plusMonths = 0): Term {
    return this.dateOf([...this.monthsOn(this.partsOf(date), plusMonths), numeral(1)]);
  }

  endOfMonth(date: Term, plusMonths: number): Term {
    const month = this.monthsOn(this.partsOf(date), plusMonths);
    return this.dateOf([...month, this.lengthOf(...month)]);
  }

  /** In steps short enough to cross the end of only one month. */
  addDays(date: Term, days: number): Term {
    if (days === 0) return date;
    const step = Math.sign(days) * Math.min(Math.abs(days), SHORTEST_MONTH);
    const parts = this.partsOf(date);
    const [year, month, day] = parts;
    const moved = this.plus(day, numeral(step));
    const other = this.monthsOn(parts, Math.sign(step));
    const length = step > 0 ? this.lengthOf(year, month) : this.lengthOf(...other);
    const crosses = step > 0 ? this.terms.not(this.isAtMost(moved, length)) : this.isAtMost(day, numeral(-step));
    const across = this.dateOf([...other, this.terms.apply(step > 0 ? "bvsub" : "bvadd", moved, length)]);
    return this.addDays(this.terms.ifThenElse(crosses, across, this.dateOf([year, month, moved])), days - step);
  }

  workingDay(date: Term, way: 1 | -1, holidays: Day[]): Term {
    const weekday = this.weekdayOf(date);
    const [near, far] = way > 0 ? [0, 6] : [6, 0];
    const skipping = (day: number, days: number, otherwise: Term): Term =>
      this.terms.ifThenElse(this.terms.equal(weekday, numeral(day)), this.addDays(date, way * days), otherwise);
    const open = skipping(far, 2, skipping(near, 1, date));
    const from = workingDayFrom(way, holidays);
    return holidays.reduce(
      (rest, day) => this.terms.ifThenElse(this.terms.equal(open, dateTerm(day)), dateTerm(from(day)), rest),
      open,
    );
  }

  deadlineFor(date: Term, notice: Notice): Term {
    const first = this.startOfMonth(date);
    const byTerms = leadsOf(notice).reduce<Term | undefined>((earlier, { from, lead }) => {
      const deadline = this.addDays(first, -lead);
      return earlier ? this.terms.ifThenElse(this.isAtMost(dateTerm(from), first), deadline, earlier) : deadline;
    }, undefined);
    return [...notice.cutoffs].reduce(
      (rest, [month, cutoff]) =>
        this.terms.ifThenElse(this.terms.equal(first, dateTerm(month)), dateTerm(cutoff), rest),
      byTerms ?? first,
    );
  }

  firstMonthWithNotice(date: Term, notice: Notice): Term {
    // The loader keeps a cutoff after the deadline of the month before, so it can cost only one more month.
    const longest = Math.max(...leadsOf(notice).map(({ lead }) => lead));
    const furthest = Math.ceil(longest / SHORTEST_MONTH) + (notice.cutoffs.size > 0 ? 2 : 1);
    const months = Array.from({ length: furthest + 1 }, (_, plus) => this.startOfMonth(date, plus));
    return months.reduceRight((later, month) =>
      this.terms.ifThenElse(this.isAtMost(date, this.deadlineFor(month, notice)), month, later),
    );
  }

  private plus(...parts: Term[]): Term {
    return this.terms.apply("bvadd", ...parts);
  }

  private partsOf(date: Term): Parts {
    return [this.terms.slice(date, 22, 9), this.terms.slice(date, 8, 5, WIDTH), this.terms.slice(date, 4, 0, WIDTH)];
  }

  private dateOf([year, month, day]: Parts): Term {
    return this.terms.apply("concat", year, this.terms.slice(month, 3, 0), this.terms.slice(day, 4, 0));
  }

  private monthsOn([year, month]: Parts, by: number): [year: Term, month: Term] {
    if (by === 0) return [year, month];
    const years = Math.floor(by / 12);
    const sum = this.plus(month, numeral(by - 12 * years));
    const fits = this.isAtMost(sum, numeral(12));
    return [
      this.plus(year, this.terms.ifThenElse(fits, numeral(years), numeral(years + 1))),
      this.terms.ifThenElse(fits, sum, this.plus(sum, numeral(-12))),
    ];
  }

  private lengthOf(year: Term, month: Term): Term {
    const { terms } = this;
    const isAny = (part: Term, values: number[]): Term =>
      terms.or(...values.map((value) => terms.equal(part, numeral(value))));
    const isLeap = terms.and(
      terms.equal(terms.slice(year, 1, 0), bits(0, 2)),
      terms.not(isAny(year, CENTURIES_WITHOUT_LEAP)),
    );
    return terms.ifThenElse(
      isAny(month, [2]),
      terms.ifThenElse(isLeap, numeral(29), numeral(28)),
      terms.ifThenElse(isAny(month, [4, 6, 9, 11]), numeral(30), numeral(31)),
    );
  }

  /** 0 is Sunday. January and February count with the year before, whose leap day is the last one behind them. */
  private weekdayOf(date: Term): Term {
    const { terms } = this;
    const [written, month, day] = this.partsOf(date);
    const year = terms.ifThenElse(this.isAtMost(month, numeral(2)), this.plus(written, numeral(-1)), written);
    const shift = MONTH_SHIFTS.reduce(
      (rest, by, index) => terms.ifThenElse(terms.equal(month, numeral(index + 1)), numeral(by), rest),
      numeral(0),
    );
    // Eleven centuries before 1500 had no leap day either.
    const skipped = CENTURIES_WITHOUT_LEAP.reduce(
      (rest, from, index) => terms.ifThenElse(this.isAtMost(numeral(from), year), numeral(-12 - index), rest),
      numeral(-11),
    );
    return terms.apply(
      "bvurem",
      this.plus(year, terms.slice(year, WIDTH - 1, 2, WIDTH), skipped, shift, day),
      numeral(7),
    );
  }
}

/** From which day each length of notice is in force. The first has no start. */
function leadsOf(notice: Notice): { from: Day; lead: number }[] {
  const changes = [...notice.days, ...notice.countMailingDay].map(({ from }) => from).filter(Number.isFinite);
  const starts = changes.map((day) => (day === startOfMonth(day) ? day : startOfMonth(day, 1))).sort((a, b) => a - b);
  return [startOfMonth(starts[0] ?? 0, -1), ...starts].map((from) => ({ from, lead: notice.termsFor(from).lead }));
}
