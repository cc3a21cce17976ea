import type { Day } from "../calendar/days";
import type { FactValues, Rule } from "../ruleset/model";
import type { InputRecord } from "./record";
import type { FieldError, Result } from "./types";

/** What became of one record. Each call makes its own, so calls that overlap share nothing that changes. */
export interface Decision {
  record: InputRecord;
  /** Undefined when the record's fields are not valid. */
  facts: FactValues | undefined;
  /** The rule whose event the engine emitted, if any. */
  rule: Rule | undefined;
  /** Undefined when the record was decided. */
  errors: FieldError[] | undefined;
  /** For a record that was decided as part of a history. */
  step?: HistoryStep;
}

/** One change of a history, and the amounts that it leaves. */
export interface HistoryStep {
  /** The change before it, if any. */
  previous: HistoryStep | undefined;
  benefitMonth: Day;
  beginDate: Day;
  comparedWith: number;
  newAmount: number;
  /** Whether it counts in the benefit month. */
  counts: boolean;
  /** What the month counts after it. */
  counted: number;
  /** The same, without any increase whose notice cannot reach the month. */
  noticed: number;
  /** Undefined when the history has no `budgetedAmount`. */
  budget: Budget | undefined;
  /** The fall above it that came later, if there is one. The rules were then told that it is no longer anticipated. */
  overtakenBy: Report | undefined;
  /** A change above it that was reported later, and that it undoes. It then has the warning `older-news`. */
  reverses: Report | undefined;
  /** This change or an earlier one is out of scope, so results leave the two amounts blank. */
  isOutOfScope: boolean;
  noticeGivenFor: Day | null;
  /** Undefined when the rules were given the real run date. */
  earlierRun: EarlierRun | undefined;
}

/** The month that an earlier run set for a change, and the last day on which it could have done so. */
export interface EarlierRun {
  date: Day;
  noticeGivenFor: Day;
}

export interface Budget {
  /** What the benefit month is authorized on now. */
  amount: number;
  /** The last day to mail notice of what the month counts above that. High date while it counts no more. */
  deadline: Day;
  /** Whether it is a change that takes the month above the budget, and not just the opening amount. */
  isRaisedByChange: boolean;
}

/** What one change says, whether or not it counts. */
export interface Report {
  newAmount: number;
  beginDate: Day;
  reportDate: Day;
}

/** A decision with its result, and with every fact worked out. */
export interface Trace extends Decision {
  result: Result;
}
