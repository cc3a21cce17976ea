import type { Day } from "./days";

/** Values that each hold from a day on, until a later one in the list starts. One with no start is from minus infinity. */
export type Dated<T> = readonly { from: Day; value: T }[];

export function inForce<T extends { from: Day }>(values: readonly T[], day: Day): T | undefined {
  return values.findLast(({ from }) => from <= day);
}
