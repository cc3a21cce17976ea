/** Small wrong edits to a rule's JSON. `test --mutate` makes a mutant of each, to see whether a fixture notices. */
import type { FactJson } from "./format";

export interface Edit {
  /** Completes "In the rule X, ...". */
  description: string;
  /** Objects or lists in the rules' JSON, each with what takes its place. */
  replacements: [old: object, replacement: object][];
  /** A further fact that the replacements read. */
  newFact?: { name: string; json: FactJson };
}

export function changeKeys<T extends object>(description: string, old: T, changes: Partial<T>): Edit {
  return { description, replacements: [[old, { ...old, ...changes }]] };
}

/** One edit for each item. A list of one gives none, since the loader refuses an empty list. */
export function dropEachItem<T>(list: readonly T[], nameOf: (item: T, index: number) => string): Edit[] {
  if (list.length < 2) return [];
  return list.map((item, index) => ({
    description: `drop ${nameOf(item, index)}`,
    replacements: [[list, list.toSpliced(index, 1)]],
  }));
}
