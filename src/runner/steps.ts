/** The work for one record, in order: derived facts, the decision, the facts that rest on it, the warnings. */
import { canonical } from "../ruleset/choices";
import {
  type FactDefinition,
  type FactValues,
  factNamed,
  factsReadBy,
  type Rule,
  type RuleSet,
  readFact,
  withInputs,
} from "../ruleset/model";
import { type Candidate, type ChooserFactory, NONE } from "./engine";
import { type InputRecord, WHOLE_RECORD } from "./record";
import type { FieldError } from "./types";

/** What became of one record. It belongs to one call, so calls that overlap share nothing that changes. */
export interface Decision {
  record: InputRecord;
  /** None when the record could not be read. */
  facts: FactValues | undefined;
  rule: Rule | undefined;
  errors: FieldError[] | undefined;
}

type Use = (chosen: number, facts: FactValues, decision: Decision) => void;

/** A fact to compute, or a choice and what to do with it. Data, not closures: a call saved here is saved 30 times a record. */
interface Step {
  fact: FactDefinition | undefined;
  choose: ReturnType<ChooserFactory> | undefined;
  use: Use | undefined;
}

interface Plan {
  toDecide: readonly Step[];
  after(rule: Rule): readonly Step[];
}

export function runSteps(
  plan: Plan,
  decision: Decision,
  steps = plan.toDecide,
  from = 0,
): Decision | Promise<Decision> {
  const { facts } = decision;
  for (let next = from; facts && next < steps.length && !decision.errors; next++) {
    const { fact, choose, use } = steps[next] as Step;
    if (fact?.compute) {
      const { choices } = fact.type;
      facts[fact.slot] = choices ? canonical(fact.compute(facts), choices) : fact.compute(facts);
      continue;
    }
    const chosen = choose ? choose(facts) : NONE;
    if (typeof chosen !== "number") return resume(chosen, plan, decision, steps, next);
    use?.(chosen, facts, decision);
  }
  return steps === plan.toDecide && decision.rule ? runSteps(plan, decision, plan.after(decision.rule)) : decision;
}

/** Only a choice that has to wait for the engine makes a promise. */
async function resume(
  chosen: Promise<number>,
  plan: Plan,
  decision: Decision,
  steps: readonly Step[],
  at: number,
): Promise<Decision> {
  steps[at]?.use?.(await chosen, decision.facts as FactValues, decision);
  return runSteps(plan, decision, steps, at + 1);
}

/** Gives a fact the value of another, in its own spelling. A constant is respelt once. */
function setter({ slot, type: { choices } }: FactDefinition, from: FactDefinition): (facts: FactValues) => void {
  const constant = from.constant === undefined ? undefined : canonical(from.constant, choices);
  return (facts) => {
    facts[slot] = constant === undefined ? canonical(readFact(facts, from), choices) : constant;
  };
}

/** With `everyFact`, also those that only explanations and guarantees read. */
export function planSteps(ruleSet: RuleSet, chooser: ChooserFactory): Record<"forResult" | "everyFact", Plan> {
  const { rules, warnings, notice, noted } = ruleSet;

  const asking = (candidates: readonly Candidate[] | undefined, use: Use): Step => ({
    fact: undefined,
    choose: candidates && chooser(candidates, notice),
    use,
  });

  function deriving(fact: FactDefinition): Step {
    const { compute, cases = [], otherwise } = fact;
    if (compute) return { fact, choose: undefined, use: undefined };
    const setters = cases.map(({ use }) => setter(fact, use));
    const fallback = otherwise && setter(fact, otherwise);
    return asking(cases, (chosen, facts) => (chosen === NONE ? fallback : setters[chosen])?.(facts));
  }

  const applyDate = factNamed(ruleSet, "applyDate");
  const undecided = (message: string): FieldError[] => [{ field: WHOLE_RECORD, message }];
  const deciding = asking(rules, (chosen, _, decision) => {
    decision.rule = rules[chosen];
    if (!decision.rule)
      decision.errors = undecided("No rule fits this record. Run `apply-date check` to find the gap in the rules.");
  });
  function settingOutcome({ json, assignments, rejection }: Rule): Step {
    const setters = assignments.map(({ target, source }) => setter(target, source));
    return asking(undefined, (_, facts, decision) => {
      facts[noted.rule.slot] = json.name;
      for (const set of setters) set(facts);
      if (rejection) decision.errors = [{ ...rejection }];
      else if (facts[applyDate.slot] === null && json.event.type === "applied") {
        decision.errors = undecided(
          `The rule ${json.name} applies this change, but its Apply Date is blank. Correct the rule.`,
        );
      }
    });
  }
  const warning = warnings.map((rule) =>
    asking([rule], (chosen, facts) => {
      const { slot } = noted.warnings;
      if (chosen === NONE) return;
      if (facts[slot] === null) facts[slot] = [rule.json.name];
      else (facts[slot] as string[]).push(rule.json.name);
    }),
  );

  const derived = ruleSet.facts
    .filter((fact) => fact.compute ?? fact.cases)
    .map((fact) => ({ fact, step: deriving(fact) }));
  const stepsFor = (wanted: (fact: FactDefinition) => boolean): Step[] =>
    derived.filter(({ fact }) => wanted(fact)).map(({ step }) => step);

  function plan(always: Set<FactDefinition>): Plan {
    const rest = [...stepsFor((fact) => always.has(fact) && fact.afterDecision), ...warning];
    const after = new Map<Rule, Step[]>();
    return {
      toDecide: [...stepsFor((fact) => always.has(fact) && !fact.afterDecision), deciding],
      after(rule) {
        const known = after.get(rule);
        if (known) return known;
        const own = withInputs(rule.assignments.map(({ source }) => source));
        const steps = [...stepsFor((fact) => own.has(fact) && !always.has(fact)), settingOutcome(rule), ...rest];
        after.set(rule, steps);
        return steps;
      },
    };
  }
  // A date that only one rule gives is worked out only when that rule decides.
  const read = [
    ...[...rules, ...warnings].flatMap(({ when }) => factsReadBy(when)),
    ...ruleSet.results.map(({ fact }) => fact),
  ];
  return { forResult: plan(withInputs(read)), everyFact: plan(new Set(ruleSet.facts)) };
}
