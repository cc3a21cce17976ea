import { parseDay } from "../calendar/days";
import { choicesOf } from "./choices";
import type { ParameterValue } from "./format";
import type { Value, ValueType } from "./model";

/** A literal or a parameter takes its type from how it is written. A date that does not exist is `unknown`. */
export function parseConstant(written: ParameterValue): { type: ValueType; constant: Value } {
  if (typeof written === "number") return { type: { kind: "number" }, constant: written };
  if (typeof written === "boolean") return { type: { kind: "boolean" }, constant: written };
  if (Array.isArray(written)) return { type: { kind: "list" }, constant: written };
  if (typeof written !== "string") return { type: { kind: "cutoffs" }, constant: null };
  if (!/^\d{4}-\d\d-\d\d$/.test(written)) {
    return { type: { kind: "text", choices: choicesOf("value", [written]) }, constant: written };
  }
  const day = parseDay(written);
  return { type: { kind: day === null ? "unknown" : "date" }, constant: day };
}
