/** Rules, warnings and guarantees. */

import { quote } from "../../support/text";
import { testsIn } from "../dependencies";
import type { RuleJson } from "../format";
import type { RuleSetDefinition } from "../merge/definition";
import { layerOf, layersOf } from "../merge/definition";
import type { Guarantee, Rule } from "../model";
import { fileAndLine } from "../parse/locations";
import { readCondition } from "./conditions";
import { readEvent, refuseOutcome } from "./events";
import type { Scope } from "./scope";

/** `resultScope` is for the names that mean the outcome. See `buildRuleSet`. */
export function readRules(scope: Scope, resultScope: Scope): Rule[] {
  return inPriorityOrder([...scope.definition.rules.values()], scope).map((json) => {
    const when = readCondition(json.conditions, scope);
    for (const test of testsIn(when)) {
      refuseOutcome(test.left, [test.json, "fact"], scope);
      refuseOutcome(test.right, [test.json, "value"], scope);
    }
    const explainMissWhen = json.explainMissWhen && readCondition(json.explainMissWhen, resultScope);
    const outcome = readEvent(json.event, scope, resultScope);
    return { json, when, ...outcome, explainMissWhen: outcome.rejection ? undefined : explainMissWhen };
  });
}

export function readWarnings(scope: Scope): Rule[] {
  // A release may add a warning at a priority that a stored variant uses. So only those of one layer may not tie.
  // The sort keeps the order of equals, which puts the inherited one first.
  const { definition } = scope;
  const isWrittenIn = (layer: RuleSetDefinition, name: string): boolean =>
    layerOf(definition, { section: "warnings", name }) === layer;
  const warnings = layersOf(definition)
    .flatMap((layer) =>
      inPriorityOrder(
        [...definition.warnings.values()].filter(({ name }) => isWrittenIn(layer, name)),
        scope,
      ),
    )
    .sort(highestFirst);
  return warnings.map((json) => ({ json, when: readCondition(json.conditions, scope), assignments: [] }));
}

export function readGuarantees(scope: Scope): Guarantee[] {
  return [...scope.definition.guarantees.values()].map((json) => ({
    json,
    when: json.when && readCondition(json.when, scope),
    require: readCondition(json.require, scope),
  }));
}

/** Equal priorities are a fault, because the engine would answer in the order in which those rules happen to finish. */
function inPriorityOrder(rules: RuleJson[], { faults }: Scope): RuleJson[] {
  const owners = new Map<number, RuleJson>();
  for (const json of rules) {
    const owner = owners.get(json.priority);
    if (owner && Number.isInteger(json.priority)) {
      const message = `Priority ${json.priority} also belongs to ${quote(owner.name)} at ${fileAndLine([owner, "priority"])}.`;
      faults.add("duplicate-priority", [json, "priority"], message, "Give the one that should win a higher number.");
    }
    owners.set(json.priority, owner ?? json);
  }
  return rules.toSorted(highestFirst);
}

// A priority that is no number is already a fault.
const rank = ({ priority }: RuleJson): number => (typeof priority === "number" ? priority : 0);
const highestFirst = (a: RuleJson, b: RuleJson): number => rank(b) - rank(a);
