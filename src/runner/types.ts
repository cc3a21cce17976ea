/** The library's public shapes. Dates are `YYYY-MM-DD`, and months `YYYY-MM`. */

type Optional<T> = T | null | undefined;

/** One income change on one program. Blank, null and absent are alike. */
export interface IncomeChange {
  id?: Optional<string>;
  caseId?: Optional<string>;
  program: string;
  changeReason?: Optional<string>;
  reportDate: string;
  /** Blank: not verified. */
  verifiedDate?: Optional<string>;
  beginDate: string;
  runDate?: Optional<string>;
  benefitMonth?: Optional<string>;
  periodStart: string;
  periodEnd?: Optional<string>;
  periodType?: Optional<string>;
  initialAuthorizationDate?: Optional<string>;
  periodRequired?: Optional<boolean>;
  /** Dollars a month. Blank: a new source. */
  previousAmount?: Optional<number>;
  newAmount: number;
  overIrt?: Optional<boolean>;
  householdIncome?: Optional<number>;
  irt?: Optional<number>;
  householdSize?: Optional<number>;
  priorApplyDate?: Optional<string>;
  priorApplyReason?: Optional<string>;
}

/** Each wins over the record's field of the same name. */
export interface Options {
  /** A date, or `today` in California. */
  runDate?: Optional<string>;
  benefitMonth?: Optional<string>;
}

export interface Determination {
  id: string | null;
  caseId: string | null;
  program: string;
  runDate: string;
  benefitMonth: string | null;
  status: "applied" | "pending" | "held" | "no-change" | "out-of-scope";
  /** `9999-12-31`, high date, while the change waits. */
  applyDate: string | null;
  applyReason: string | null;
  applyReasonDescription: string | null;
  anticipatedIncome: "period-report" | "mid-period" | null;
  changeType: number | null;
  overissuanceAllowed: boolean | null;
  noticeDeadline: string | null;
  earliestDecreaseDate: string | null;
  appliesInBenefitMonth: boolean | null;
  warnings: string[];
  rule: string;
  ruleSet: string;
}

export interface FieldError {
  /** A field's name, or `record` when no one field is at fault. */
  field: string;
  message: string;
}

export interface Rejection {
  id: string | null;
  caseId: string | null;
  /** The line or sheet row in a file, or the position from 1 in an iterable. */
  line: number;
  status: "error";
  errors: FieldError[];
}

/** `Own` is the further result fields that the rules declare. */
export type Result<Own = unknown> = (Determination & Own) | Rejection;

export interface Criterion {
  /** The condition's name in the rules. */
  text: string;
  met: boolean;
  /** This record's values that bear on it. */
  values: string[];
  /** What the test itself found, in words made from its operator and values. */
  test: string;
}

export interface Explanation<Own = unknown> {
  result: Result<Own>;
  outcome: string;
  rule: { name: string; description: string; basis: string; citation: string } | null;
  criteria: Criterion[];
  /** How each date was worked out, in order. */
  steps: { fact: string; text: string }[];
  /** Rules that a reader might have expected, with what was lacking and any rule that came first. */
  missed: { rule: string; gives: string; unmet: Criterion[]; outrankedBy: string | null }[];
  warnings: { code: string; description: string }[];
  /** All of the above, as the command prints it. */
  text: string;
}

export interface SweepSummary {
  /** The come-up month. */
  benefitMonth: string;
  noticeDeadline: string;
  /** The run date is too late for notice of a decrease in the come-up month. */
  pastDeadline: boolean;
  notSelected: number;
  /** Selected records whose Apply Date fell after the come-up month. High date is not counted. */
  appliedAfterMonth: number;
}

export interface Sweep<Own = unknown> extends AsyncGenerator<Result<Own>, void> {
  /** The counts so far. */
  summary(): SweepSummary;
}

export interface Events<Own = unknown> {
  determination: Determination & Own;
  rejection: Rejection;
}

export type Records<Own = unknown> = Iterable<IncomeChange & Own> | AsyncIterable<IncomeChange & Own>;

/**
 * One runner serves any number of calls at once. A bad record gives a `Rejection`; it never throws.
 * `Fields` and `Results` are the further fields that the rules declare.
 */
export interface Runner<Fields = unknown, Results = unknown> {
  determine(record: IncomeChange & Fields, options?: Options): Promise<Result<Results>>;
  determineAll(records: Records<Fields>, options?: Options): AsyncGenerator<Result<Results>, void>;
  /** Decides the records that begin in the month after the run date's. */
  sweep(records: Records<Fields>, options: { runDate: string }): Sweep<Results>;
  /** Emits no event. */
  explain(record: IncomeChange & Fields, options?: Options): Promise<Explanation<Results>>;
  /** A listener is called synchronously, and what it returns is not awaited. */
  on<E extends keyof Events>(event: E, listener: (result: Events<Results>[E]) => void): this;
  off<E extends keyof Events>(event: E, listener: (result: Events<Results>[E]) => void): this;
}
