/** Where each field of a result gets its value. */

import { isBuiltInOutcome } from "../built-in";
import type { ResultJson } from "../format";
import type { RuleSetDefinition } from "../merge/definition";
import { isBuiltIn, locateEntry } from "../merge/definition";
import type { FactDefinition, ResultField, RuleSet } from "../model";
import type { DeclarationContext } from "./fields";
import { readDeclarations, readFieldChoices } from "./fields";
import type { Scope } from "./scope";
import { checkFits, typeOfField } from "./types";

export interface DeclaredResult extends Omit<ResultField, "fact"> {
  /** `rule`: the deciding event's param of its name. `fact`: the field, parameter or fact of its name. */
  setBy: "rule" | "fact";
}

export function declareResults(context: DeclarationContext): DeclaredResult[] {
  return readDeclarations("results", context).map(([name, json]) => ({
    name,
    label: json.label,
    kind: json.type,
    choices: readFieldChoices(json, context),
    common: json.common ?? !isBuiltIn("results", name),
    least: json.least,
    setBy: whoSets(name, json, context.definition),
  }));
}

function whoSets(name: string, { setBy }: ResultJson, definition: RuleSetDefinition): DeclaredResult["setBy"] {
  // No field may stand in for the decision itself.
  if (isBuiltInOutcome(name) && setBy === "rule") return "rule";
  if (definition.fields.has(name)) return "fact";
  if (setBy) return setBy;
  return definition.parameters.has(name) || definition.facts.has(name) ? "fact" : "rule";
}

function resolveResultFact(result: DeclaredResult, scope: Scope): FactDefinition {
  const { definition, faults } = scope;
  const { name, setBy } = result;
  const at = locateEntry(definition, "results", name);
  const section = (["facts", "parameters", "fields"] as const).find((each) => definition[each].has(name));
  if (setBy === "fact" && !section) {
    faults.addUnknownName("missing-fact", at, `The result field "${name}" has no fact.`, 'Define it under "facts".', {
      kind: "always needed",
      entry: { section: "facts", name },
    });
    return scope.unknown;
  }
  const fact = scope.fact(name, at);
  const factLocation = section && locateEntry(definition, section, name);
  checkFits(typeOfField(result), fact, factLocation ?? at, faults);
  return fact;
}

/** Every key of a result, in order: the built-in ones, then those that the runner adds, then the user's own. */
export function readResults(
  declared: DeclaredResult[],
  { ruleNameFact, warningsFact }: Pick<RuleSet, "ruleNameFact" | "warningsFact">,
  hash: string,
  scope: Scope,
): ResultField[] {
  const fields = declared.map((result): ResultField => ({ ...result, fact: resolveResultFact(result, scope) }));
  const descriptions = new Map([...scope.definition.applyReasons].map(([code, term]) => [code, term.description]));
  const plainText = { kind: "text", choices: undefined, common: false } as const;
  const withDescription = (field: ResultField): ResultField[] => [
    field,
    {
      ...plainText,
      name: "applyReasonDescription",
      label: "Apply Reason's description",
      fact: field.fact,
      descriptions,
    },
  ];
  const inOrder: ResultField[] = [
    ...fields
      .filter(({ name }) => isBuiltIn("results", name))
      .flatMap((field) => (field.name === "applyReason" ? withDescription(field) : [field])),
    { name: "warnings", label: "warnings", kind: "list", choices: undefined, common: true, fact: warningsFact },
    { ...plainText, name: "rule", label: "rule", fact: ruleNameFact },
    { ...plainText, name: "ruleSet", label: "rule set", fact: scope.literal(hash, undefined) },
    ...fields.filter(({ name }) => !isBuiltIn("results", name)),
  ];
  return inOrder.map(withEveryKey);
}

/** These are read for every record, and V8 reads objects fastest when all have the same keys in the same order. */
function withEveryKey({ name, label, kind, choices, common, least, fact, descriptions }: ResultField): ResultField {
  return { name, label, kind, choices, common, least, fact, descriptions };
}
