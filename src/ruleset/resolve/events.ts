/** A rule's event: which results it sets, and to what. */

import { nearest, suggestion } from "../../support/nearest";
import { asText, isObject, quote } from "../../support/text";
import { BUILT_IN, isBuiltInOutcome } from "../built-in";
import type { EventJson } from "../format";
import { isBuiltIn } from "../merge/definition";
import type { FactDefinition, Outcome } from "../model";
import type { JsonLocation } from "../parse/locations";
import { isOperand } from "./conditions";
import type { Scope } from "./scope";
import { checkFits } from "./types";

/** `scope` resolves the params' values, and `resultScope` their names. `resolveRuleSet` in load.ts says why there are two. */
export function readEvent(event: EventJson, scope: Scope, resultScope: Scope): Outcome {
  if (!isObject(event)) return { assignments: [] };
  if (event.type === "rejected") return { assignments: [], rejection: readRejection(event, scope) };

  const params = isObject(event.params) ? event.params : {};
  if (event.type === "applied" && !scope.faults.invalid.has(event) && !isOperand(params.applyDate, scope)) {
    const fix = 'Add "applyDate": {"fact": ...} to its params.';
    scope.faults.add("missing-key", [event, "params"], "An applied change needs an Apply Date.", fix);
  }
  const status = { target: resultScope.fact("status"), source: scope.operand(asText(event.type), [event, "type"]) };
  const assignments = [status];
  for (const [name, value] of Object.entries(params)) {
    if (!checkParamName(event, params, name, scope) || !isOperand(value, scope)) continue;
    const at: JsonLocation = [params, name];
    const target = resultScope.fact(name);
    const source = scope.operand(value, at);
    refuseOutcome(source, at, scope);
    if (typeof value === "number") checkCount(name, value, at, scope);
    // A fact that has the result's name wins over the param. `check` warns of that.
    if (target.origin !== "outcome") continue;
    checkFits(target.type, source, at, scope.faults);
    assignments.push({ target, source });
  }
  return { assignments };
}

/** Whether the param is a result that an event can set. */
function checkParamName(event: EventJson, params: object, name: string, { definition, faults }: Scope): boolean {
  if (name === "field" || name === "message") {
    const message = `"${name}" goes only with the type "rejected".`;
    if (!faults.invalid.has(event)) faults.add("unknown-key", [params, name], message, "Remove it.");
    return false;
  }
  const settable = [...definition.results.keys()].filter(
    (result) => result !== "status" && (!isBuiltIn("results", result) || isBuiltInOutcome(result)),
  );
  if (settable.includes(name)) return true;
  const fix = nearest(name, settable) ? suggestion(name, settable) : 'Declare it under "results", or remove it.';
  faults.addUnknownName("unknown-key", [params, name, "key"], `${quote(name)} is no result that a rule can set.`, fix);
  return false;
}

function checkCount(name: string, value: number, at: JsonLocation, { definition, faults }: Scope): void {
  const { type, least } = { ...BUILT_IN.results.get(name), ...definition.results.get(name) };
  if (type !== "count" || (Number.isInteger(value) && (least === undefined || value >= least))) return;
  const fix = least === undefined ? "Write a whole number." : `Write a whole number from ${least}.`;
  faults.add("bad-value", at, `"${name}" cannot be ${value}.`, fix);
}

export function refuseOutcome(fact: FactDefinition, at: JsonLocation, { faults }: Scope): void {
  if (!fact.afterDecision) return;
  const message = `${quote(fact.name)} is known only after a rule has decided, so no rule can use it.`;
  faults.add("outcome-in-rule", at, message, "Use the record's fields, or facts worked out from them.");
}

function readRejection(event: EventJson, { definition, faults }: Scope): Outcome["rejection"] {
  if (faults.invalid.has(event)) return undefined;
  const { field, message, ...others } = event.params ?? {};
  if (typeof field !== "string" || typeof message !== "string" || Object.keys(others).length > 0) {
    const fix = 'Write "params": {"field": ..., "message": ...}.';
    faults.add("missing-key", [event, "params"], "A rejection takes a field and a message, and nothing else.", fix);
  } else if (!definition.fields.has(field)) {
    const fix = suggestion(field, definition.fields.keys(), 'Declare it under "fields".');
    faults.add("unknown-fact", [event.params ?? event, "field"], `A record has no field ${quote(field)}.`, fix);
  }
  return { field: String(field), message: String(message) };
}
