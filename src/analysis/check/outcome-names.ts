import { isBuiltInOutcome } from "../../ruleset/built-in";
import { locateEntry } from "../../ruleset/merge/definition";
import type { RuleSet } from "../../ruleset/model";
import { placeOf } from "../../ruleset/parse/locations";
import type { Finding } from "./finding";

/** A field with the name of an outcome still loads, but the name then means two things. */
export function outcomeNameFindings({ definition }: RuleSet): Finding[] {
  return [...definition.fields.keys()].filter(isBuiltInOutcome).map((name) => ({
    severity: "fault",
    code: "outcome-name",
    message: `The field "${name}" has the name of an outcome. Rules read the field, but results and guarantees read the outcome.`,
    fix: `Rename the field, and list "${name}" under its "spellings" so that files are still read.`,
    place: placeOf(locateEntry(definition, "fields", name)),
  }));
}
