import type { Day } from "../../calendar/days";
import type { ParameterValue, SourceJson } from "../format";
import { locateParameter, type RuleSetDefinition } from "../merge/definition";
import type { FaultCollector, JsonLocation } from "../parse/locations";
import { readDay } from "./types";

export interface LocatedValue {
  from: Day;
  value: ParameterValue;
  source: SourceJson;
  at: JsonLocation | undefined;
}

/** A parameter's values in date order. An undated parameter has one, for all time. An invalid one has none. */
export function readParameterValues(
  name: string,
  definition: RuleSetDefinition,
  faults: FaultCollector,
): LocatedValue[] {
  const json = definition.parameters.get(name);
  if (!json || faults.invalid.has(json)) return [];
  if (!json.values) {
    return [{ from: -Infinity, value: json.value, source: json.source, at: locateParameter(definition, name) }];
  }
  let last = -Infinity;
  return json.values.map((each, index) => {
    const from = each.from === undefined ? null : readDay(each.from, [each, "from"], faults);
    if (each.from === undefined && index > 0) {
      faults.add("missing-key", [each], '"from" is missing here.', "Add it. Only the first value may do without.");
    } else if (from !== null && from <= last) {
      faults.add(
        "bad-date",
        [each, "from"],
        "This value does not start after the one before it.",
        "Put them in date order.",
      );
    }
    last = from ?? last;
    return { from: last, value: each.value, source: each.source, at: [each, "value"] };
  });
}
