/** A rule set once it is checked: every name resolved, every fact typed. */
import type { Day } from "../calendar/days";
import type { Notice } from "../calendar/notice";
import type { Choices } from "./choices";
import type {
  ConditionJson,
  FieldKind,
  FunctionName,
  GuaranteeJson,
  OperatorName,
  RuleJson,
  SourceJson,
} from "./format";
import type { RuleSetDefinition } from "./merge/definition";

/** A date is a `Day`, money is dollars rounded to the cent, and blank is null. */
export type Value = string | number | boolean | null | readonly (string | number)[];

/** One record's values, each at its fact's slot. */
export type FactValues = Value[];

export interface ValueType {
  /** `unknown` follows a fault, and fits anything so that one slip gives one message. */
  kind: "date" | "money" | "number" | "boolean" | "text" | "list" | "cutoffs" | "unknown";
  choices?: Choices;
  /** A date that stands for its whole month. */
  month?: boolean;
}

/** One input of a record. `FieldJson` says what each key means. */
export interface Field {
  name: string;
  label: string;
  kind: FieldKind;
  choices: Choices | undefined;
  required: boolean;
  /** A required field may be blank when another field holds one of these. */
  waiver: { field: string; codes: readonly string[] } | undefined;
  least: number;
  most: number;
  standIns: readonly Day[];
  spellings: readonly string[];
  lookalikes: readonly string[];
  whenAbsent: string | undefined;
  common: boolean;
}

export interface ResultField {
  name: string;
  label: string;
  kind: FieldKind | "list";
  choices: Choices | undefined;
  common: boolean;
  fact: FactDefinition;
  /** Set when the field shows the description of its fact's value. */
  descriptions?: ReadonlyMap<string, string>;
}

export interface FactDefinition {
  name: string;
  label: string;
  type: ValueType;
  origin: "record" | "outcome" | "parameter" | "literal" | "derived";
  /** `NO_SLOT` for a constant, so that a record's facts stay few however many figures the rules hold. */
  slot: number;
  constant: Value | undefined;
  /** Whether it rests on the outcome, and so is known only once a rule has decided. */
  afterDecision: boolean;
  inputs: readonly FactDefinition[];
  /** For a function's fact, and for a dated parameter. */
  compute?: (facts: FactValues) => Value;
  functionName?: FunctionName;
  rows?: readonly TableRow[];
  /** A dated parameter's values. Its one input is the date that picks among them. */
  dated?: readonly DatedValue[];
  cases?: readonly { when: Condition; use: FactDefinition }[];
  otherwise?: FactDefinition;
  explain?: boolean;
}

export interface DatedValue {
  from: Day;
  value: FactDefinition;
  source: SourceJson;
}

export const NO_SLOT = -1;

export const readFact = (facts: FactValues, { slot, constant }: FactDefinition): Value =>
  (slot === NO_SLOT ? constant : facts[slot]) as Value;

export type Compare = (left: Value, right: Value) => boolean;

export interface Test {
  form: "leaf";
  json: ConditionJson;
  left: FactDefinition;
  operator: OperatorName;
  compare: Compare;
  right: FactDefinition;
  size: number;
}

export interface Group {
  form: "all" | "any" | "not" | "condition";
  json: ConditionJson;
  parts: readonly Condition[];
  /** How many conditions it holds once the named ones are written out. */
  size: number;
}

export type Condition = Test | Group;

export interface Rule {
  json: RuleJson;
  when: Condition;
  /** The event's type and params, as the outcome facts that they set. */
  assignments: readonly { target: FactDefinition; source: FactDefinition }[];
  rejection?: { field: string; message: string };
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

export interface RuleSet {
  definition: RuleSetDefinition;
  hash: string;
  /** They fill the first slots of a record's facts, in order. */
  fields: readonly Field[];
  /** In the order in which they are written, the built-in ones too. */
  results: readonly ResultField[];
  /** What the runner itself notes of a decision: the deciding rule's name, and the warnings' codes. */
  noted: Record<"rule" | "warnings", FactDefinition>;
  notice: Notice;
  sweepPrograms: readonly string[];
  tables: ReadonlyMap<string, readonly TableRow[]>;
  /** A fact comes after all that it rests on. */
  facts: readonly FactDefinition[];
  conditions: ReadonlyMap<string, Condition>;
  /** Highest priority first. */
  rules: readonly Rule[];
  warnings: readonly Rule[];
  guarantees: readonly Guarantee[];
}

export const isDated = ({ kind }: Pick<ResultField, "kind">): boolean => kind === "date" || kind === "month";

export function testsIn(condition: Condition): Test[] {
  return condition.form === "leaf" ? [condition] : condition.parts.flatMap(testsIn);
}

export function factsReadBy(condition: Condition): FactDefinition[] {
  return testsIn(condition).flatMap((test) => [test.left, test.right]);
}

/** Each named condition that this one uses, however deep, with its name. */
export function namedConditionsIn(condition: Condition): [string, Condition][] {
  if (condition.form === "leaf") return [];
  const { condition: name } = condition.json;
  const [named] = condition.parts;
  const inner = condition.parts.flatMap(namedConditionsIn);
  return name !== undefined && named ? [[name, named], ...inner] : inner;
}

/** The given facts and all that they rest on. */
export function withInputs(facts: Iterable<FactDefinition>): Set<FactDefinition> {
  const all = new Set(facts);
  for (const fact of all) for (const input of fact.inputs) all.add(input);
  return all;
}

/** Each constant that a literal or a parameter can be. None for any other fact. */
export function possibleConstants(fact: FactDefinition): FactDefinition[] {
  return fact.dated?.map(({ value }) => value) ?? (fact.constant === undefined ? [] : [fact]);
}

/** For a field that every rule set has. */
export function factNamed({ facts }: Pick<RuleSet, "facts">, name: string): FactDefinition {
  const fact = facts.find((each) => each.name === name);
  if (!fact) throw new Error(`No fact is called ${name}`);
  return fact;
}

export function factsReadByRule({ when, assignments }: Rule): FactDefinition[] {
  return [...factsReadBy(when), ...assignments.map(({ source }) => source)];
}

/** All that a result rests on. The other facts serve only explanations and guarantees. */
export function factsForResult({ rules, warnings, results }: RuleSet): Set<FactDefinition> {
  return withInputs([...[...rules, ...warnings].flatMap(factsReadByRule), ...results.map(({ fact }) => fact)]);
}

/** When each rule, warning and case of a fact fits. */
export function allConditions({ rules, warnings, facts }: RuleSet): Condition[] {
  return [...rules, ...warnings, ...facts.flatMap(({ cases }) => cases ?? [])].map(({ when }) => when);
}

export const conditionsOfGuarantee = ({ when, require }: Guarantee): Condition[] =>
  when ? [when, require] : [require];
