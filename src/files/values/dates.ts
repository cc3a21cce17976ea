/** Dates and months as people write them. The day is the one written, unless a time with a zone follows it. */

import type { Day } from "../../calendar/days";
import { dayOf, FIRST_YEAR, HIGH_DATE, isoDay, isoMonth, LAST_YEAR } from "../../calendar/days";
import { dayOfInstant, ZoneShiftedDate } from "./instants";
import { Unreadable } from "./unreadable";

export type DateOrder = "mdy" | "dmy";

export interface DateDialect {
  dateOrder?: DateOrder | undefined;
  /** Whose controls a message may advise. The library has none. */
  tool?: "command" | "page" | undefined;
}

export const DATE_ORDER_LABELS: Record<DateOrder, string> = { mdy: "Month first, dots too", dmy: "Day first" };

export function howToChoose(order: DateOrder, { tool }: DateDialect): string | undefined {
  return tool && (tool === "page" ? `choose "${DATE_ORDER_LABELS[order]}"` : `give --date-order ${order}`);
}

const MONTHS = "january february march april may june july august september october november december".split(" ");
// A later two-digit year would be a guess between the centuries, and 99 may be a high date cut short.
const LAST_SHORT_YEAR = 69;

// The pieces of the patterns. They are matched against lower-case text.
const YEAR = String.raw`(?<year>\d{4}|\d\d)`;
const NAME = String.raw`(?<month>[a-z]{3,9})\.?`;
const DATE = String.raw`(?<date>\d\d?)(?:st|nd|rd|th)?`;
const ZONE = String.raw`(?: ?(?:z|[a-z]{2,4}|[a-z]+/[\w/]+))?(?: ?[+-]\d\d?(?::?\d\d)?)?(?:\[[\w/]+\])?`;
const AM_OR_PM = String.raw` ?[ap]\.?m\b\.?`;
const CLOCK = String.raw`\d\d?(?:[:.]\d\d){1,2}(?:[.,:]\d+)?(?:${AM_OR_PM})?|\d\d?${AM_OR_PM}|\d{6}`;
// In 20270219013000 nothing stands between the date and its time.
const BEFORE_CLOCK = String.raw`t|:|,? (?:at )?|(?<=^\d{8})(?=\d{6})`;
const TIME = String.raw`(?:(?:${BEFORE_CLOCK})(?<clock>${CLOCK})(?<zone>${ZONE})|z|[+-]\d\d:\d\d)?`;
const WEEKDAY = String.raw`(?:(?:sun|mon|tue|wed|thu|fri|sat)[a-z]*\.?,? )?`;

const dayForm = (date: string): RegExp => new RegExp(`^${WEEKDAY}${date}${TIME}$`);
const EITHER_ORDER = dayForm(String.raw`(?<first>\d\d?)(?<mark>[-/.])(?<second>\d\d?)\k<mark>${YEAR}`);
const DAY_FORMS = [
  dayForm(String.raw`(?<year>\d{4})(?<mark>[-/.])(?<month>\d\d?)\k<mark>(?<date>\d\d?)`),
  dayForm(String.raw`(?<year>\d{4})(?<month>\d\d)(?<date>\d\d)`),
  dayForm(`${NAME}[ /-]${DATE}(?:, ?|[ /-])${YEAR}`),
  dayForm(`${DATE}[ /-]?${NAME},?[ /-]?${YEAR}`),
  dayForm(String.raw`(?<year>\d{4})[ /-]${NAME}[ /-]${DATE}`),
];
const MONTH_FORMS = [
  /^(?<year>\d{4})[-/.](?<month>\d\d?)$/,
  /^(?<year>(?:19|20|21)\d\d)(?<month>\d\d)$/,
  /^(?<month>\d\d?)[-/](?<year>\d{4})$/,
  new RegExp(String.raw`^${NAME},?[ /-]?(?<year>\d{4})$`),
  new RegExp(String.raw`^${NAME}-(?<year>\d\d)$`),
];

// 2958465 is high date.
const SERIAL_DATE = /^\d{1,5}([.,]\d+)?$|^2958465$/;

/** The named groups of the patterns above. `first` and `second` are a month and a day, in an order not yet known. */
type Parts = Partial<Record<"year" | "month" | "date" | "first" | "second" | "mark" | "clock" | "zone", string>>;

const tidy = (text: string): string =>
  text
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replace(/\p{Pd}/gu, "-")
    .replace(/ ?\/ ?/g, "/");

function partsIn(text: string, forms: RegExp[]): Parts | undefined {
  for (const form of forms) {
    const parts = form.exec(text)?.groups;
    if (parts) return parts;
  }
  return undefined;
}

function dayFrom({ year = "", month = "", date = "1" }: Parts): number | Unreadable {
  if (year.length === 2 && Number(year) > LAST_SHORT_YEAR) {
    return new Unreadable("has a two-digit year that could be in either century. Write all four digits.");
  }
  const number = /\d/.test(month) ? Number(month) : MONTHS.findIndex((name) => name.startsWith(month)) + 1;
  const day = dayOf(Number(year) + (year.length === 2 ? 2000 : 0), number, Number(date));
  return day ?? new Unreadable(`is not a real date from ${FIRST_YEAR} to ${LAST_YEAR}. Correct it.`);
}

/** The one order in which a date such as 25/02/2020 can be read, if there is only one. */
export function onlyOrderOf(text: string): DateOrder | undefined {
  const parts: Parts | undefined = EITHER_ORDER.exec(tidy(text.trim()))?.groups;
  return parts && onlyOrderIn(parts);
}

function onlyOrderIn(parts: Parts): DateOrder | undefined {
  const reads = (month = "", date = ""): boolean => typeof dayFrom({ year: parts.year, month, date }) === "number";
  const monthFirst = reads(parts.first, parts.second);
  const dayFirst = reads(parts.second, parts.first);
  if (monthFirst === dayFirst) return undefined;
  return monthFirst ? "mdy" : "dmy";
}

/** Reads a date such as 3/1/2020, whose month may be its first number or its second. */
function eitherOrder(parts: Parts, dialect: DateDialect): Day | Unreadable {
  const order = dialect.dateOrder;
  const { first, second, year, mark } = parts;
  const only = onlyOrderIn(parts);
  const dayIn = (chosen = order ?? "mdy") =>
    dayFrom(chosen === "mdy" ? { year, month: first, date: second } : { year, month: second, date: first });
  if (only && dayIn(only) === HIGH_DATE) return HIGH_DATE;
  const refuse = (why: string, ...orders: DateOrder[]): Unreadable => {
    const fixes = ["Write it as YYYY-MM-DD", ...orders.flatMap((each) => howToChoose(each, dialect) ?? [])];
    return new Unreadable(`${why}. ${fixes.join(", or ")}.`);
  };
  if (mark === "." && !order) return refuse("has dots, so its day may come first", "dmy", "mdy");
  if (only === "dmy" && order !== "dmy") return refuse("can only be day first, and dates are read month first", "dmy");
  if (only === "mdy" && order === "dmy") return refuse("can only be month first, and dates are read day first", "mdy");
  return dayIn();
}

/** `YYYY-MM-DD`; or `YYYY-MM` when a month is wanted and only a month is written. */
export function readDate(
  original: string,
  wanted: "date" | "month",
  dialect: DateDialect = {},
): string | ZoneShiftedDate | Unreadable {
  const text = tidy(original);
  // PostgreSQL has a date that is later than all others, and so is high date.
  if (text === "infinity") return isoDay(HIGH_DATE);
  const either = EITHER_ORDER.exec(text)?.groups;
  const parts = either ?? partsIn(text, DAY_FORMS);
  if (parts) {
    const day = either ? eitherOrder(either, dialect) : dayFrom(parts);
    if (typeof day !== "number") return day;
    const local = parts.clock ? dayOfInstant(day, parts.clock, parts.zone ?? "") : day;
    if (local instanceof Unreadable) return local;
    return local === day ? isoDay(day) : new ZoneShiftedDate(isoDay(local));
  }
  if (SERIAL_DATE.test(text)) {
    return new Unreadable("is a bare number, perhaps a spreadsheet's serial date. Format the cell as a date.");
  }
  const monthParts = partsIn(text, MONTH_FORMS);
  if (!monthParts)
    return new Unreadable(`is not a ${wanted}. Write it as ${wanted === "date" ? "YYYY-MM-DD" : "YYYY-MM"}.`);
  if (wanted === "date") return new Unreadable("has no day. Write it as YYYY-MM-DD.");
  const first = dayFrom(monthParts);
  return typeof first === "number" ? isoMonth(first) : first;
}
