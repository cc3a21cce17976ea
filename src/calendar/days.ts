/** Calendar days as whole numbers, and the arithmetic on them. */
import dayjs from "dayjs";
import utc from "dayjs/plugin/utc";
import { memoByNumber } from "../support/memoize";
import { CHAR_CODE_OF_ZERO } from "../support/text";

dayjs.extend(utc);

/** A calendar day, counted from 1970-01-01. It has no time, so no time zone can change it. */
export type Day = number;

/** A calendar month, counted from January 1970. */
type Month = number;

export const FIRST_YEAR = 1900;
export const LAST_YEAR = 2199;
const EPOCH_YEAR = 1970;
const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;
export const SUNDAY = 0;
export const SATURDAY = 6;

// The locale is named because a host may share dayjs and set its own.
const toDayjs = (day: Day): dayjs.Dayjs => dayjs.utc(day * DAY_MS).locale("en");

/** `monthOfYear` is 1 for January. */
const toMonth = (year: number, monthOfYear: number): Month => (year - EPOCH_YEAR) * 12 + (monthOfYear - 1);

// dayjs and Date are slow beside a batch, so their answers are remembered, here and below.
const firstDayOf = memoByNumber((month: Month): Day => Math.round(Date.UTC(EPOCH_YEAR, month) / DAY_MS));
const monthOf = memoByNumber((day: Day): Month => toMonth(toDayjs(day).year(), toDayjs(day).month() + 1));

/** 9999-12-31, which means "not yet". It is later than every real date, and is never used in arithmetic. */
export const HIGH_DATE: Day = firstDayOf(toMonth(9999, 12)) + 30;

/** Null when there is no such day, or when it lies outside the years that we accept. */
export function dayOf(year: number, monthOfYear: number, dayOfMonth: number): Day | null {
  if (year === 9999 && monthOfYear === 12 && dayOfMonth === 31) return HIGH_DATE;
  const isInRange = year >= FIRST_YEAR && year <= LAST_YEAR && monthOfYear >= 1 && monthOfYear <= 12 && dayOfMonth >= 1;
  if (!isInRange) return null;
  const month = toMonth(year, monthOfYear);
  const day = firstDayOf(month) + (dayOfMonth - 1);
  return day < firstDayOf(month + 1) ? day : null;
}

/** The number that part of a text spells, or -1 if the part holds anything but digits. */
function parseDigits(text: string, start: number, end: number): number {
  let number = 0;
  for (let index = start; index < end; index++) {
    const digit = text.charCodeAt(index) - CHAR_CODE_OF_ZERO;
    if (digit < 0 || digit > 9) return -1;
    number = number * 10 + digit;
  }
  return number;
}

/** Reads `YYYY-MM-DD`. dayjs's own parser would take February 30 for March 2. */
export function parseDay(text: string): Day | null {
  if (text.length !== 10 || text[4] !== "-" || text[7] !== "-") return null;
  return dayOf(parseDigits(text, 0, 4), parseDigits(text, 5, 7), parseDigits(text, 8, 10));
}

/** Reads `YYYY-MM`, or any date in the month, as the month's 1st. High date stays high date. */
export function parseMonth(text: string): Day | null {
  if (text.length === 7 && text[4] === "-") return dayOf(parseDigits(text, 0, 4), parseDigits(text, 5, 7), 1);
  const day = parseDay(text);
  return day === null || day === HIGH_DATE ? day : startOfMonth(day);
}

export const startOfMonth = (day: Day, plusMonths = 0): Day => firstDayOf(monthOf(day) + plusMonths);
export const endOfMonth = (day: Day, plusMonths = 0): Day => startOfMonth(day, plusMonths + 1) - 1;
/** In calendar months, whatever the days: from January 31 to February 1 is 1. */
export const monthsBetween = (from: Day, to: Day): number => monthOf(to) - monthOf(from);
/** 0 is Sunday. */
export const weekdayOf = memoByNumber((day): number => toDayjs(day).day());

/** The first day on or after (1), or on or before (-1), this one that is no Saturday, Sunday or holiday. */
export function nearestWorkingDay(from: Day, direction: 1 | -1, holidays: ReadonlySet<Day>): Day {
  let day = from;
  while (weekdayOf(day) === SATURDAY || weekdayOf(day) === SUNDAY || holidays.has(day)) day += direction;
  return day;
}

/** That many working days later, or earlier if negative. The day itself is not counted, so 0 gives that day. */
export function addWorkingDays(from: Day, count: number, holidays: ReadonlySet<Day>): Day {
  const direction = count < 0 ? -1 : 1;
  let day = from;
  for (let left = Math.abs(count); left > 0; left--) day = nearestWorkingDay(day + direction, direction, holidays);
  return day;
}

export const isoDay = memoByNumber((day): string => toDayjs(day).format("YYYY-MM-DD"));
export const isoMonth = memoByNumber((day): string => toDayjs(day).format("YYYY-MM"));
export const formatDay = (day: Day): string => toDayjs(day).format("MMMM D, YYYY");
export const formatMonth = (day: Day): string => toDayjs(day).format("MMMM YYYY");
export const formatMonthName = (day: Day): string => toDayjs(day).format("MMMM");
export const formatShortDay = (day: Day): string => toDayjs(day).format("MMM D");

// Made on first use, because making it loads the time zone data.
let californiaFormat: Intl.DateTimeFormat | undefined;

// California's offsets from UTC are whole hours, so one answer serves a whole hour.
const californiaDayAtHour = memoByNumber((epochHour): Day => {
  californiaFormat ??= new Intl.DateTimeFormat("en-US", { timeZone: "America/Los_Angeles" });
  const parts = californiaFormat.formatToParts(epochHour * HOUR_MS);
  const part = (type: string): number => Number(parts.find((each) => each.type === type)?.value);
  return firstDayOf(toMonth(part("year"), part("month"))) + (part("day") - 1);
});

export const dayInCalifornia = (epochMs: number): Day => californiaDayAtHour(Math.floor(epochMs / HOUR_MS));

/** The only reading of the clock, for a caller who asks for `today`. */
export const todayInCalifornia = (): Day => dayInCalifornia(Date.now());
