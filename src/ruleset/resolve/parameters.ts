/** A parameter as a fact: a constant, or one of several values that are picked by date or by case. */

import { quote } from "../../support/text";
import { factsReadBy } from "../dependencies";
import { valueThatHolds } from "../evaluate";
import type { ParameterJson } from "../format";
import { isNoticeParameter } from "../format";
import { locateEntry, locateParameter } from "../merge/definition";
import { readParameterValues, readValueCondition } from "./parameter-values";
import type { NewFact, Scope } from "./scope";
import { commonType, DATE, factOfType, readConstant, UNKNOWN } from "./types";

export const hasDatedValue = (json: ParameterJson | undefined): boolean =>
  json?.values?.some(({ from }) => from !== undefined) ?? false;

export function readParameter(name: string, json: ParameterJson, scope: Scope): NewFact {
  const { definition, faults } = scope;
  const identity = { name, label: name, origin: "parameter" } as const;
  const located = readParameterValues(name, definition, faults);
  const [first] = located;
  if (first && !json.values) return { ...identity, ...readConstant(first.value, first.at, faults) };
  // A dated notice parameter has no one value for a record. Only the notice count reads it.
  if (!first || (isNoticeParameter(name) && hasDatedValue(json))) return { ...identity, type: UNKNOWN, constant: null };
  if (json.on === undefined && hasDatedValue(json)) {
    const message = `Nothing says which date picks the value of ${quote(name)}.`;
    const at = locateEntry(definition, "parameters", name);
    faults.add("missing-key", at, message, 'Add "on", with a date fact\'s name.');
    return { ...identity, type: UNKNOWN };
  }

  const onAt = locateParameter(definition, name, "on") ?? [json];
  const on = json.on === undefined ? undefined : factOfType(DATE, json.on, onAt, scope);
  // A list that goes by date alone gives a blank on a blank date, even if its first value has no start.
  const goesByDateAlone = on !== undefined && located.every(({ when, evenWithNoDate }) => !when && !evenWithNoDate);
  const values = located.map(({ from, when, value, source, at }) => ({
    from,
    needsDate: goesByDateAlone || from > -Infinity,
    when: when && readValueCondition(when, scope),
    value: scope.literal(value, at),
    source,
    at,
  }));
  const conditionInputs = values.flatMap(({ when }) => (when ? factsReadBy(when) : []));
  return {
    ...identity,
    type: commonType(
      values.map(({ value, at }) => ({ fact: value, at })),
      faults,
    ),
    inputs: [...new Set([...(on ? [on] : []), ...conditionInputs])],
    values,
    on,
    compute: (facts) => valueThatHolds({ values, on }, facts)?.value.constant ?? null,
  };
}
