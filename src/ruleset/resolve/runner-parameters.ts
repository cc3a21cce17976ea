/** The parameters that the runner itself reads by name: the notice count's and the sweep's. */

import { asText, quote } from "../../support/text";
import type { Choices } from "../choices";
import { suggestChoice } from "../choices";
import type { RUNNER_PARAMETERS } from "../format";
import type { RuleSetDefinition } from "../merge/definition";
import { locateParameter } from "../merge/definition";
import { mayNameDisabled } from "../merge/disabled-values";
import type { FaultCollector } from "../parse/locations";
import type { LocatedValue } from "./parameter-values";
import { readParameterValues } from "./parameter-values";
import type { Scope } from "./scope";

interface Expectation<T> {
  fits(value: unknown): value is T;
  /** For example: "true or false". */
  words: string;
}

/** The parameter's values that are of the right type. It is a fault if any is not, or if there is no such parameter. */
export function readRunnerParameter<T>(
  name: (typeof RUNNER_PARAMETERS)[number],
  { fits, words }: Expectation<T>,
  { definition, faults }: Pick<Scope, "definition" | "faults">,
): (Omit<LocatedValue, "value"> & { value: T })[] {
  if (!definition.parameters.has(name)) {
    const message = `The parameter "${name}" is missing.`;
    faults.addUnknownName("missing-parameter", undefined, message, `Add it under "parameters", as ${words}.`, {
      kind: "always needed",
      entry: { section: "parameters", name },
    });
  }
  return readParameterValues(name, definition, faults).flatMap(({ value, ...rest }) => {
    if (fits(value)) return [{ ...rest, value }];
    faults.add("wrong-type", rest.at, `"${name}" cannot be ${quote(value)}.`, `Write ${words}.`);
    return [];
  });
}

export function readSweepPrograms(definition: RuleSetDefinition, faults: FaultCollector, programs: Choices): string[] {
  if (definition.parameters.get("sweepPrograms")?.values) {
    const at = locateParameter(definition, "sweepPrograms", "values");
    faults.add("wrong-type", at, '"sweepPrograms" cannot vary by date or by case.', 'Give it one "value".');
  }
  const aList = { fits: Array.isArray, words: "a [list] of programs" };
  const [first] = readRunnerParameter<unknown[]>("sweepPrograms", aList, { definition, faults });
  const list = first?.value ?? [];
  return list.map(asText).flatMap((spelling, index) => {
    const code = programs.bySpelling.get(spelling);
    if (code !== undefined) return [code];
    if (mayNameDisabled(definition, "programs", spelling, list)) return [];
    const message = `${quote(spelling)} is no known program.`;
    faults.addUnknownName("unknown-value", [list, index], message, suggestChoice(spelling, programs));
    return [];
  });
}
