/** The work for one record, in order: derived facts, the decision, the facts that rest on it, the warnings. */
import { respelt } from "../ruleset/choices";
import {
  type Fact,
  type Facts,
  factNamed,
  factsIn,
  type Rule,
  type RuleSet,
  valueIn,
  withInputs,
} from "../ruleset/model";
import { type Candidate, type ChooserFactory, NONE } from "./engine";
import { type Entry, WHOLE_RECORD } from "./entry";
import type { FieldError } from "./types";

/** What became of one record. It belongs to one call, so calls that overlap share nothing that changes. */
export interface Decision {
  entry: Entry;
  /** None when the record could not be read. */
  facts: Facts | undefined;
  rule: Rule | undefined;
  errors: FieldError[] | undefined;
}

/** Returns a promise only when it has to wait for the engine. */
type Step = (facts: Facts, decision: Decision) => Promise<void> | undefined;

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
    const waiting = (steps[next] as Step)(facts, decision);
    if (waiting) return resume(waiting, plan, decision, steps, next + 1);
  }
  return steps === plan.toDecide && decision.rule ? runSteps(plan, decision, plan.after(decision.rule)) : decision;
}

async function resume(waiting: Promise<void>, ...rest: Parameters<typeof runSteps>): Promise<Decision> {
  await waiting;
  return runSteps(...rest);
}

function put(facts: Facts, target: Fact, from: Fact): void {
  facts[target.slot] = respelt(valueIn(facts, from), target.type.choices);
}

/** With `everyFact`, also those that only explanations and guarantees read. */
export function planSteps(ruleSet: RuleSet, chooser: ChooserFactory): Record<"forResult" | "everyFact", Plan> {
  const { rules, warnings, notice, noted } = ruleSet;

  function asking(candidates: readonly Candidate[], use: (chosen: number, ...work: Parameters<Step>) => void): Step {
    const choose = chooser(candidates, notice);
    const later = async (chosen: Promise<number>, ...work: Parameters<Step>) => use(await chosen, ...work);
    return (facts, decision) => {
      const chosen = choose(facts);
      return typeof chosen === "number" ? void use(chosen, facts, decision) : later(chosen, facts, decision);
    };
  }

  function deriving(fact: Fact): Step {
    const { slot, type, compute, cases = [], otherwise } = fact;
    const { choices } = type;
    if (compute) {
      return (facts) => {
        facts[slot] = choices ? respelt(compute(facts), choices) : compute(facts);
        return undefined;
      };
    }
    return asking(cases, (chosen, facts) => {
      const from = chosen === NONE ? otherwise : cases[chosen]?.use;
      if (from) put(facts, fact, from);
    });
  }

  const applyDate = factNamed(ruleSet, "applyDate");
  const undecided = (message: string): FieldError[] => [{ field: WHOLE_RECORD, message }];
  const deciding = asking(rules, (chosen, _, decision) => {
    decision.rule = rules[chosen];
    if (!decision.rule)
      decision.errors = undecided("No rule fits this record. Run `apply-date check` to find the gap in the rules.");
  });
  const settingOutcome: Step = (facts, decision) => {
    const { json, sets, rejects } = decision.rule as Rule;
    facts[noted.rule.slot] = json.name;
    for (const { target, from } of sets) put(facts, target, from);
    if (rejects) decision.errors = [{ ...rejects }];
    else if (facts[applyDate.slot] === null && json.event.type === "applied") {
      decision.errors = undecided(
        `The rule ${json.name} applies this change, but its Apply Date is blank. Correct the rule.`,
      );
    }
    return undefined;
  };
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
  const stepsFor = (wanted: (fact: Fact) => boolean): Step[] =>
    derived.filter(({ fact }) => wanted(fact)).map(({ step }) => step);

  function plan(always: Set<Fact>): Plan {
    const rest = [settingOutcome, ...stepsFor((fact) => always.has(fact) && fact.afterDecision), ...warning];
    const after = new Map<Rule, Step[]>();
    return {
      toDecide: [...stepsFor((fact) => always.has(fact) && !fact.afterDecision), deciding],
      after(rule) {
        if (!after.has(rule)) {
          const own = withInputs(rule.sets.map(({ from }) => from));
          after.set(rule, [...stepsFor((fact) => own.has(fact) && !always.has(fact)), ...rest]);
        }
        return after.get(rule) as Step[];
      },
    };
  }
  // A date that only one rule gives is worked out only when that rule decides.
  const read = [
    ...[...rules, ...warnings].flatMap(({ when }) => factsIn(when)),
    ...ruleSet.results.map(({ fact }) => fact),
  ];
  return { forResult: plan(withInputs(read)), everyFact: plan(new Set(ruleSet.facts)) };
}
