/** Reads a caller's object as a JSON file's record is read: the library's flexible input. */

import type { Field } from "../../ruleset/model";
import type { ObjectReader } from "../../runner/record";
import { isDate, isRecordObject, notAnObjectMessage } from "../../runner/record";
import type { Settings } from "../../runner/settings";
import { suppliedFields } from "../../runner/settings";
import { memoByNumber, memoByObject, memoByText } from "../../support/memo";
import type { Key, MemberReader } from "./keyed-record";
import { createKeyedRecordReader } from "./keyed-record";

/** Database drivers make a DATE column into local midnight. Any other Date is left as it is, for the runner to refuse. */
function dayIfLocalMidnight(date: Date): string | Date {
  const year = date.getFullYear();
  const month = date.getMonth();
  const day = date.getDate();
  // This is not a test for hour 0, because some zones skip midnight when their clocks go forward.
  if (new Date(year, month, day).getTime() !== date.getTime()) return date;
  return `${year}-${String(month + 1).padStart(2, "0")}-${String(day).padStart(2, "0")}`;
}

const MS_PER_DAY = 86_400_000;

function createObjectMembers(interpretKey: (name: string) => Key): MemberReader<unknown> {
  // Working a Date's day out is slow, and the same days come again and again.
  const known = memoByNumber(() => ({ time: Number.NaN, day: "" }));
  function dayOf(date: Date): string | Date {
    const time = date.getTime();
    const entry = known(Math.floor(time / MS_PER_DAY));
    if (entry.time === time) return entry.day;
    const day = dayIfLocalMidnight(date);
    if (typeof day === "string") Object.assign(entry, { time, day });
    return day;
  }

  return (object, visit) => {
    if (!isRecordObject(object)) return notAnObjectMessage(object);
    for (const name in object) {
      const value = object[name];
      if (value === undefined) continue;
      const key = interpretKey(name);
      if (key.isDated && isDate(value)) visit(key, dayOf(value));
      else visit(key, typeof value === "bigint" ? String(value) : value);
    }
    return undefined;
  };
}

/** Gives the reader for a call's settings. A field that an option supplies is not read, so it cannot be an error. */
export const flexibleReaders = memoByObject((fields: readonly Field[]): ((settings: Settings) => ObjectReader) => {
  const readerSupplying = memoByText((names) => {
    // The library prints nothing, so warnings about a whole file have no place to go.
    const context = { name: "The records", fields, supplied: names.split(","), warn: () => {} };
    return createKeyedRecordReader(context, createObjectMembers).read;
  });
  return (settings) => readerSupplying(suppliedFields(settings).join());
});
