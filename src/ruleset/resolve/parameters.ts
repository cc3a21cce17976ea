/** A parameter as a fact: a constant, or one of several by a date. */
import { inForce } from "../../calendar/dated";
import type { Day } from "../../calendar/days";
import { quote } from "../../support/text";
import { NOTICE_PARAMETERS, type ParameterJson } from "../format";
import { locateEntry, locateParameter } from "../merge/definition";
import { type FactDefinition, type FactValues, readFact, type Value } from "../model";
import type { JsonLocation } from "../parse/locations";
import { readParameterValues } from "./dated-values";
import type { NewFact, Scope } from "./scope";
import { commonType, DATE, factOfType, readConstant, UNKNOWN } from "./types";

export function readParameter(name: string, json: ParameterJson, scope: Scope): NewFact {
  const { definition, faults } = scope;
  const head = { name, label: name, origin: "parameter" } as const;
  const values = readParameterValues(name, definition, faults);
  const [first] = values;
  if (first && !json.values) return { ...head, ...readConstant(first.value, first.at, faults) };
  if (!first || NOTICE_PARAMETERS.some((each) => each === name)) return { ...head, type: UNKNOWN, constant: null };
  if (json.on === undefined) {
    const message = `Nothing says which date picks the value of ${quote(name)}.`;
    faults.add(
      "missing-key",
      locateEntry(definition, "parameters", name),
      message,
      'Add "on", with a date fact\'s name.',
    );
    return { ...head, type: UNKNOWN };
  }
  const on = factOfType(DATE, json.on, locateParameter(definition, name, "on") ?? [json], scope);
  const dated = values.map(({ from, value, source, at }) => ({ from, source, value: scope.literal(value, at) }));
  const compute = (facts: FactValues): Value => {
    const day = readFact(facts, on);
    return day === null ? null : (inForce(dated, day as Day)?.value.constant ?? null);
  };
  const placed = dated.map(({ value }, index): [FactDefinition, JsonLocation] => [value, values[index]?.at ?? [json]]);
  return { ...head, type: commonType(placed, faults), inputs: [on], dated, compute };
}
