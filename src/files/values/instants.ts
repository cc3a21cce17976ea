/** A time with a zone, as a day in California. */

import { type Day, dayInCalifornia, HIGH_DATE } from "../../calendar/days";
import { Unreadable } from "./unreadable";

const CLOCK = /^(\d\d?)(?:[:.]?(\d\d))?(?:[:.]?(\d\d))?(?:[.,:](\d+))? ?([ap])?/;
const OFFSET = /([+-])(\d\d?)(?::?(\d\d))?(?:\[.*)?$/;
const MAX_OFFSET_HOURS = 14;
const UTC_NAME = /^(?:z|zulu|ut|(?:etc\/)?(?:utc|gmt))$/;
const PACIFIC_NAME = /^(?:p[sd]?t|us\/pacific|america\/los_angeles)$/;

const IMPOSSIBLE_TIME = new Unreadable("has a time or an offset that cannot be. Correct it.");
const UNKNOWN_ZONE = new Unreadable(
  "has a time zone that cannot be applied. Give an offset such as -05:00, or only the day in California.",
);

/** A date whose day in California is not the day written. */
export class ZoneShiftedDate {
  constructor(readonly date: string) {}
}

/** A zone's minutes ahead of UTC. A time with no zone is taken to be California's. */
function offsetOf(zone: string): number | "California" | Unreadable {
  const [, sign, hours, minutes = "0"] = OFFSET.exec(zone) ?? [];
  if (sign) {
    // Etc/GMT+8 is a zone's name, and its sign is the opposite of an offset's.
    if (/etc\/gmt/.test(zone.replace(/\[.*/, ""))) return UNKNOWN_ZONE;
    if (Number(hours) > MAX_OFFSET_HOURS || Number(minutes) > 59) return IMPOSSIBLE_TIME;
    return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
  }
  // Java writes a name in brackets, which may follow another, as in Z[UTC].
  const [name] = zone.match(/[\w/]+/) ?? [];
  if (name === undefined || PACIFIC_NAME.test(name)) return "California";
  // Other names are not looked up, because they can be ambiguous: CST is both Chicago's and China's.
  return UTC_NAME.test(name) ? 0 : UNKNOWN_ZONE;
}

/** Midnight stays as written in any zone, because that is how programs write a plain date. */
export function dayOfInstant(day: Day, clock: string, zone: string): Day | Unreadable {
  const offset = offsetOf(zone);
  if (day === HIGH_DATE || offset === "California") return day;
  const [, written = "", minutes = "0", seconds = "0", fraction = "0", half] = CLOCK.exec(clock) ?? [];
  const hours = half ? (Number(written) % 12) + (half === "p" ? 12 : 0) : Number(written);
  if (hours + Number(minutes) + Number(seconds) + Number(fraction) === 0) return day;
  if (offset instanceof Unreadable) return offset;
  if (hours > 24 || Number(minutes) > 59) return IMPOSSIBLE_TIME;
  return dayInCalifornia(((day * 24 + hours) * 60 + Number(minutes) - offset) * 60_000);
}
