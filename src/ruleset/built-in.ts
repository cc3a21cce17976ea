/** The fields and results that every rule set has, declared or not. */
import declared from "../../rules/fields.json";
import type { FieldJson, ResultJson } from "./format";

export const BUILT_IN = {
  fields: new Map(Object.entries(declared.fields) as [string, FieldJson][]),
  results: new Map(Object.entries(declared.results) as [string, ResultJson][]),
};

export const STATUSES: readonly string[] = declared.results.status.values;
