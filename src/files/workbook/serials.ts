/** A spreadsheet's serial numbers for days. */
import { DAY_MS, type Day, dayOf, HIGH_DATE, isoDay } from "../../calendar/days";
import { assertDefined } from "../../support/assert";

// Serial numbers count a February 29 in 1900, so they are true only from March.
const FALSE_LEAP_DAY = 60;
const MARCH_1900 = assertDefined(dayOf(1900, 3, 1));
const EPOCH_1900 = MARCH_1900 - FALSE_LEAP_DAY - 1;
const EPOCH_1904 = assertDefined(dayOf(1904, 1, 1));

/** Null for a number that is no day. */
function dayOfSerial(serial: number, uses1904: boolean): Day | null {
  const epoch = uses1904 ? EPOCH_1904 : EPOCH_1900;
  if (Math.floor(serial) + epoch >= HIGH_DATE) return Math.floor(serial) + epoch === HIGH_DATE ? HIGH_DATE : null;
  // Midnight is often stored as a hair less, so the time is first rounded to the millisecond.
  const whole = Math.floor(Math.round(serial * DAY_MS) / DAY_MS);
  if (whole > FALSE_LEAP_DAY) return whole + epoch;
  return uses1904 || whole < 1 || whole === FALSE_LEAP_DAY ? null : whole + epoch + 1;
}

/** A number of days as hours, minutes and seconds, such as 14:35:00. Milliseconds follow if there are any. */
export function clockOf(days: number): string {
  const milliseconds = Math.round(days * DAY_MS);
  const hours = Math.floor((milliseconds * 24) / DAY_MS);
  const minutesOnward = new Date(milliseconds % DAY_MS).toISOString().slice(-":00:00.000Z".length, -1);
  return String(hours).padStart(2, "0") + minutesOnward.replace(".000", "");
}

/** The day as YYYY-MM-DD, and then its time, if it has one. Null for a number that is no day. */
export function dateTimeOfSerial(serial: number, uses1904: boolean): string | null {
  const day = dayOfSerial(serial, uses1904);
  if (day === null) return null;
  const isMidnight = Math.round(serial * DAY_MS) % DAY_MS === 0;
  return isMidnight ? isoDay(day) : `${isoDay(day)} ${clockOf(serial % 1)}`;
}

/** Null for a day on which spreadsheets disagree. */
export const serialOf = (day: Day): number | null => (day < MARCH_1900 ? null : day - EPOCH_1900);
