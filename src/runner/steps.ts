/** The work for one record, in order: derived facts, the decision, the facts that rest on it, the warnings. */
import { type Fact, type Facts, factsForResult, type Rule, type RuleSet, type Value } from "../ruleset/model";
import { type Candidate, type ChooserFactory, NONE } from "./engine";

/** Belongs to one call, so calls that overlap share nothing that changes. */
export interface Work {
  facts: Facts;
  rule: Rule | undefined;
  warnings: string[];
  /** No rule fitted, or the one that did rejects the record. */
  stopped: boolean;
}

/** Returns a promise only when it has to wait for the engine. */
type Step = (work: Work) => Promise<void> | undefined;

export function runSteps(steps: readonly Step[], work: Work, from = 0): Promise<void> | undefined {
  for (let next = from; next < steps.length && !work.stopped; next++) {
    const waiting = (steps[next] as Step)(work);
    if (waiting) return resume(waiting, steps, work, next + 1);
  }
  return undefined;
}

async function resume(waiting: Promise<void>, steps: readonly Step[], work: Work, from: number): Promise<void> {
  await waiting;
  await runSteps(steps, work, from);
}

/** With `everyFact`, also those that only explanations and guarantees read. */
export function planSteps(ruleSet: RuleSet, chooser: ChooserFactory): Record<"forResult" | "everyFact", Step[]> {
  const { facts, rules, warnings, notice } = ruleSet;

  function asking(candidates: readonly Candidate[], use: (work: Work, chosen: number) => void): Step {
    const choose = chooser(candidates, notice);
    const later = async (work: Work, chosen: Promise<number>): Promise<void> => use(work, await chosen);
    return (work) => {
      const chosen = choose(work.facts);
      return typeof chosen === "number" ? void use(work, chosen) : later(work, chosen);
    };
  }

  function deriving({ slot, formula, cases = [], otherwise }: Fact): Step {
    if (formula) {
      const { compute } = formula;
      return (work) => {
        work.facts[slot] = compute(work.facts);
        return undefined;
      };
    }
    return asking(cases, (work, chosen) => {
      const from = chosen === NONE ? otherwise : cases[chosen]?.use;
      if (from) work.facts[slot] = work.facts[from.slot] as Value;
    });
  }

  const deciding = asking(rules, (work, chosen) => {
    const rule = rules[chosen];
    work.rule = rule;
    work.stopped = !rule || rule.rejects !== undefined;
    if (rule) for (const { target, from } of rule.sets) work.facts[target.slot] = work.facts[from.slot] as Value;
  });
  // Each warning is a question of its own, so that their patterns add up and do not multiply.
  const warning = warnings.map((rule) =>
    asking([rule], (work, chosen) => {
      if (chosen !== NONE) work.warnings.push(rule.json.name);
    }),
  );

  const derived = facts.filter(({ origin }) => origin === "derived").map((fact) => ({ fact, step: deriving(fact) }));
  const plan = (wanted: Set<Fact>): Step[] => {
    const stage = (after: boolean): Step[] =>
      derived.filter(({ fact }) => wanted.has(fact) && fact.afterDecision === after).map(({ step }) => step);
    return [...stage(false), deciding, ...stage(true), ...warning];
  };
  return { forResult: plan(factsForResult(ruleSet)), everyFact: plan(new Set(facts)) };
}
