/** json-rules-engine: it is given the rules and our operators, tries the rules by priority, and emits their events. */

import { Engine, type TopLevelCondition } from "json-rules-engine";
import type { Notice } from "../calendar/notice";
import { parseConstant } from "../ruleset/constants";
import { namedConditionsIn, testsIn } from "../ruleset/dependencies";
import { noticeOfTest } from "../ruleset/evaluate";
import type { ConditionJson, EventJson, LiteralJson, OperatorName } from "../ruleset/format";
import type { FactValues, Rule, Value, ValueType } from "../ruleset/model";
import { readFact } from "../ruleset/model";
import { DATE_OPERATORS } from "../ruleset/operators/dates";
import { GENERAL_OPERATORS } from "../ruleset/operators/general";
import type { Operator } from "../ruleset/operators/operator";
import { createCompare } from "../ruleset/operators/operator";
import { assertDefined } from "../support/assert";

/** Rules for the engine to try on a record. The cache keeps its entries for each such object, so make one and reuse it. */
export interface EngineQuery {
  /** Highest priority first. */
  rules: readonly Rule[];
  /** True for the decision, where the first rule that fits wins. False for warnings, where each one counts. */
  stopAtFirstEvent: boolean;
}

/** An event as the engine emitted it, with the rule that it came from. */
export interface RuleEvent extends EventJson {
  rule: Rule;
}

/** Gives the events for one record, highest priority first. This is `runEngine`, with or without a cache before it. */
export type AskEngine = (query: EngineQuery, facts: FactValues) => readonly RuleEvent[] | Promise<readonly RuleEvent[]>;

export async function runEngine(query: EngineQuery, facts: FactValues): Promise<RuleEvent[]> {
  // Each run gets a new Engine. An Engine has one status for all its runs, and skips rules when two of them overlap.
  const engine = createEngine(query.rules);
  const events: RuleEvent[] = [];
  engine.on("success", (event, _almanac, { name }) => {
    events.push({ ...event, rule: assertDefined(query.rules.find(({ json }) => json.name === name)) });
    if (query.stopAtFirstEvent) engine.stop();
  });
  await engine.run(toEngineFacts(query.rules, facts));
  return events;
}

export function createEngine(rules: readonly Rule[]): Engine {
  const engine = new Engine();
  const operators: Record<OperatorName, Operator> = { ...GENERAL_OPERATORS, ...DATE_OPERATORS };
  for (const [name, operator] of Object.entries(operators)) {
    engine.addOperator<EngineFact, EngineFact | LiteralJson>(name, (left, value) => {
      const right = readTestValue(value);
      return createCompare(operator, left.type, right.type)(left.value, right.value, left.notice);
    });
  }
  for (const [name, condition] of new Map(rules.flatMap(({ when }) => namedConditionsIn(when)))) {
    engine.setCondition(name, asTopLevel(condition.json));
  }
  for (const [index, { json }] of rules.entries()) {
    // The engine reads a priority with parseInt, to which 1e21 is 1. So it gets each rule's rank, which keeps the order.
    engine.addRule({ ...json, priority: rules.length - index, conditions: asTopLevel(json.conditions) });
  }
  return engine;
}

/** An operator needs more than a value: the type, for a text's other spellings, and the record's notice terms. */
interface EngineFact {
  type: ValueType;
  value: Value;
  notice: Notice;
}

/** The facts that these rules test, by name. */
export function toEngineFacts(rules: readonly Rule[], facts: FactValues): Record<string, EngineFact> {
  const tests = rules.flatMap(({ when }) => testsIn(when));
  const testOfNotice = tests.find((test) => test.notice);
  const notice = (testOfNotice && noticeOfTest(testOfNotice, facts)) as Notice;
  const named = tests.flatMap(({ left, right }) => [left, right]).filter(({ origin }) => origin !== "literal");
  return Object.fromEntries(
    named.map((fact) => [fact.name, { type: fact.type, value: readFact(facts, fact), notice }]),
  );
}

/** The engine has already looked up a test's `{ "fact": name }`. Any other value arrives as the rule wrote it. */
function readTestValue(value: EngineFact | LiteralJson): Omit<EngineFact, "notice"> {
  if (typeof value === "object" && !Array.isArray(value)) return value;
  const { type, constant } = parseConstant(value);
  return { type, value: constant };
}

/** The engine takes no lone test at the top of a condition, so one is wrapped in `all`. */
function asTopLevel(json: ConditionJson): TopLevelCondition {
  return ("fact" in json ? { all: [json] } : json) as TopLevelCondition;
}
