import { quote } from "../../support/text";
import type { Edit } from "../edits";
import { changeKeys } from "../edits";
import type { Test } from "../model";

/** The test as it would be with its boundary a day off, either way. */
export function shiftBoundary({ json, left }: Test): Edit[] {
  const name = `${left.name} moved`;
  return [-1, 1].map((days) => {
    // For a real date, adding a day to the fact has the same effect as taking one from the boundary.
    const description = `move the boundary of ${quote(json.name)} a day ${days > 0 ? "earlier" : "later"}`;
    const newFact = { name, json: { label: "", description: "", addDays: { to: left.name, days } } };
    return { ...changeKeys(description, json, { fact: name }), newFact };
  });
}
