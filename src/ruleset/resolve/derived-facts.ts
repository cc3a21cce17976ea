/** A fact that is worked out from others: by one function, or by cases. */

import { assertDefined } from "../../support/assert";
import { joinWords, quote } from "../../support/text";
import { factsReadBy } from "../dependencies";
import { firstFittingCase } from "../evaluate";
import type { FactJson, OperandJson } from "../format";
import { FUNCTION_NAMES, FUNCTIONS } from "../functions/all";
import type { FactFunction } from "../functions/function";
import type { Case, FactDefinition } from "../model";
import { readFact } from "../model";
import type { JsonLocation } from "../parse/locations";
import { readCondition } from "./conditions";
import type { NewFact, Scope } from "./scope";
import type { LocatedFact } from "./types";
import { checkSingle, commonType, UNKNOWN } from "./types";

type Derivation = Pick<FactDefinition, "type"> & Partial<FactDefinition>;

const FORMS = [...FUNCTION_NAMES, "cases"] as const;

export function readDerivedFact(name: string, json: FactJson, scope: Scope): NewFact {
  const { label, explain } = json;
  return { name, label, explain, origin: "derived", ...(readDerivation(json, scope) ?? { type: UNKNOWN }) };
}

/** Undefined after a fault. */
function readDerivation(json: FactJson, scope: Scope): Derivation | undefined {
  const { faults } = scope;
  if (faults.invalid.has(json)) {
    // Its conditions may have faults of their own, and all faults are reported at once.
    for (const each of Array.isArray(json.cases) ? json.cases : []) readCondition(each?.when, scope);
    return undefined;
  }
  const forms = FORMS.filter((form) => form in json);
  const [form, secondForm] = forms;
  if (!form) {
    faults.add("missing-key", [json], "Nothing says how this fact is worked out.", `Add ${joinWords(FORMS, "or")}.`);
    return undefined;
  }
  if (secondForm) {
    const message = `This fact has ${joinWords(forms.map(quote))}, and only one would count.`;
    faults.add("mixed-fact", [json, secondForm, "key"], message, "Make each a fact of its own.");
    return undefined;
  }
  if (form === "cases") return readCases(json, scope);
  if ("otherwise" in json) {
    faults.add("mixed-fact", [json, "otherwise", "key"], '"otherwise" goes only with "cases".', 'Use "firstOf".');
    return undefined;
  }
  const factFunction: FactFunction = FUNCTIONS[form];
  return { ...factFunction.resolve(json[form], [json, form], scope), functionName: form };
}

function readCases(json: FactJson, scope: Scope): Derivation {
  const values: LocatedFact[] = [];
  function readValue(operand: OperandJson, at: JsonLocation): FactDefinition {
    const fact = scope.operand(operand, at);
    values.push({ fact, at });
    return fact;
  }
  const cases = assertDefined(json.cases).map(
    (each): Case => ({ when: readCondition(each.when, scope), use: readValue(each.use, [each, "use"]) }),
  );
  const otherwise = json.otherwise === undefined ? undefined : readValue(json.otherwise, [json, "otherwise"]);
  const inputs = new Set([...cases.flatMap(({ when }) => factsReadBy(when)), ...values.map(({ fact }) => fact)]);
  return {
    type: checkSingle(commonType(values, scope.faults), values[0]?.at, scope.faults),
    inputs: [...inputs],
    cases,
    otherwise,
    compute(facts) {
      const source = firstFittingCase(cases, facts)?.use ?? otherwise;
      return source ? readFact(facts, source) : null;
    },
  };
}
