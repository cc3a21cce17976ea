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
import { bits, type Term, type Terms } from "./terms";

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

const n = (value: number): Term => bits(value, WIDTH);

export function dateTerm(day: Day): Term {
  const [year = 0, month = 0, date = 0] = isoDay(day).split("-").map(Number);
  return bits((year * 16 + month) * 32 + date, DATE_BITS);
}

export const dayIn = (value: number): Day | null => dayOf(value >> 9, (value >> 5) & 15, value & 31);

export class Dates {
  constructor(private readonly t: Terms) {}

  isBy(a: Term, b: Term): Term {
    return this.t.apply("bvule", a, b);
  }

  isHigh(date: Term): Term {
    return this.t.equal(date, dateTerm(HIGH_DATE));
  }

  /** A day that a record can hold. */
  isReal(date: Term): Term {
    const [year, month, day] = this.partsOf(date);
    const within = (part: Term, least: number, most: Term): Term =>
      this.t.and(this.isBy(n(least), part), this.isBy(part, most));
    return this.t.and(
      within(year, FIRST_YEAR, n(LAST_YEAR)),
      within(month, 1, n(12)),
      within(day, 1, this.lengthOf(year, month)),
    );
  }

  startOfMonth(date: Term, plusMonths = 0): Term {
    return this.dateOf([...this.monthsOn(this.partsOf(date), plusMonths), n(1)]);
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
    const moved = this.plus(day, n(step));
    const other = this.monthsOn(parts, Math.sign(step));
    const length = step > 0 ? this.lengthOf(year, month) : this.lengthOf(...other);
    const crosses = step > 0 ? this.t.not(this.isBy(moved, length)) : this.isBy(day, n(-step));
    const across = this.dateOf([...other, this.t.apply(step > 0 ? "bvsub" : "bvadd", moved, length)]);
    return this.addDays(this.t.choose(crosses, across, this.dateOf([year, month, moved])), days - step);
  }

  workingDay(date: Term, way: 1 | -1, holidays: Day[]): Term {
    const weekday = this.weekdayOf(date);
    const [near, far] = way > 0 ? [0, 6] : [6, 0];
    const skipping = (day: number, days: number, otherwise: Term): Term =>
      this.t.choose(this.t.equal(weekday, n(day)), this.addDays(date, way * days), otherwise);
    const open = skipping(far, 2, skipping(near, 1, date));
    const from = workingDayFrom(way, holidays);
    return holidays.reduce(
      (rest, day) => this.t.choose(this.t.equal(open, dateTerm(day)), dateTerm(from(day)), rest),
      open,
    );
  }

  deadlineFor(date: Term, notice: Notice): Term {
    const first = this.startOfMonth(date);
    const byTerms = leadsOf(notice).reduce<Term | undefined>((earlier, { from, lead }) => {
      const deadline = this.addDays(first, -lead);
      return earlier ? this.t.choose(this.isBy(dateTerm(from), first), deadline, earlier) : deadline;
    }, undefined);
    return [...notice.cutoffs].reduce(
      (rest, [month, cutoff]) => this.t.choose(this.t.equal(first, dateTerm(month)), dateTerm(cutoff), rest),
      byTerms ?? first,
    );
  }

  firstMonthWithNotice(date: Term, notice: Notice): Term {
    // The loader keeps a cutoff after the deadline of the month before, so it can cost only one more month.
    const longest = Math.max(...leadsOf(notice).map(({ lead }) => lead));
    const furthest = Math.ceil(longest / SHORTEST_MONTH) + (notice.cutoffs.size > 0 ? 2 : 1);
    const months = Array.from({ length: furthest + 1 }, (_, plus) => this.startOfMonth(date, plus));
    return months.reduceRight((later, month) =>
      this.t.choose(this.isBy(date, this.deadlineFor(month, notice)), month, later),
    );
  }

  private plus(...parts: Term[]): Term {
    return this.t.apply("bvadd", ...parts);
  }

  private partsOf(date: Term): Parts {
    return [this.t.slice(date, 22, 9), this.t.slice(date, 8, 5, WIDTH), this.t.slice(date, 4, 0, WIDTH)];
  }

  private dateOf([year, month, day]: Parts): Term {
    return this.t.apply("concat", year, this.t.slice(month, 3, 0), this.t.slice(day, 4, 0));
  }

  private monthsOn([year, month]: Parts, by: number): [year: Term, month: Term] {
    if (by === 0) return [year, month];
    const years = Math.floor(by / 12);
    const sum = this.plus(month, n(by - 12 * years));
    const fits = this.isBy(sum, n(12));
    return [
      this.plus(year, this.t.choose(fits, n(years), n(years + 1))),
      this.t.choose(fits, sum, this.plus(sum, n(-12))),
    ];
  }

  private lengthOf(year: Term, month: Term): Term {
    const { t } = this;
    const isAny = (part: Term, values: number[]): Term => t.or(...values.map((value) => t.equal(part, n(value))));
    const isLeap = t.and(t.equal(t.slice(year, 1, 0), bits(0, 2)), t.not(isAny(year, CENTURIES_WITHOUT_LEAP)));
    return t.choose(
      isAny(month, [2]),
      t.choose(isLeap, n(29), n(28)),
      t.choose(isAny(month, [4, 6, 9, 11]), n(30), n(31)),
    );
  }

  /** 0 is Sunday. January and February count with the year before, whose leap day is the last one behind them. */
  private weekdayOf(date: Term): Term {
    const { t } = this;
    const [written, month, day] = this.partsOf(date);
    const year = t.choose(this.isBy(month, n(2)), this.plus(written, n(-1)), written);
    const shift = MONTH_SHIFTS.reduce((rest, by, index) => t.choose(t.equal(month, n(index + 1)), n(by), rest), n(0));
    // Eleven centuries before 1500 had no leap day either.
    const skipped = CENTURIES_WITHOUT_LEAP.reduce(
      (rest, from, index) => t.choose(this.isBy(n(from), year), n(-12 - index), rest),
      n(-11),
    );
    return t.apply("bvurem", this.plus(year, t.slice(year, WIDTH - 1, 2, WIDTH), skipped, shift, day), n(7));
  }
}

/** From which day each length of notice is in force. The first has no start. */
function leadsOf(notice: Notice): { from: Day; lead: number }[] {
  const changes = [...notice.days, ...notice.countMailingDay].map(({ from }) => from).filter(Number.isFinite);
  const starts = changes.map((day) => (day === startOfMonth(day) ? day : startOfMonth(day, 1))).sort((a, b) => a - b);
  return [startOfMonth(starts[0] ?? 0, -1), ...starts].map((from) => ({ from, lead: notice.termsFor(from).lead }));
}
