/** The only place where a rule, a warning or a case is picked: json-rules-engine does it. */
import { Engine, type RuleProperties, type TopLevelCondition } from "json-rules-engine";
import type { Notice } from "../calendar/notice";
import { type Condition, type Fact, type Facts, factsIn, type Value } from "../ruleset/model";
import { OPERATORS } from "../ruleset/operators";

export const NONE = -1;

/** For one record: the position of the first candidate that fits, or `NONE`. */
export type Chooser = (facts: Facts) => number | Promise<number>;

/** Candidates come highest priority first. */
export type ChooserFactory = (candidates: readonly Condition[], notice: Notice) => Chooser;

function inEngineForm(condition: Condition): object {
  if (condition.form === "leaf") {
    const { left, operator, right } = condition;
    return { fact: left.name, operator, value: right.origin === "literal" ? right.constant : { fact: right.name } };
  }
  const parts = condition.parts.map(inEngineForm);
  if (condition.form === "all" || condition.form === "any") return { [condition.form]: parts };
  return condition.form === "not" ? { not: parts[0] } : (parts[0] ?? {});
}

export function engineRules(candidates: readonly Condition[]): RuleProperties[] {
  return candidates.map((condition, position) => {
    const written = inEngineForm(condition);
    return {
      priority: candidates.length - position,
      conditions: ("fact" in written ? { all: [written] } : written) as TopLevelCondition,
      event: { type: "fits", params: { position } },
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
  const read = new Set(candidates.flatMap(factsIn).filter((fact) => fact.origin !== "literal"));
  return async (facts) => {
    // A new Engine each time: one Engine has one status for all its runs, and skips rules when they overlap.
    const { events } = await createEngine(rules, notice).run(factsByName(read, facts));
    return events[0]?.params?.position ?? NONE;
  };
};
