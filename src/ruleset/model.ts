/** A rule set once it is loaded: every name resolved, and every fact typed. `format.ts` has the JSON that it comes from. */

import type { Day } from "../calendar/days";
import type { Cutoffs, Notice } from "../calendar/notice";
import { assertDefined } from "../support/assert";
import type { Choices } from "./choices";
import type {
  ConditionJson,
  EventJson,
  ExemptionJson,
  FieldKind,
  FunctionName,
  GuaranteeJson,
  OperatorName,
  RuleJson,
  SourceJson,
} from "./format";
import type { RuleSetDefinition } from "./merge/definition";

/** A date is a `Day`, money is dollars rounded to the cent, and a blank is null. Only the fact of the kind `notice` is a `Notice`. */
export type Value = string | number | boolean | null | readonly (string | number)[] | Notice;

/** One record's facts. Each value is at the `slot` of its `FactDefinition`. */
export type FactValues = Value[];

export interface ValueType {
  /** `unknown` is given after a fault. It fits anywhere, so that one mistake gives one message. */
  kind: "date" | "money" | "number" | "boolean" | "text" | "list" | "cutoffs" | "notice" | "unknown";
  /** For text that can only be one of a list. */
  choices?: Choices;
  /** For a date that stands for its whole month. */
  month?: boolean;
}

/** One input of a record. `FieldJson` says what each key means. */
export interface Field {
  name: string;
  label: string;
  kind: FieldKind;
  choices: Choices | undefined;
  required: boolean;
  /** A required field may be blank when the field named here holds one of these codes. */
  waiver: { field: string; codes: readonly string[] } | undefined;
  least: number;
  most: number;
  standIns: readonly Day[];
  spellings: readonly string[];
  lookalikes: readonly string[];
  whenAbsent: string | undefined;
  common: boolean;
  /** A release added it when users' rules and files might already have had its name, or one like it. Theirs win. */
  yieldsToUserField: boolean;
}

/** A user's own field may have the name of one that a release added later, and another type. No cell can hold both. */
export const isSameField = (a: Field, b: Field): boolean =>
  a.name === b.name && (a.kind === b.kind || a.yieldsToUserField === b.yieldsToUserField);

/** One key of a result. */
export interface ResultField {
  name: string;
  label: string;
  kind: FieldKind | "list";
  choices: Choices | undefined;
  common: boolean;
  /** For a count: the least that it is declared to be, if any. */
  least?: number | undefined;
  /** Where its value comes from. */
  fact: FactDefinition;
  /** For a field that shows the description of its fact's value, not the value itself. */
  descriptions?: ReadonlyMap<string, string>;
}

export const isDated = ({ kind }: Pick<ResultField, "kind">): boolean => kind === "date" || kind === "month";

/** Anything that a rule can read, and how it gets its value. */
export interface FactDefinition {
  name: string;
  label: string;
  type: ValueType;
  /** An `outcome` is set by the deciding rule's event. A `literal` is a value written out in a rule. */
  origin: "record" | "outcome" | "parameter" | "literal" | "derived";
  /** Its index in `FactValues`. A constant has `NO_SLOT`, so that each record's array stays short. */
  slot: number;
  /** Its value, if that is the same for every record. */
  constant: Value | undefined;
  /** Whether it rests on the outcome, and so is known only once a rule has decided. */
  afterDecision: boolean;
  /** The facts that it is worked out from. */
  inputs: readonly FactDefinition[];
  /** Works it out from its inputs. Derived facts have this, and so do parameters with several values. */
  compute?: (facts: FactValues) => Value;
  /** For a fact that a function gives. */
  functionName?: FunctionName;
  /** For a fact that is looked up in a table. */
  table?: { name: string; rows: readonly TableRow[] };
  /** For a parameter with several values. The last that fits holds. */
  values?: readonly (ValueOption<FactDefinition> & { needsDate: boolean })[];
  /** The date that those values' `from` is held against. */
  on?: FactDefinition;
  /** For the fact of the kind `notice`: the values of the notice parameters, from which a record's own are picked. */
  noticeOptions?: NoticeOptions;
  /** For a fact with cases. The first that fits gives the value. */
  cases?: readonly Case[];
  otherwise?: FactDefinition;
  /** Whether explanations show how it was worked out. */
  explain?: boolean;
}

export interface Case {
  when: Condition;
  use: FactDefinition;
}

/** One of a parameter's values. It fits once its `from` has come, if its `when` holds. */
export interface ValueOption<T> {
  /** Minus infinity for a value with no start. */
  from: Day;
  when: Condition | undefined;
  value: T;
  source: SourceJson;
}

/** By the name of each notice parameter. Their `from` is held against the benefit month that is cut. */
export interface NoticeOptions {
  noticeDays: readonly ValueOption<number>[];
  countMailingDay: readonly ValueOption<boolean>[];
  noticeCutoffs: readonly ValueOption<Cutoffs>[];
}

export const NO_SLOT = -1;

export function readFact(facts: FactValues, fact: FactDefinition): Value {
  return (fact.slot === NO_SLOT ? fact.constant : facts[fact.slot]) as Value;
}

/** The notice terms are kept among a record's facts, so that they are worked out once and in the right order. */
export function readNotice(facts: FactValues, noticeFact: FactDefinition): Notice {
  return readFact(facts, noticeFact) as Notice;
}

/** Decides one test, given the values of its two sides. */
export type Compare = (left: Value, right: Value, notice: Notice) => boolean;

/** The smallest condition: `{ "fact": left, "operator": ..., "value": right }`. */
export interface Test {
  form: "test";
  json: ConditionJson;
  left: FactDefinition;
  operator: OperatorName;
  right: FactDefinition;
  compare: Compare;
  /** For an operator that counts notice: the fact that holds the record's terms. */
  notice: FactDefinition | undefined;
  size: 1;
}

/** `all`, `any`, `not`, or the use of a named `condition`. The last two have one part. */
export interface Group {
  form: "all" | "any" | "not" | "condition";
  json: ConditionJson;
  parts: readonly Condition[];
  /** How many conditions it holds once the named ones are written out. */
  size: number;
}

export type Condition = Test | Group;

/** What an event does to a record. */
export interface Outcome {
  /** The event's type and params, each as an outcome fact and where its value comes from. */
  assignments: readonly { target: FactDefinition; source: FactDefinition }[];
  /** For an event of the type `rejected`: the record's error. */
  rejection?: { field: string; message: string };
}

/** A rule of the decision, or a warning. A warning's outcome is empty. */
export interface Rule extends Outcome {
  json: RuleJson;
  when: Condition;
  explainMissWhen?: Condition;
}

export interface Guarantee {
  json: GuaranteeJson;
  when?: Condition;
  require: Condition;
  /** It does not cover a record that fits one of these. */
  exemptions: readonly Exemption[];
}

export interface Exemption {
  json: ExemptionJson;
  when: Condition;
}

export interface TableRow {
  from: Day;
  through: Day;
  amounts: readonly number[];
  eachAdditional?: number;
}

export interface RuleSet {
  /** The JSON that all the rest was resolved from. */
  definition: RuleSetDefinition;
  hash: string;
  /** They fill the first slots of a record's facts, in order. */
  fields: readonly Field[];
  /** In the order in which a result has them. */
  results: readonly ResultField[];
  /** Every fact, each after all those that it rests on. */
  facts: readonly FactDefinition[];
  factsByName: ReadonlyMap<string, FactDefinition>;
  /** The runner puts the deciding rule's name here. */
  ruleNameFact: FactDefinition;
  /** The runner puts the list of the warnings' codes here. It stays blank when there are none. */
  warningsFact: FactDefinition;
  /** Holds the notice terms of one record. Read it with `readNotice`. */
  noticeFact: FactDefinition;
  /** The terms that have no `when`, for where there is no record. */
  generalNotice: Notice;
  sweepPrograms: readonly string[];
  tables: ReadonlyMap<string, readonly TableRow[]>;
  /** The named conditions. */
  conditions: ReadonlyMap<string, Condition>;
  /** Highest priority first, as are the warnings. */
  rules: readonly Rule[];
  warnings: readonly Rule[];
  guarantees: readonly Guarantee[];
  exemptions: readonly Exemption[];
  /**
   * Looks up the names and values in an event. The runner calls it on the event that the engine emits. The loader has
   * called it on each rule's JSON, so that tools which run no engine, such as the prover, can read `Rule.assignments`.
   */
  resolveEvent(event: EventJson): Outcome;
}

/** For a name that is known to exist, such as a built-in field's. */
export function factNamed({ factsByName }: RuleSet, name: string): FactDefinition {
  return assertDefined(factsByName.get(name), `the fact ${name}`);
}

/** A group that no file wrote, for a tool's own question. */
export const groupOf = (form: Group["form"], parts: Condition[]): Condition => ({
  form,
  json: {},
  parts,
  size: parts.length,
});
