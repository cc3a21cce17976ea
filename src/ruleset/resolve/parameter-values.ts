import type { Day } from "../../calendar/days";
import type { ConditionJson, ParameterValueJson } from "../format";
import type { RuleSetDefinition } from "../merge/definition";
import { locateParameter } from "../merge/definition";
import type { Condition } from "../model";
import type { FaultCollector, JsonLocation } from "../parse/locations";
import { readCondition, refuseOutcomeIn } from "./conditions";
import type { Scope } from "./scope";
import { readDay } from "./types";

export interface LocatedValue extends Omit<ParameterValueJson, "from"> {
  /** Minus infinity for a value with no start. */
  from: Day;
  at: JsonLocation | undefined;
}

/** A parameter's values, in the order in which they are written. It may have just one. An invalid parameter has none. */
export function readParameterValues(
  name: string,
  definition: RuleSetDefinition,
  faults: FaultCollector,
): LocatedValue[] {
  const json = definition.parameters.get(name);
  if (!json || faults.invalid.has(json)) return [];
  if (!json.values)
    return [{ from: -Infinity, value: json.value, source: json.source, at: locateParameter(definition, name) }];
  return json.values.map((each) => {
    const from = each.from === undefined ? null : readDay(each.from, [each, "from"], faults);
    return { ...each, from: from ?? -Infinity, at: [each, "value"] };
  });
}

/** A value's `when`. The value is needed to reach a decision, so its condition cannot wait for one. */
export function readValueCondition(json: ConditionJson, scope: Scope): Condition {
  const condition = readCondition(json, scope);
  refuseOutcomeIn(condition, 'parameter\'s "when"', scope);
  return condition;
}
