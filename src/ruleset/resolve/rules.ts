import { nearest, suggestion } from "../../support/nearest";
import { asText, isObject, quote } from "../../support/text";
import { BUILT_IN } from "../built-in";
import type { RuleJson } from "../format";
import { type FactDefinition, type Guarantee, type Rule, testsIn } from "../model";
import { fileAndLine, type JsonLocation } from "../parse/locations";
import { isOperand, readCondition } from "./conditions";
import type { Scope } from "./scope";
import { checkFits } from "./types";

type Event = RuleJson["event"];

export function readRules(scope: Scope): Rule[] {
  return inPriorityOrder(scope.definition.rules, scope).map((json) => {
    const when = readCondition(json.conditions, scope);
    for (const { left, right, json: leaf } of testsIn(when)) {
      refuseOutcome(left, [leaf, "fact"], scope);
      refuseOutcome(right, [leaf, "value"], scope);
    }
    const explainMissWhen = json.explainMissWhen && readCondition(json.explainMissWhen, scope);
    const { event } = json;
    if (!isObject(event)) return { json, when, assignments: [] };
    if (event.type === "rejected") return { json, when, assignments: [], rejection: readRejection(event, scope) };
    return { json, when, assignments: readOutcome(event, scope), explainMissWhen };
  });
}

export function readWarnings(scope: Scope): Rule[] {
  const warnings = inPriorityOrder(scope.definition.warnings, scope);
  return warnings.map((json) => ({ json, when: readCondition(json.conditions, scope), assignments: [] }));
}

export function readGuarantees(scope: Scope): Guarantee[] {
  return [...scope.definition.guarantees.values()].map((json) => ({
    json,
    when: json.when && readCondition(json.when, scope),
    require: readCondition(json.require, scope),
  }));
}

/** At equal priority the engine answers in the order in which rules happen to finish. */
function inPriorityOrder(rules: Map<string, RuleJson>, { faults }: Scope): RuleJson[] {
  const owners = new Map<number, RuleJson>();
  for (const json of rules.values()) {
    const owner = owners.get(json.priority);
    if (owner && Number.isInteger(json.priority)) {
      const message = `Priority ${json.priority} also belongs to ${quote(owner.name)} at ${fileAndLine([owner, "priority"])}.`;
      faults.add("duplicate-priority", [json, "priority"], message, "Give the one that should win a higher number.");
    }
    owners.set(json.priority, owner ?? json);
  }
  const rank = ({ priority }: RuleJson): number => (typeof priority === "number" ? priority : 0);
  return [...rules.values()].sort((a, b) => rank(b) - rank(a));
}

function refuseOutcome(fact: FactDefinition, at: JsonLocation, { faults }: Scope): void {
  if (!fact.afterDecision) return;
  const message = `${quote(fact.name)} is known only after a rule has decided, so no rule can use it.`;
  faults.add("outcome-in-rule", at, message, "Use the record's fields, or facts worked out from them.");
}

function readOutcome(event: Event, scope: Scope): Rule["assignments"] {
  const { faults } = scope;
  const { results } = scope.definition;
  const settable = [...results.keys()].filter(
    (name) => name !== "status" && (!BUILT_IN.results.has(name) || BUILT_IN.results.get(name)?.setBy === "rule"),
  );
  const params = isObject(event.params) ? event.params : {};
  const wellFormed = !faults.invalid.has(event);
  if (wellFormed && event.type === "applied" && !isOperand(params.applyDate, scope)) {
    const fix = 'Add "applyDate": {"fact": ...} to its params.';
    faults.add("missing-key", [event, "params"], "An applied change needs an Apply Date.", fix);
  }
  const assignments = [{ target: scope.fact("status"), source: scope.operand(asText(event.type), [event, "type"]) }];
  for (const [name, value] of Object.entries(params)) {
    const at: JsonLocation = [params, name];
    if (name === "field" || name === "message") {
      if (wellFormed) faults.add("unknown-key", at, `"${name}" goes only with the type "rejected".`, "Remove it.");
    } else if (!settable.includes(name)) {
      const fix = nearest(name, settable) ? suggestion(name, settable) : 'Declare it under "results", or remove it.';
      faults.addUnknownName(
        "unknown-key",
        [params, name, "key"],
        `${quote(name)} is no result that a rule can set.`,
        fix,
      );
    } else if (isOperand(value, scope)) {
      const [target, from] = [scope.fact(name), scope.operand(value, at)];
      refuseOutcome(from, at, scope);
      const { type, least = 0 } = { ...BUILT_IN.results.get(name), ...results.get(name) };
      if (typeof value === "number" && type === "count" && !(Number.isInteger(value) && value >= least)) {
        faults.add("bad-value", at, `"${name}" cannot be ${value}.`, `Write a whole number from ${least}.`);
      }
      // A fact of the same name wins, and `check` says so.
      if (target.origin !== "outcome") continue;
      checkFits(target.type, from, at, faults);
      assignments.push({ target, source: from });
    }
  }
  return assignments;
}

function readRejection(event: Event, { definition, faults }: Scope): Rule["rejection"] {
  if (faults.invalid.has(event)) return undefined;
  const { field, message, ...others } = event.params ?? {};
  const fields = [...definition.fields.keys()];
  if (typeof field !== "string" || typeof message !== "string" || Object.keys(others).length > 0) {
    const fix = 'Write "params": {"field": ..., "message": ...}.';
    faults.add("missing-key", [event, "params"], "A rejection takes a field and a message, and nothing else.", fix);
  } else if (!fields.includes(field)) {
    const at: JsonLocation = [event.params ?? event, "field"];
    const fix = suggestion(field, fields, 'Declare it under "fields".');
    faults.add("unknown-fact", at, `A record has no field ${quote(field)}.`, fix);
  }
  return { field: String(field), message: String(message) };
}
