/** Which facts are worked out for a record, and when. */

import { factsReadBy, withInputs } from "../ruleset/dependencies";
import type { FactDefinition, FactValues, RuleSet } from "../ruleset/model";

export type ComputedFact = FactDefinition & Required<Pick<FactDefinition, "compute">>;

/** Facts to work out, each after those that it rests on. */
export interface FactOrder {
  beforeDecision: ComputedFact[];
  afterDecision: ComputedFact[];
}

export function computeFacts(wanted: readonly ComputedFact[], facts: FactValues): void {
  for (const { slot, compute } of wanted) facts[slot] = compute(facts);
}

/** What must be worked out to know these facts. */
export function orderFactsFor(ruleSet: RuleSet, wanted: Iterable<FactDefinition>): FactOrder {
  const needed = withInputs(wanted);
  const computed = ruleSet.facts.filter((fact): fact is ComputedFact => needed.has(fact) && fact.compute !== undefined);
  return {
    beforeDecision: computed.filter((fact) => !fact.afterDecision),
    afterDecision: computed.filter((fact) => fact.afterDecision),
  };
}

/** `forResult` leaves out the facts that only an event reads. Those are worked out when the event is emitted. */
export function orderFacts(ruleSet: RuleSet): Record<"forResult" | "everyFact", FactOrder> {
  const tested = [...ruleSet.rules, ...ruleSet.warnings].flatMap(({ when }) => factsReadBy(when));
  return {
    forResult: orderFactsFor(ruleSet, [...tested, ...ruleSet.results.map(({ fact }) => fact)]),
    everyFact: orderFactsFor(ruleSet, ruleSet.facts),
  };
}
