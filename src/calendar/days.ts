import dayjs from "dayjs";
import utc from "dayjs/plugin/utc";
import { memoByNumber } from "../support/memo";

dayjs.extend(utc);

/** A calendar day, counted from 1970-01-01. It has no time, so no time zone can move it. */
export type Day = number;

export const FIRST_YEAR = 1900;
export const LAST_YEAR = 2199;
const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;

// The locale is named because a host may share dayjs and set its own.
const momentOf = (day: Day): dayjs.Dayjs => dayjs.utc(day * DAY_MS).locale("en");

// Months are counted from January 1970. dayjs is slow beside a batch, so each answer is kept.
const firstDayOf = memoByNumber((month): Day => (Date.UTC(1970, month) / DAY_MS) | 0);
const monthOf = memoByNumber((day): number => (momentOf(day).year() - 1970) * 12 + momentOf(day).month());

/** "Not yet": later than every real date, and never used in arithmetic. */
export const HIGH_DATE: Day = firstDayOf((10_000 - 1970) * 12) - 1;

const dayInMonth = memoByNumber((monthAndDate): Day | null => {
  const month = monthAndDate >> 5;
  const day = firstDayOf(month) + (monthAndDate & 31) - 1;
  return day < firstDayOf(month + 1) ? day : null;
});

/** Null when there is no such day, or it lies outside the years we accept. */
export function dayOf(year: number, month: number, date: number): Day | null {
  if (year === 9999 && month === 12 && date === 31) return HIGH_DATE;
  if (!(year >= FIRST_YEAR && year <= LAST_YEAR && month >= 1 && month <= 12 && date >= 1)) return null;
  return date > 31 ? null : dayInMonth(((year - 1970) * 12 + month - 1) * 32 + date);
}

function digits(text: string, from: number, to: number): number {
  let number = 0;
  for (let at = from; at < to; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return -1;
    number = number * 10 + digit;
  }
  return number;
}

/** Reads `YYYY-MM-DD`. Not dayjs's parser, which takes February 30 for March 2. */
export function parseDay(text: string): Day | null {
  if (text.length !== 10 || text[4] !== "-" || text[7] !== "-") return null;
  return dayOf(digits(text, 0, 4), digits(text, 5, 7), digits(text, 8, 10));
}

/** Reads `YYYY-MM`, or any date in the month, as the month's 1st. High date stays high date. */
export function parseMonth(text: string): Day | null {
  if (text.length === 7 && text[4] === "-") return dayOf(digits(text, 0, 4), digits(text, 5, 7), 1);
  const day = parseDay(text);
  return day === null || day === HIGH_DATE ? day : startOfMonth(day);
}

export const startOfMonth = (day: Day, plusMonths = 0): Day => firstDayOf(monthOf(day) + plusMonths);
export const endOfMonth = (day: Day, plusMonths = 0): Day => startOfMonth(day, plusMonths + 1) - 1;
export const monthsBetween = (from: Day, to: Day): number => monthOf(to) - monthOf(from);
/** 0 is Sunday. */
export const weekdayOf = memoByNumber((day): number => momentOf(day).day());

/** Gives the nearest day, on or after (1) or on or before (-1), that is no Saturday, Sunday or holiday. */
export function workingDayFrom(way: 1 | -1, holidays: readonly Day[]): (day: Day) => Day {
  const closed = new Set(holidays);
  return (from) => {
    let day = from;
    while (weekdayOf(day) % 6 === 0 || closed.has(day)) day += way;
    return day;
  };
}

export const isoDay = memoByNumber((day): string => momentOf(day).format("YYYY-MM-DD"));
export const isoMonth = memoByNumber((day): string => momentOf(day).format("YYYY-MM"));
export const formatDay = (day: Day): string => momentOf(day).format("MMMM D, YYYY");
export const formatMonth = (day: Day): string => momentOf(day).format("MMMM YYYY");
export const formatShortDay = (day: Day): string => momentOf(day).format("MMM D");

let california: Intl.DateTimeFormat | undefined;

// California's offsets are whole hours, so one answer serves each hour.
const dayAtHour = memoByNumber((hour): Day => {
  california ??= new Intl.DateTimeFormat("en-US", { timeZone: "America/Los_Angeles" });
  const parts = california.formatToParts(hour * HOUR_MS);
  const part = (type: string): number => Number(parts.find((each) => each.type === type)?.value);
  return firstDayOf((part("year") - 1970) * 12 + part("month") - 1) + part("day") - 1;
});

export const dayInCalifornia = (epochMs: number): Day => dayAtHour(Math.floor(epochMs / HOUR_MS));

/** The only reading of the clock, for a caller who asks for `today`. */
export const todayInCalifornia = (): Day => dayInCalifornia(Date.now());
