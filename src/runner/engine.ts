/** The only place where a rule, a warning or a case is picked: json-rules-engine does it, from the JSON as written. */
import { Engine, type TopLevelCondition } from "json-rules-engine";
import type { Notice } from "../calendar/notice";
import { parseConstant } from "../ruleset/constants";
import type { ConditionJson, ParameterValue, RuleJson } from "../ruleset/format";
import { type Condition, type FactValues, factsReadBy, namedConditionsIn, readFact } from "../ruleset/model";
import { OPERATOR_NAMES, type Operand, testOf } from "../ruleset/operators";
import { isObject } from "../support/text";

export const NONE = -1;

/** A rule or a warning, with its JSON; or one case of a derived fact. */
export interface Candidate {
  when: Condition;
  json?: RuleJson;
}

/** For one record: the position of the first candidate that fits, or `NONE`. */
type Chooser = (facts: FactValues) => number | Promise<number>;

/** Candidates come highest priority first. */
export type ChooserFactory = (candidates: readonly Candidate[], notice: Notice) => Chooser;

/** The engine takes no lone test at the top. */
const rooted = (json: ConditionJson) => ("fact" in json ? { all: [json] } : json) as TopLevelCondition;

export function createEngine(candidates: readonly Candidate[], notice: Notice): Engine {
  const engine = new Engine();
  for (const name of OPERATOR_NAMES) {
    // A fact arrives with its type, so that a date or an old spelling that a rule writes out can be read.
    engine.addOperator<Operand, Operand | ParameterValue>(name, (fact, written) => {
      const value = (isObject(written) ? written : parseConstant(written as ParameterValue)) as Operand;
      return testOf(name, fact, value, notice)(fact.constant ?? null, value.constant ?? null);
    });
  }
  for (const [name, { json }] of new Map(candidates.flatMap(({ when }) => namedConditionsIn(when)))) {
    engine.setCondition(name, rooted(json));
  }
  for (const [position, { when, json }] of candidates.entries()) {
    const asCase = { name: `case ${position + 1}`, priority: candidates.length - position, event: { type: "case" } };
    engine.addRule({ ...(json ?? asCase), conditions: rooted(when.json) });
  }
  return engine;
}

/** What the candidates read of one record, as the engine's facts. */
export function engineFacts(candidates: readonly Candidate[], facts: FactValues): Record<string, Operand> {
  const read = new Set(
    candidates.flatMap(({ when }) => factsReadBy(when)).filter(({ origin }) => origin !== "literal"),
  );
  return Object.fromEntries([...read].map((fact) => [fact.name, { type: fact.type, constant: readFact(facts, fact) }]));
}

export const plainChooser: ChooserFactory = (candidates, notice) => async (facts) => {
  // A new Engine each time: one Engine has one status for all its runs, and skips rules when they overlap.
  const engine = createEngine(candidates, notice).on("success", () => void engine.stop());
  const { results, failureResults } = await engine.run(engineFacts(candidates, facts));
  return results.length > 0 ? failureResults.length : NONE;
};
