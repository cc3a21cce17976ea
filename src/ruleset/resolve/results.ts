/** Where each field of a result gets its value. */

import { BUILT_IN } from "../built-in";
import { locateEntry } from "../merge/definition";
import type { FactDefinition, ResultField, RuleSet } from "../model";
import { type DeclarationContext, readDeclarations, readFieldChoices } from "./fields";
import type { NewFact, Scope } from "./scope";
import { checkFits, typeOfField } from "./types";

type Declared = Omit<ResultField, "fact"> & { setBy: "rule" | "fact" };

export function declareResults(context: DeclarationContext): Declared[] {
  const { fields, parameters, facts } = context.definition;
  return readDeclarations("results", context).map(([name, json]) => ({
    name,
    label: json.label,
    kind: json.type,
    choices: readFieldChoices(json, context),
    common: json.common ?? !BUILT_IN.results.has(name),
    setBy: fields.has(name) ? "fact" : (json.setBy ?? (parameters.has(name) || facts.has(name) ? "fact" : "rule")),
  }));
}

/** A result that rules set is a fact too, for what is worked out after the decision. */
export function outcomeFacts(declared: Declared[]): NewFact[] {
  return declared
    .filter(({ setBy }) => setBy === "rule")
    .map((result) => ({ name: result.name, label: result.label, type: typeOfField(result), origin: "outcome" }));
}

function factOf(result: Declared, scope: Scope): FactDefinition {
  const { definition, faults } = scope;
  const { name, setBy } = result;
  const at = locateEntry(definition, "results", name);
  const section = (["facts", "parameters", "fields"] as const).find((each) => definition[each].has(name));
  if (setBy === "fact" && !section) {
    faults.addUnknownName("missing-fact", at, `The result field "${name}" has no fact.`, 'Define it under "facts".');
    return scope.unknown;
  }
  const fact = scope.fact(name, at);
  checkFits(typeOfField(result), fact, (section && locateEntry(definition, section, name)) ?? at ?? [{}], faults);
  return fact;
}

export function readResults(declared: Declared[], noted: RuleSet["noted"], hash: string, scope: Scope): ResultField[] {
  const builtIn = (
    name: string,
    label: string,
    fact: FactDefinition,
    kind: ResultField["kind"] = "text",
  ): ResultField => ({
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
  const isOwn = ({ name, descriptions: isBuiltIn }: ResultField): boolean => !isBuiltIn && !BUILT_IN.results.has(name);
  return [
    ...fields.filter((field) => !isOwn(field)),
    builtIn("warnings", "warnings", noted.warnings, "list"),
    builtIn("rule", "rule", noted.rule),
    builtIn("ruleSet", "rule set", scope.literal(hash, undefined)),
    ...fields.filter(isOwn),
  ];
}
