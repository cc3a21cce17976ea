/** Takes a record's outcome from the event that the engine emitted. */

import { canonical } from "../ruleset/choices";
import type { FactValues, RuleSet } from "../ruleset/model";
import { factNamed, readFact } from "../ruleset/model";
import { memoByObject } from "../support/memoize";
import type { RuleEvent } from "./engine";
import type { FactOrder } from "./facts";
import { computeFacts, orderFactsFor } from "./facts";
import { WHOLE_RECORD } from "./record";
import type { FieldError } from "./types";

/** Sets the outcome's facts. Gives an error if the event rejects the record, or applies it with no date. */
type EventApplier = (event: RuleEvent, facts: FactValues) => FieldError | undefined;

/** `alreadyComputed` are the facts that every record has before the engine is asked. */
export function createEventApplier(ruleSet: RuleSet, alreadyComputed: FactOrder): EventApplier {
  const applyDate = factNamed(ruleSet, "applyDate");

  // The rule's own `assignments` would serve, but then what the engine emits would be ignored, and a wrong event unseen.
  // So the names in the event itself are looked up. The cache gives one event object for many records, so that is done once.
  const resolve = memoByObject((event: RuleEvent) => {
    const { assignments, rejection } = ruleSet.resolveEvent(event);
    const sources = assignments.map(({ source }) => source);
    const { beforeDecision } = orderFactsFor(ruleSet, sources);
    const toCompute = beforeDecision.filter((fact) => !alreadyComputed.beforeDecision.includes(fact));
    return { assignments, rejection, toCompute };
  });

  return (event, facts) => {
    const { assignments, rejection, toCompute } = resolve(event);
    const ruleName = event.rule.json.name;
    facts[ruleSet.ruleNameFact.slot] = ruleName;
    if (rejection) return { ...rejection };

    computeFacts(toCompute, facts);
    for (const { target, source } of assignments) {
      facts[target.slot] = canonical(readFact(facts, source), target.type.choices);
    }
    if (event.type === "applied" && readFact(facts, applyDate) === null) {
      const message = `The rule ${ruleName} applies this change, but its Apply Date is blank. Correct the rule.`;
      return { field: WHOLE_RECORD, message };
    }
    return undefined;
  };
}
