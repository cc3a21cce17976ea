/** Rule, variant and fixture files as their authors write them. `schema/` checks these shapes. */

export const FORMAT_VERSION = 1;

export interface SourceFile {
  name: string;
  text: string;
}

/** A folder's files, then the variants laid on top of it, in order. */
export interface RuleSource {
  folder: SourceFile[];
  variants: SourceFile[];
}

export const filesOf = ({ folder, variants }: RuleSource): SourceFile[] => [...folder, ...variants];

export interface Source {
  basis: "design" | "regulation" | "assumption";
  citation: string;
}

type Scalar = string | number | boolean;
export type OperandJson = Scalar | (string | number)[] | { fact: string };

export interface ConditionJson {
  name?: string;
  all?: ConditionJson[];
  any?: ConditionJson[];
  not?: ConditionJson;
  condition?: string;
  fact?: string;
  operator?: string;
  value?: OperandJson;
}

interface Described {
  description: string;
  source?: Source;
}

interface TermJson extends Described {
  spellings?: string[];
  changeReasonOptional?: boolean;
}

export type ParameterValue = Scalar | (string | number)[] | Record<string, string>;

export interface ParameterJson extends Required<Described> {
  value: ParameterValue;
}

export interface TableRowJson {
  name: string;
  from: string;
  through: string;
  amounts: number[];
  eachAdditional?: number;
  source: Source;
}

export interface TableJson extends Described {
  rows: TableRowJson[];
}

interface NamedConditionJson extends Described {
  conditions: ConditionJson;
}

export interface FunctionArguments {
  firstOf: (string | number)[];
  latestOf: string[];
  earliestOf: string[];
  startOfMonth: { of: string; plusMonths?: OperandJson };
  endOfMonth: { of: string; plusMonths?: OperandJson };
  addDays: { to: string; days: OperandJson };
  firstMonthWithNotice: string;
  lastMailingDay: string;
  lookUp: { table: string; on: string; size: string };
}

export interface FactJson extends Described, Partial<FunctionArguments> {
  label: string;
  explain?: boolean;
  cases?: { when: ConditionJson; use: OperandJson }[];
  otherwise?: OperandJson;
}

export interface RuleJson extends Required<Described> {
  name: string;
  priority: number;
  conditions: ConditionJson;
  event: { type: string; params?: Record<string, OperandJson | null> };
  explainMissWhen?: ConditionJson;
}

export interface GuaranteeJson extends Required<Described> {
  name: string;
  when?: ConditionJson;
  require: ConditionJson;
}

/** What each section of a file holds, by name. */
export interface Entries {
  programs: TermJson;
  changeReasons: TermJson;
  applyReasons: TermJson;
  parameters: ParameterJson;
  tables: TableJson;
  conditions: NamedConditionJson;
  facts: FactJson;
  rules: RuleJson;
  warnings: RuleJson;
  guarantees: GuaranteeJson;
}

export type Section = keyof Entries;

/** Each section, with what one of its entries is called. */
export const SECTIONS: Record<Section, string> = {
  programs: "program",
  changeReasons: "Change Reason",
  applyReasons: "Apply Reason",
  parameters: "parameter",
  tables: "table",
  conditions: "condition",
  facts: "fact",
  rules: "rule",
  warnings: "warning",
  guarantees: "guarantee",
};

export const SECTION_NAMES = Object.keys(SECTIONS) as Section[];

/** The sections written as lists of named entries. A variant can disable these. */
export const LISTED_SECTIONS: readonly Section[] = ["rules", "warnings", "guarantees"];

export type RuleFileJson = { [S in Section]?: object } & { extends?: string | null; disable?: string[] };
