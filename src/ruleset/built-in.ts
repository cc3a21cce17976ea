/** The fields and results that every rule set has, declared or not. */
import declared from "../../rules/fields.json";
import type { FieldJson, ResultJson } from "./format";

export const BUILT_IN = {
  fields: new Map(Object.entries(declared.fields) as [string, FieldJson][]),
  results: new Map(Object.entries(declared.results) as [string, ResultJson][]),
};

/** The built-in fields that are left out if a user's own entry has the same name. See `taken-names.ts`. */
export const LATER_FIELDS: readonly string[] = [...BUILT_IN.fields].flatMap(([name, { since }]) =>
  since ? [name] : [],
);

export const STATUSES: readonly string[] = declared.results.status.values;

/** Whether this is one of the results that make up the decision in every rule set, such as `applyDate`. */
export const isBuiltInOutcome = (name: string): boolean => BUILT_IN.results.get(name)?.setBy === "rule";
