/** Where each field of a result gets its value. */

import { RELEASED } from "../built-in";
import { entryAt } from "../merge/definition";
import type { Fact, ResultField, RuleSet } from "../model";
import { choicesIn, type Declaring, declarationsIn } from "./fields";
import type { NewFact, Scope } from "./scope";
import { checkFits, typeOfField } from "./types";

type Declared = Omit<ResultField, "fact"> & { setBy: "rule" | "fact" };

export function declareResults(declaring: Declaring): Declared[] {
  const { fields, parameters, facts } = declaring.definition;
  return declarationsIn("results", declaring).map(([name, json]) => ({
    name,
    label: json.label,
    kind: json.type,
    choices: choicesIn(json, declaring),
    common: json.common ?? !RELEASED.results.has(name),
    setBy: fields.has(name) ? "fact" : (json.setBy ?? (parameters.has(name) || facts.has(name) ? "fact" : "rule")),
  }));
}

/** A result that rules set is a fact too, for what is worked out after the decision. */
export function outcomeFacts(declared: Declared[]): NewFact[] {
  return declared
    .filter(({ setBy }) => setBy === "rule")
    .map((result) => ({ name: result.name, label: result.label, type: typeOfField(result), origin: "outcome" }));
}

function factOf(result: Declared, scope: Scope): Fact {
  const { definition, faults } = scope;
  const { name, setBy } = result;
  const at = entryAt(definition, "results", name);
  const section = (["facts", "parameters", "fields"] as const).find((each) => definition[each].has(name));
  if (setBy === "fact" && !section) {
    faults.addUnknown("missing-fact", at, `The result field "${name}" has no fact.`, 'Define it under "facts".');
    return scope.unknown;
  }
  const fact = scope.fact(name, at);
  checkFits(typeOfField(result), fact, (section && entryAt(definition, section, name)) ?? at ?? [{}], faults);
  return fact;
}

export function readResults(declared: Declared[], noted: RuleSet["noted"], hash: string, scope: Scope): ResultField[] {
  const builtIn = (name: string, label: string, fact: Fact, kind: ResultField["kind"] = "text"): ResultField => ({
    name,
    label,
    kind,
    choices: undefined,
    common: fact === noted.warnings,
    fact,
  });
  const descriptions = new Map([...scope.definition.applyReasons].map(([code, term]) => [code, term.description]));
  const fields = declared.flatMap(({ setBy, ...result }): ResultField[] => {
    const fact = factOf({ ...result, setBy }, scope);
    const described = { ...builtIn("applyReasonDescription", "Apply Reason's description", fact), descriptions };
    return [{ ...result, fact }, ...(result.name === "applyReason" ? [described] : [])];
  });
  const isOwn = ({ name, descriptions: isBuiltIn }: ResultField): boolean => !isBuiltIn && !RELEASED.results.has(name);
  return [
    ...fields.filter((field) => !isOwn(field)),
    builtIn("warnings", "warnings", noted.warnings, "list"),
    builtIn("rule", "rule", noted.rule),
    builtIn("ruleSet", "rule set", scope.literal(hash, undefined)),
    ...fields.filter(isOwn),
  ];
}
