/** Rules that a host keeps as an object, such as in a database. */

import type { SourceFile } from "../ruleset/format";
import { ApplyDateError } from "../support/errors";
import { MAX_JSON_DEPTH } from "../support/json";
import { formatPath } from "../support/text";

const NAME = "rules";

const JSON_SCALARS = ["String", "Boolean", "Null", "Undefined"];
// The path into an object that holds itself never ends, so only its start is shown.
const PATH_STEPS_SHOWN = 4;

type Path = (string | number)[];

function refusal(path: Path, code: string, message: string, fix: string): Error {
  const place = { file: NAME, line: 1, column: 1, text: "", path: formatPath(path) };
  return new ApplyDateError("rules", "The rules cannot be read.", [{ code, message, fix, place }]);
}

/** `JSON.stringify` would silently change a Date, a Map or NaN, and would throw on an object that holds itself. */
function refuseAllButJson(value: unknown, path: Path): void {
  const kind = Object.prototype.toString.call(value).slice("[object ".length, -1);
  if (JSON_SCALARS.includes(kind) || Number.isFinite(value)) return;
  if (kind !== "Object" && kind !== "Array") {
    const message = `This is ${kind === "Number" ? value : `a ${kind}`}, which JSON cannot hold.`;
    throw refusal(path, "wrong-type", message, "Write a plain value; a date as YYYY-MM-DD.");
  }
  if (path.length > MAX_JSON_DEPTH) {
    const message = `This holds itself, or is nested over ${MAX_JSON_DEPTH} deep.`;
    throw refusal(path.slice(0, PATH_STEPS_SHOWN), "too-deep", message, "Give its inner parts names.");
  }
  for (const [key, inner] of Object.entries(value as object)) {
    refuseAllButJson(inner, [...path, kind === "Array" ? Number(key) : key]);
  }
}

export function objectToSourceFile(rules: Record<string, unknown>): SourceFile {
  refuseAllButJson(rules, [NAME]);
  // With programs and rules of its own, and no base, it can only be a whole set.
  const isWhole = rules.extends === undefined && rules.programs !== undefined && rules.rules !== undefined;
  return { name: NAME, text: JSON.stringify(isWhole ? { ...rules, extends: null } : rules, null, 1), fromObject: true };
}
