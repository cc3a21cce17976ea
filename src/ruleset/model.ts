/** A rule set once it is checked: every name resolved, every fact typed. */
import type { Day } from "../calendar/days";
import type { Notice } from "../calendar/notice";
import { RESULT_FACTS } from "./fields";
import type { ConditionJson, FunctionArguments, GuaranteeJson, RuleJson } from "./format";
import type { Definition } from "./merge/definition";

/** A date is a `Day`, money is dollars rounded to the cent, and blank is null. */
export type Value = string | number | boolean | null | readonly (string | number)[];

/** One record's values, each at its fact's slot. */
export type Facts = Value[];

/** The values that a text can take, and the other spellings of each. */
export interface Choices {
  what: string;
  codes: readonly string[];
  bySpelling: ReadonlyMap<string, string>;
}

export interface Type {
  /** `unknown` follows a fault, and fits anything so that one slip gives one message. */
  kind: "date" | "money" | "number" | "boolean" | "text" | "list" | "cutoffs" | "unknown";
  choices?: Choices;
  /** A date that stands for its whole month. */
  month?: boolean;
}

export interface Fact {
  name: string;
  label: string;
  type: Type;
  slot: number;
  origin: "record" | "outcome" | "parameter" | "literal" | "derived";
  /** The value of a parameter or a literal. */
  constant?: Value;
  /** Whether it rests on the outcome, and so is known only once a rule has decided. */
  afterDecision: boolean;
  inputs: readonly Fact[];
  formula?: Formula;
  cases?: readonly { when: Condition; use: Fact }[];
  otherwise?: Fact;
  explain?: boolean;
}

export interface Formula {
  function: keyof FunctionArguments;
  compute(facts: Facts): Value;
}

export type Test = (left: Value, right: Value) => boolean;

export interface Leaf {
  form: "leaf";
  json: ConditionJson;
  left: Fact;
  operator: string;
  test: Test;
  right: Fact;
  size: number;
}

export interface Group {
  form: "all" | "any" | "not" | "condition";
  json: ConditionJson;
  parts: readonly Condition[];
  /** How many conditions it holds once the named ones are written out. */
  size: number;
}

export type Condition = Leaf | Group;

export interface Rule {
  json: RuleJson;
  when: Condition;
  /** The event's type and params, as the outcome facts that they set. */
  sets: readonly { target: Fact; from: Fact }[];
  rejects?: { field: string; message: string };
  explainMissWhen?: Condition;
}

export interface Guarantee {
  json: GuaranteeJson;
  when?: Condition;
  require: Condition;
}

export interface TableRow {
  from: Day;
  through: Day;
  amounts: readonly number[];
  eachAdditional?: number;
}

export type Vocabulary = Record<
  "program" | "changeReason" | "applyReason" | "periodType" | "status" | "anticipatedIncome",
  Choices
>;

export interface RuleSet {
  definition: Definition;
  hash: string;
  vocabulary: Vocabulary;
  notice: Notice;
  sweepPrograms: readonly string[];
  tables: ReadonlyMap<string, readonly TableRow[]>;
  /** By slot. A fact comes after all that it rests on. */
  facts: readonly Fact[];
  /** Highest priority first. */
  rules: readonly Rule[];
  warnings: readonly Rule[];
  guarantees: readonly Guarantee[];
}

export function leavesOf(condition: Condition): Leaf[] {
  return condition.form === "leaf" ? [condition] : condition.parts.flatMap(leavesOf);
}

export function factsIn(condition: Condition): Fact[] {
  return leavesOf(condition).flatMap((leaf) => [leaf.left, leaf.right]);
}

/** The given facts and all that they rest on. */
export function withInputs(facts: Iterable<Fact>): Set<Fact> {
  const all = new Set(facts);
  for (const fact of all) for (const input of fact.inputs) all.add(input);
  return all;
}

export function factNamed(ruleSet: Pick<RuleSet, "facts">, name: string): Fact | undefined {
  return ruleSet.facts.find((fact) => fact.name === name);
}

export function resultFacts({ facts }: RuleSet): Fact[] {
  return facts.filter((fact) => RESULT_FACTS.some(({ name }) => name === fact.name));
}

export function factsOfRule({ when, sets }: Rule): Fact[] {
  return [...factsIn(when), ...sets.map(({ from }) => from)];
}

/** All that a result rests on. The other facts serve only explanations and guarantees. */
export function factsForResult(ruleSet: RuleSet): Set<Fact> {
  return withInputs([...[...ruleSet.rules, ...ruleSet.warnings].flatMap(factsOfRule), ...resultFacts(ruleSet)]);
}

/** When each rule, warning and case of a fact fits. */
export function conditionsOf({ rules, warnings, facts }: RuleSet): Condition[] {
  return [...rules, ...warnings, ...facts.flatMap(({ cases }) => cases ?? [])].map(({ when }) => when);
}
