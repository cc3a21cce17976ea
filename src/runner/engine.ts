/** The only place where a rule, a warning or a case is picked: json-rules-engine does it. */
import { Engine, type RuleProperties, type TopLevelCondition } from "json-rules-engine";
import type { Notice } from "../calendar/notice";
import { type Condition, type Fact, type Facts, factsIn, type Rule, type Value } from "../ruleset/model";
import { OPERATORS } from "../ruleset/operators";

export const NONE = -1;

/** For one record: the position of the first candidate that fits, or `NONE`. */
type Chooser = (facts: Facts) => number | Promise<number>;

/** A rule or a warning, with its JSON; or one case of a derived fact. */
export type Candidate = Pick<Rule, "when"> & Partial<Pick<Rule, "json">>;

/** Candidates come highest priority first. */
export type ChooserFactory = (candidates: readonly Candidate[], notice: Notice) => Chooser;

function inEngineForm(condition: Condition): object {
  if (condition.form === "leaf") {
    const { left, operator, right } = condition;
    return { fact: left.name, operator, value: right.origin === "literal" ? right.constant : { fact: right.name } };
  }
  const parts = condition.parts.map(inEngineForm);
  if (condition.form === "all" || condition.form === "any") return { [condition.form]: parts };
  return condition.form === "not" ? { not: parts[0] } : (parts[0] ?? {});
}

export function engineRules(candidates: readonly Candidate[]): RuleProperties[] {
  return candidates.map(({ when, json }, position) => {
    const written = inEngineForm(when);
    const asCase = { name: `case ${position + 1}`, priority: candidates.length - position, event: { type: "case" } };
    const { name, priority, event } = json ?? asCase;
    return {
      name,
      priority,
      event,
      conditions: ("fact" in written ? { all: [written] } : written) as TopLevelCondition,
    };
  });
}

/** An Engine with our operators, which stops at the first rule that fits. */
export function createEngine(rules: RuleProperties[], notice: Notice): Engine {
  const engine = new Engine(rules);
  for (const [name, { test }] of OPERATORS) engine.addOperator(name, test(notice));
  return engine.on("success", () => void engine.stop());
}

export function factsByName(read: Iterable<Fact>, facts: Facts): Record<string, Value | undefined> {
  return Object.fromEntries([...read].map(({ name, slot }) => [name, facts[slot]]));
}

export const plainChooser: ChooserFactory = (candidates, notice) => {
  const rules = engineRules(candidates);
  const read = new Set(candidates.flatMap(({ when }) => factsIn(when)).filter((fact) => fact.origin !== "literal"));
  return async (facts) => {
    // A new Engine each time: one Engine has one status for all its runs, and skips rules when they overlap.
    const { results } = await createEngine(rules, notice).run(factsByName(read, facts));
    return rules.findIndex(({ name }) => name === results[0]?.name);
  };
};
