/** The record's and the outcome's fields: the facts that every rule set starts with. */

export type FieldKind =
  | "id"
  | "program"
  | "changeReason"
  | "applyReason"
  | "periodType"
  | "status"
  | "anticipatedIncome"
  | "date"
  | "month"
  | "money"
  | "count"
  | "boolean";

export interface Field {
  name: string;
  kind: FieldKind;
  label: string;
  required?: boolean;
}

export const RECORD_FIELDS: readonly Field[] = [
  { name: "id", kind: "id", label: "id" },
  { name: "caseId", kind: "id", label: "case id" },
  { name: "program", kind: "program", label: "program", required: true },
  { name: "changeReason", kind: "changeReason", label: "Change Reason", required: true },
  { name: "reportDate", kind: "date", label: "report date", required: true },
  { name: "verifiedDate", kind: "date", label: "verified date" },
  { name: "beginDate", kind: "date", label: "begin date", required: true },
  { name: "runDate", kind: "date", label: "run date", required: true },
  { name: "benefitMonth", kind: "month", label: "benefit month" },
  { name: "periodStart", kind: "month", label: "period start", required: true },
  { name: "periodEnd", kind: "month", label: "period end" },
  { name: "periodType", kind: "periodType", label: "period type" },
  { name: "initialAuthorizationDate", kind: "date", label: "Initial Authorization Date" },
  { name: "periodRequired", kind: "boolean", label: "marked period required" },
  { name: "previousAmount", kind: "money", label: "previous amount" },
  { name: "newAmount", kind: "money", label: "new amount", required: true },
  { name: "overIrt", kind: "boolean", label: "marked over the IRT" },
  { name: "householdIncome", kind: "money", label: "household income" },
  { name: "irt", kind: "money", label: "household's own IRT" },
  { name: "householdSize", kind: "count", label: "household size" },
  { name: "priorApplyDate", kind: "date", label: "prior Apply Date" },
  { name: "priorApplyReason", kind: "applyReason", label: "prior Apply Reason" },
];

/** Set by the deciding rule's event: its type is the status, and its params are the rest. */
export const OUTCOME_FIELDS: readonly Field[] = [
  { name: "status", kind: "status", label: "status" },
  { name: "applyDate", kind: "date", label: "Apply Date" },
  { name: "applyReason", kind: "applyReason", label: "Apply Reason" },
  { name: "anticipatedIncome", kind: "anticipatedIncome", label: "kind of anticipated income" },
  { name: "changeType", kind: "count", label: "change type" },
  { name: "overissuanceAllowed", kind: "boolean", label: "overissuance allowed" },
];

/** Result fields that are read from the derived facts of the same names. */
export const RESULT_FACTS: readonly Field[] = [
  { name: "noticeDeadline", kind: "date", label: "notice deadline" },
  { name: "earliestDecreaseDate", kind: "date", label: "earliest decrease" },
  { name: "appliesInBenefitMonth", kind: "boolean", label: "counts in the benefit month" },
];

export const STATUSES = ["applied", "pending", "held", "no-change", "out-of-scope"] as const;
export const ANTICIPATED_INCOME = ["period-report", "mid-period"] as const;
export const PERIOD_TYPES = ["intake", "ongoing"] as const;

/** Record fields fill the first slots of a record's facts, in order, and outcome fields the next. */
export function slotOf(name: string): number {
  const slot = [...RECORD_FIELDS, ...OUTCOME_FIELDS].findIndex((field) => field.name === name);
  if (slot < 0) throw new Error(`No field is called ${name}`);
  return slot;
}

export const isDated = (slot: number): boolean => ["date", "month"].includes(RECORD_FIELDS[slot]?.kind ?? "");
