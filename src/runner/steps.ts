/** The work for one record, in order: derived facts, the decision, the facts that rest on it, the warnings. */
import { respelt } from "../ruleset/choices";
import { type Fact, type Facts, factNamed, factsForResult, type Rule, type RuleSet, valueIn } from "../ruleset/model";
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

export function runSteps(steps: readonly Step[], decision: Decision, from = 0): Decision | Promise<Decision> {
  const { facts } = decision;
  for (let next = from; facts && next < steps.length && !decision.errors; next++) {
    const waiting = (steps[next] as Step)(facts, decision);
    if (waiting) return resume(waiting, steps, decision, next + 1);
  }
  return decision;
}

async function resume(waiting: Promise<void>, steps: readonly Step[], decision: Decision, from: number) {
  await waiting;
  return runSteps(steps, decision, from);
}

function put(facts: Facts, target: Fact, from: Fact): void {
  facts[target.slot] = respelt(valueIn(facts, from), target.type.choices);
}

/** With `everyFact`, also those that only explanations and guarantees read. */
export function planSteps(ruleSet: RuleSet, chooser: ChooserFactory): Record<"forResult" | "everyFact", Step[]> {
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
    if (compute) {
      return (facts) => {
        facts[slot] = respelt(compute(facts), type.choices);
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
  const deciding = asking(rules, (chosen, facts, decision) => {
    const rule = rules[chosen];
    decision.rule = rule;
    if (!rule) {
      decision.errors = undecided("No rule fits this record. Run `apply-date check` to find the gap in the rules.");
      return;
    }
    const { name, event } = rule.json;
    facts[noted.rule.slot] = name;
    for (const { target, from } of rule.sets) put(facts, target, from);
    if (rule.rejects) decision.errors = [{ ...rule.rejects }];
    else if (event.type === "applied" && facts[applyDate.slot] === null) {
      decision.errors = undecided(
        `The rule ${name} applies this change, but its Apply Date is blank. Correct the rule.`,
      );
    }
  });
  const warning = warnings.map((rule) =>
    asking([rule], (chosen, facts) => {
      const { slot } = noted.warnings;
      if (chosen !== NONE) facts[slot] = [...((facts[slot] as string[] | null) ?? []), rule.json.name];
    }),
  );

  const derived = ruleSet.facts
    .filter((fact) => fact.compute ?? fact.cases)
    .map((fact) => ({ fact, step: deriving(fact) }));
  const plan = (wanted: Set<Fact>): Step[] => {
    const stage = (after: boolean): Step[] =>
      derived.filter(({ fact }) => wanted.has(fact) && fact.afterDecision === after).map(({ step }) => step);
    return [...stage(false), deciding, ...stage(true), ...warning];
  };
  return { forResult: plan(factsForResult(ruleSet)), everyFact: plan(new Set(ruleSet.facts)) };
}
