/** Rules and warnings. */

import { quote } from "../../support/text";
import { testsIn } from "../dependencies";
import type { RuleJson } from "../format";
import { highestFirst, warningsByLayer, warningsInOrder } from "../merge/definition";
import type { Rule } from "../model";
import { fileAndLine } from "../parse/locations";
import { readCondition } from "./conditions";
import { readEvent, refuseOutcome } from "./events";
import type { Scope } from "./scope";

const RESERVED_PREFIX = "shipped-";

/** `resultScope` is for the names that mean the outcome. `resolveRuleSet` in load.ts says why there are two scopes. */
export function readRules(scope: Scope, resultScope: Scope): Rule[] {
  // A release may add a rule at a priority that a stored variant uses. Such a rule's name has the prefix, and it comes second.
  const all = [...scope.definition.rules.values()];
  const addedByRelease = all.filter(({ name }) => name.startsWith(RESERVED_PREFIX));
  const others = all.filter(({ name }) => !name.startsWith(RESERVED_PREFIX));
  refuseTies(others, scope);
  refuseTies(addedByRelease, scope);
  return [...others, ...addedByRelease].sort(highestFirst).map((json) => {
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
  const { definition } = scope;
  // A release may add a warning at a priority that a stored variant uses. So only those of one layer may not tie.
  // A frozen file may have been made from several layers.
  for (const [layer, warnings] of warningsByLayer(definition)) if (!layer.isFrozen) refuseTies(warnings, scope);
  return warningsInOrder(definition).map((json) => ({
    json,
    when: readCondition(json.conditions, scope),
    assignments: [],
  }));
}

/** Equal priorities are a fault, because the engine would answer in the order in which those rules happen to finish. */
function refuseTies(rules: RuleJson[], { faults }: Scope): void {
  const owners = new Map<number, RuleJson>();
  for (const json of rules) {
    const owner = owners.get(json.priority);
    if (owner && Number.isInteger(json.priority)) {
      const message = `Priority ${json.priority} also belongs to ${quote(owner.name)} at ${fileAndLine([owner, "priority"])}.`;
      faults.add("duplicate-priority", [json, "priority"], message, "Give the one that should win a higher number.", {
        kind: "same priority",
        priority: json.priority,
        owner: owner.name,
      });
    }
    owners.set(json.priority, owner ?? json);
  }
}
