import { joinWords, quote } from "../../support/text";
import type { FactJson, FunctionArguments, FunctionName } from "../format";
import { type FactDefinition, factsReadBy } from "../model";
import type { JsonLocation } from "../parse/locations";
import { readCondition } from "./conditions";
import { FACT_FUNCTIONS } from "./fact-functions";
import type { NewFact, Scope } from "./scope";
import { checkSingle, commonType, UNKNOWN } from "./types";

type Derivation = Pick<FactDefinition, "type"> & Partial<FactDefinition>;

const FORMS = [...Object.keys(FACT_FUNCTIONS), "cases"] as (FunctionName | "cases")[];

export function readDerivedFact(name: string, json: FactJson, scope: Scope): NewFact {
  const { label, explain } = json;
  return { name, label, explain, origin: "derived", ...(derivationOf(json, scope) ?? { type: UNKNOWN }) };
}

function derivationOf(json: FactJson, scope: Scope): Derivation | undefined {
  const { faults } = scope;
  if (faults.invalid.has(json)) {
    if (Array.isArray(json.cases)) for (const each of json.cases) readCondition(each?.when, scope);
    return undefined;
  }
  const forms = FORMS.filter((form) => form in json);
  const [form, second] = forms;
  if (!form) {
    faults.add("missing-key", [json], "Nothing says how this fact is worked out.", `Add ${joinWords(FORMS, "or")}.`);
  } else if (second) {
    const message = `This fact has ${joinWords(forms.map(quote))}, and only one would count.`;
    faults.add("mixed-fact", [json, second, "key"], message, "Make each a fact of its own.");
  } else if (form === "cases") {
    return readCases(json, scope);
  } else if ("otherwise" in json) {
    faults.add("mixed-fact", [json, "otherwise", "key"], '"otherwise" goes only with "cases".', 'Use "firstOf".');
  } else {
    return readFormula(json, form, scope);
  }
  return undefined;
}

function readFormula<F extends FunctionName>(json: FactJson, name: F, scope: Scope): Derivation {
  return { ...FACT_FUNCTIONS[name](json[name] as FunctionArguments[F], [json, name], scope), functionName: name };
}

function readCases(json: FactJson, scope: Scope): Derivation {
  const cases = (json.cases ?? []).map((each) => {
    const at: JsonLocation = [each, "use"];
    return { when: readCondition(each.when, scope), use: scope.operand(each.use, at), at };
  });
  const values = cases.map(({ use, at }): [FactDefinition, JsonLocation] => [use, at]);
  const otherwise = json.otherwise === undefined ? undefined : scope.operand(json.otherwise, [json, "otherwise"]);
  if (otherwise) values.push([otherwise, [json, "otherwise"]]);
  const inputs = new Set([...cases.flatMap(({ when }) => factsReadBy(when)), ...values.map(([fact]) => fact)]);
  return {
    type: checkSingle(commonType(values, scope.faults), values[0]?.[1], scope.faults),
    inputs: [...inputs],
    cases,
    otherwise,
  };
}
