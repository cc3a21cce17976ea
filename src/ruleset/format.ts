/** Rule, variant and fixture files as their authors write them. `schema/` checks these shapes. */

export const FORMAT_VERSION = 5;

export interface SourceFile {
  name: string;
  text: string;
  /** The text was made from a caller's object, so a place in it is a path, not a line. */
  fromObject?: boolean;
  /** It came with the package, so nothing in it is the user's doing. */
  isShipped?: boolean;
}

/** A folder's files, then the variants laid on top of it, in order. */
export interface RuleFiles {
  folder: SourceFile[];
  variants: SourceFile[];
}

export const filesOf = ({ folder, variants }: RuleFiles): SourceFile[] => [...folder, ...variants];

/** The keys that are mere wording: they change only what people are shown, and never what a job reads or decides. */
export const WORDING_KEYS: readonly string[] = [
  "name",
  "label",
  "labels",
  "description",
  "source",
  "common",
  "explain",
  "explainMissWhen",
];

export const BASES = ["design", "regulation", "assumption"] as const;

export interface SourceJson {
  basis: (typeof BASES)[number];
  citation: string;
}

/** A value that is written out. */
export type LiteralJson = string | number | boolean | (string | number)[];
export type OperandJson = LiteralJson | { fact: string };

/** operators/ defines each. */
export type OperatorName =
  | "equal"
  | "notEqual"
  | "isGiven"
  | "in"
  | "notIn"
  | "lessThan"
  | "lessThanInclusive"
  | "greaterThan"
  | "greaterThanInclusive"
  | "before"
  | "onOrBefore"
  | "after"
  | "onOrAfter"
  | "givesTimelyNoticeFor";

/** functions/ defines each. */
export type FunctionName =
  | "firstOf"
  | "latestOf"
  | "earliestOf"
  | "greatestOf"
  | "leastOf"
  | "sum"
  | "difference"
  | "product"
  | "startOfMonth"
  | "endOfMonth"
  | "addDays"
  | "daysBetween"
  | "monthsBetween"
  | "workingDayOnOrAfter"
  | "workingDayOnOrBefore"
  | "addWorkingDays"
  | "firstMonthWithNotice"
  | "lastMailingDay"
  | "lookUp";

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
  source?: SourceJson;
}

interface TermJson extends Described {
  spellings?: string[];
  changeReasonOptional?: boolean;
}

export type ParameterValue = LiteralJson | Record<string, string>;

/** One of a parameter's several values. Of those that fit a record, the last holds. */
export interface ParameterValueJson {
  from?: string;
  when?: ConditionJson;
  /** Only on a first value: it holds even if the record lacks the date that `on` names, as a single value does. */
  evenWithNoDate?: true;
  value: ParameterValue;
  source: SourceJson;
}

export type ParameterJson = Described & { on?: string } & (
    | { value: ParameterValue; source: SourceJson; values?: undefined }
    | { values: ParameterValueJson[]; value?: undefined }
  );

export const NOTICE_PARAMETERS = ["noticeDays", "countMailingDay", "noticeCutoffs"] as const;
export const isNoticeParameter = (name: string): name is (typeof NOTICE_PARAMETERS)[number] =>
  NOTICE_PARAMETERS.some((each) => each === name);
/** The parameters that the runner reads by name. */
export const RUNNER_PARAMETERS = [...NOTICE_PARAMETERS, "sweepPrograms"] as const;

export const VOCABULARY_SECTIONS = ["programs", "changeReasons", "applyReasons"] as const;
export type VocabularySection = (typeof VOCABULARY_SECTIONS)[number];

export const FIELD_KINDS = ["date", "month", "money", "count", "boolean", "text", "id"] as const;
export type FieldKind = (typeof FIELD_KINDS)[number];

interface TypedJson extends Described {
  type: FieldKind;
  label: string;
  values?: string[] | VocabularySection;
  /** The smallest value that a number may have. */
  least?: number;
  /** It is shown first, or in brief. */
  common?: boolean;
}

export interface FieldJson extends TypedJson {
  /** Whether a blank is an error. */
  required?: boolean;
  /** The largest value that a number may have. */
  most?: number;
  /** Dates that other systems write for no date. Each is an error. */
  standIns?: string[];
  /** Other column names, which are read. */
  spellings?: string[];
  /** Column names that may well mean this field. They are never read. In a file, one is an error when this is blank. */
  lookalikes?: string[];
  /** What follows when a file has no such column, for a warning. */
  whenAbsent?: string;
  /** For a built-in field that came after users could declare their own: the format version that added it. */
  since?: number;
}

export interface ResultJson extends TypedJson {
  setBy?: "rule" | "fact";
  /** Words to show in place of some of its values. */
  labels?: Record<string, string>;
}

export interface TableRowJson {
  name: string;
  from: string;
  through: string;
  amounts: number[];
  eachAdditional?: number;
  source: SourceJson;
}

export interface TableJson extends Described {
  rows: TableRowJson[];
}

interface NamedConditionJson extends Described {
  conditions: ConditionJson;
}

export interface FactJson extends Described {
  label: string;
  explain?: boolean;
  cases?: { when: ConditionJson; use: OperandJson }[];
  otherwise?: OperandJson;
  /** Or one function's name, with its arguments. functions/ has the shape of each. */
  [functionName: string]: unknown;
}

export interface EventJson {
  /** The result's status, `rejected` or `warning`. */
  type: string;
  params?: Record<string, OperandJson | null>;
}

export interface RuleJson extends Required<Described> {
  name: string;
  priority: number;
  conditions: ConditionJson;
  event: EventJson;
  explainMissWhen?: ConditionJson;
}

export interface GuaranteeJson extends Required<Described> {
  name: string;
  when?: ConditionJson;
  require: ConditionJson;
}

export interface ExemptionJson extends Required<Described> {
  name: string;
  when: ConditionJson;
  guarantees: string[];
}

/** What each section of a file holds, by name. */
export interface EntryJson {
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
  fields: FieldJson;
  results: ResultJson;
  exemptions: ExemptionJson;
}

export type Section = keyof EntryJson;

/** Each section, with what one of its entries is called. The order is part of a rule set's hash. */
export const SECTION_LABELS: Record<Section, string> = {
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
  fields: "field",
  results: "result field",
  exemptions: "exemption",
};

export const SECTION_NAMES = Object.keys(SECTION_LABELS) as Section[];

/** The sections written as lists of named entries. A bare name under `disable` is one of theirs. */
export const LISTED_SECTIONS: readonly Section[] = ["rules", "warnings", "guarantees", "exemptions"];

export type RuleFileJson = { [S in Section]?: object } & {
  formatVersion?: number;
  extends?: string | null;
  /** In a file that `freeze` wrote: its hash. */
  frozen?: string;
  /** In a frozen file: the order of a section's names, which a store that sorts keys would lose. */
  order?: Partial<Record<Section, string[]>>;
  disable?: string[];
  fixtures?: unknown[];
  dropFixtures?: unknown[];
};
