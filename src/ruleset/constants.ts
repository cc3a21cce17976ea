import { parseDay } from "../calendar/days";
import { choicesOf } from "./choices";
import type { ParameterValue } from "./format";
import type { Value, ValueType } from "./model";

export interface Constant {
  type: ValueType;
  constant: Value;
}

/** A literal or a parameter takes its type from how it is written. A date that does not exist is `unknown`. */
export function parseConstant(json: ParameterValue): Constant {
  if (typeof json === "number") return { type: { kind: "number" }, constant: json };
  if (typeof json === "boolean") return { type: { kind: "boolean" }, constant: json };
  if (Array.isArray(json)) return { type: { kind: "list" }, constant: json };
  if (typeof json !== "string") return { type: { kind: "cutoffs" }, constant: null };
  if (!/^\d{4}-\d\d-\d\d$/.test(json)) {
    return { type: { kind: "text", choices: choicesOf("value", [json]) }, constant: json };
  }
  const day = parseDay(json);
  return { type: { kind: day === null ? "unknown" : "date" }, constant: day };
}
