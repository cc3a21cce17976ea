/** A time with a zone, as a day in California. */
import { type Day, dayInCalifornia, HIGH_DATE } from "../../calendar/days";

const CLOCK = /^(\d\d?)(?:[:.]?(\d\d))?(?:[:.]?(\d\d))?(?:[.,:](\d+))? ?([ap])?/;
const OFFSET = /([+-])(\d\d?)(?::?(\d\d))?(?:\[.*)?$/;
const MAX_OFFSET_HOURS = 14;

/** A date whose day in California is not the day written. */
export class ZoneShiftedDate {
  constructor(readonly date: string) {}
}

/** Midnight stays as written, because that is how programs write a plain date. Null for a time that cannot be. */
export function dayOfInstant(day: Day, clock: string, zone: string): Day | null {
  const [, sign, zoneHours = "0", zoneMinutes = "0"] = OFFSET.exec(zone) ?? [];
  if (day === HIGH_DATE || (!sign && !/^ ?(?:z|utc|gmt)\b/.test(zone))) return day;
  const [, written = "", minutes = "0", seconds = "0", fraction = "0", half] = CLOCK.exec(clock) ?? [];
  const hours = half ? (Number(written) % 12) + (half === "p" ? 12 : 0) : Number(written);
  if (hours + Number(minutes) + Number(seconds) + Number(fraction) === 0) return day;
  if (hours > 24 || Number(minutes) > 59 || Number(zoneHours) > MAX_OFFSET_HOURS) return null;
  const offset = (sign === "-" ? -1 : 1) * (Number(zoneHours) * 60 + Number(zoneMinutes));
  return dayInCalifornia(((day * 24 + hours) * 60 + Number(minutes) - offset) * 60_000);
}
