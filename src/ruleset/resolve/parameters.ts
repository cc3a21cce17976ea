/** A parameter as a fact: a constant, or one of several values that a date picks among. */

import { inForce } from "../../calendar/dated";
import type { Day } from "../../calendar/days";
import { quote } from "../../support/text";
import type { ParameterJson } from "../format";
import { isNoticeParameter } from "../format";
import { locateEntry, locateParameter } from "../merge/definition";
import type { FactValues, Value } from "../model";
import { readFact } from "../model";
import { readParameterValues } from "./dated-values";
import type { NewFact, Scope } from "./scope";
import { commonType, DATE, factOfType, readConstant, UNKNOWN } from "./types";

export function readParameter(name: string, json: ParameterJson, scope: Scope): NewFact {
  const { definition, faults } = scope;
  const identity = { name, label: name, origin: "parameter" } as const;
  const values = readParameterValues(name, definition, faults);
  const [first] = values;
  if (first && !json.values) return { ...identity, ...readConstant(first.value, first.at, faults) };
  // A dated notice parameter has no one value for a record. Only the notice count reads it.
  if (!first || isNoticeParameter(name)) return { ...identity, type: UNKNOWN, constant: null };
  if (json.on === undefined) {
    const message = `Nothing says which date picks the value of ${quote(name)}.`;
    const at = locateEntry(definition, "parameters", name);
    faults.add("missing-key", at, message, 'Add "on", with a date fact\'s name.');
    return { ...identity, type: UNKNOWN };
  }

  const date = factOfType(DATE, json.on, locateParameter(definition, name, "on") ?? [json], scope);
  const dated = values.map(({ from, value, source, at }) => ({ from, source, at, value: scope.literal(value, at) }));
  function compute(facts: FactValues): Value {
    const day = readFact(facts, date);
    return day === null ? null : (inForce(dated, day as Day)?.value.constant ?? null);
  }
  const located = dated.map(({ value, at }) => ({ fact: value, at }));
  return { ...identity, type: commonType(located, faults), inputs: [date], dated, compute };
}
