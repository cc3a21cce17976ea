/** Rules that a host keeps as an object, such as in a database. */

import type { SourceFile } from "../ruleset/format";
import { ApplyDateError } from "../support/errors";
import { MAX_JSON_DEPTH } from "../support/json";
import { formatPath } from "../support/text";

const NAME = "rules";

/** `JSON.stringify` would silently make something else of these, or throw. */
function refuseAllButJson(value: unknown, path: (string | number)[]): void {
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  const isHolder = kind === "Object" || kind === "Array";
  if (isHolder && path.length <= MAX_JSON_DEPTH) {
    for (const [key, each] of Object.entries(value as object))
      refuseAllButJson(each, [...path, kind === "Array" ? Number(key) : key]);
  } else if (!["String", "Boolean", "Null", "Undefined"].includes(kind) && !Number.isFinite(value)) {
    const place = { file: NAME, line: 1, column: 1, text: "", path: formatPath(isHolder ? path.slice(0, 4) : path) };
    const fault = isHolder
      ? {
          code: "too-deep",
          message: `This holds itself, or is nested over ${MAX_JSON_DEPTH} deep.`,
          fix: "Give its inner parts names.",
        }
      : {
          code: "wrong-type",
          message: `This is ${kind === "Number" ? value : `a ${kind}`}, which JSON cannot hold.`,
          fix: "Write a plain value; a date as YYYY-MM-DD.",
        };
    throw new ApplyDateError("rules", "The rules cannot be read.", [{ ...fault, place }]);
  }
}

export function objectToSourceFile(rules: Record<string, unknown>): SourceFile {
  refuseAllButJson(rules, [NAME]);
  // With programs and rules of its own, and no base, it can only be a whole set.
  const isWhole = rules.extends === undefined && rules.programs !== undefined && rules.rules !== undefined;
  return { name: NAME, text: JSON.stringify(isWhole ? { ...rules, extends: null } : rules, null, 1), fromObject: true };
}
