import type { Day } from "./days";

/** Values in date order, each in force until the next. A first one with no start is from minus infinity. */
export type Dated<T> = readonly { from: Day; value: T }[];

export function inForce<T extends { from: Day }>(values: readonly T[], day: Day): T | undefined {
  return values.findLast(({ from }) => from <= day);
}
