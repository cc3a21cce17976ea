/** Reads a caller's object as a JSON file's record is read: the library's flexible input. */

import type { Field } from "../../ruleset/model";
import type { ObjectReader } from "../../runner/record";
import { isDate, isRecordObject, notAnObjectMessage } from "../../runner/record";
import type { Settings } from "../../runner/settings";
import { suppliedFields } from "../../runner/settings";
import { memoByNumber, memoByObject, memoByText } from "../../support/memoize";
import type { Key, MemberReader } from "./keyed-record";
import { createKeyedRecordReader } from "./keyed-record";

const MS_PER_DAY = 86_400_000;

/** Drivers make a DATE column into midnight, local or UTC. Any other Date is left as it is, for the runner to refuse. */
function dayIfMidnight(date: Date): string | Date {
  if (date.getTime() % MS_PER_DAY === 0) return date.toISOString().slice(0, 10);
  const year = date.getFullYear();
  const month = date.getMonth();
  const day = date.getDate();
  // This is not a test for hour 0, because some zones skip midnight when their clocks go forward.
  if (new Date(year, month, day).getTime() !== date.getTime()) return date;
  return `${year}-${String(month + 1).padStart(2, "0")}-${String(day).padStart(2, "0")}`;
}

/** A decimal class gives its digits. A date class is trusted only for a plain day, since an instant may be another day here. */
function fromToJson(value: object, { isDated }: Key): unknown {
  const json: unknown = "toJSON" in value && typeof value.toJSON === "function" ? value.toJSON() : undefined;
  if (isDated) return typeof json === "string" && /^[\d-]+$/.test(json) ? json : value;
  return typeof json === "string" || typeof json === "number" ? json : value;
}

/** The getters of a class and of those that it extends. `for...in` does not see them. */
const gettersOf = memoByObject((prototype: object): string[] => {
  const parent: object | null = Object.getPrototypeOf(prototype);
  if (!parent) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype)).filter(([, { get }]) => get);
  return [...new Set([...own.map(([name]) => name), ...gettersOf(parent)])];
});

/** Getters keep their state under keys such as _newAmount, which are then no second value. */
function isBehindGetter({ name, slot }: Key, getters: Key[]): boolean {
  if (slot === undefined && name.startsWith("_")) return true;
  return getters.some((getter) => getter.name === name || (slot !== undefined && getter.slot === slot));
}

function createObjectMembers(interpretKey: (name: string) => Key): MemberReader<unknown> {
  // Working a Date's day out is slow, and the same days come again and again.
  const known = memoByNumber(() => ({ time: Number.NaN, day: "" }));
  function dayOf(date: Date): string | Date {
    const time = date.getTime();
    const entry = known(Math.floor(time / MS_PER_DAY));
    if (entry.time === time) return entry.day;
    const day = dayIfMidnight(date);
    if (typeof day === "string") Object.assign(entry, { time, day });
    return day;
  }

  function plain(value: unknown, key: Key): unknown {
    if (typeof value === "bigint") return String(value);
    if (typeof value !== "object" || value === null || key.slot === undefined) return value;
    if (isDate(value)) return key.isDated ? dayOf(value) : value;
    return fromToJson(value, key);
  }

  // Any other getter is not called, since it may load a related row, or throw.
  const fieldGettersOf = memoByObject((prototype: object) =>
    gettersOf(prototype)
      .map(interpretKey)
      .filter(({ resemblesField }) => resemblesField),
  );

  return (object, visit) => {
    if (!isRecordObject(object)) return notAnObjectMessage(object);
    const prototype: object | null = Object.getPrototypeOf(object);
    const getters = prototype ? fieldGettersOf(prototype) : [];
    const read = (key: Key): void => {
      const value = object[key.name];
      if (value !== undefined) visit(key, plain(value, key));
    };
    for (const key of getters) read(key);
    // An entity may hide a field from `for...in`. A plain row is spared the search for one.
    const isEntity = prototype !== null && Object.getPrototypeOf(prototype) !== null;
    for (const name of isEntity ? Object.getOwnPropertyNames(object) : []) {
      const key = interpretKey(name);
      if (key.resemblesField && !Object.prototype.propertyIsEnumerable.call(object, name)) read(key);
    }
    for (const name in object) {
      const key = interpretKey(name);
      if (getters.length === 0 || !isBehindGetter(key, getters)) read(key);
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
