/** The library's public types. A date is text, as `YYYY-MM-DD`, and a month is `YYYY-MM`. */

type Optional<T> = T | null | undefined;

/** What `createRunner` takes. */
export interface RunnerOptions {
  /**
   * `default`, a shipped variant's name, the path of a rules folder or a variant file, or an object that holds a
   * variant or a whole rule set. Left out: `default`.
   */
  rules?: string | object | undefined;
  /** False runs json-rules-engine for every record, without this package's cache of its events: the same results, slowly. */
  cache?: boolean | undefined;
  /**
   * `flexible` reads a record as one in a JSON file is read, and takes a `Date` at local midnight for that day. That
   * suits a database's rows. Left out: `strict`, which takes only an `IncomeChange`.
   */
  input?: "strict" | "flexible" | undefined;
}

/** A record: one change in one source of income, for one program. An empty text, null and a missing key are all blank. */
export interface IncomeChange {
  /** Names the record. The result echoes it. */
  id?: Optional<string>;
  /** Names the case. The result echoes it. */
  caseId?: Optional<string>;
  /** The program's code, or one of its spellings in rules/vocabulary.json. */
  program: string;
  /** How the county learned of the change, from rules/vocabulary.json. Only some programs may leave it blank. */
  changeReason?: Optional<string>;
  /** The day on which the change was reported. */
  reportDate: string;
  /** The day on which the change was verified. Blank: not verified. */
  verifiedDate?: Optional<string>;
  /** The day on which the new amount begins. */
  beginDate: string;
  /** The day of the benefit calculation (EDBC). It is required, here or as an option. */
  runDate?: Optional<string>;
  /** The month whose benefit is being calculated. */
  benefitMonth?: Optional<string>;
  /** The first month of the reporting period that is being processed. */
  periodStart: string;
  /** That period's last month. Blank: the period has the usual length. */
  periodEnd?: Optional<string>;
  /** `intake` for the program's first period, else `ongoing`. Blank: the rules work it out. */
  periodType?: Optional<string>;
  /** The day on which the application was approved. Blank: not yet. */
  initialAuthorizationDate?: Optional<string>;
  /** Whether the change belonged on the application or period report. Blank: the rules work it out. */
  periodRequired?: Optional<boolean>;
  /**
   * The dollars a month that the budget counts for this source without this change. Blank: a new source of income.
   * It is not the last amount reported, if that never counted: a raise could then pass for a drop, and cut with no notice.
   */
  previousAmount?: Optional<number>;
  /** Dollars a month after the change. */
  newAmount: number;
  /** Whether the household is over its Income Reporting Threshold (IRT). Blank: the next three fields decide. */
  overIrt?: Optional<boolean>;
  /** The whole household's dollars a month, after the change. */
  householdIncome?: Optional<number>;
  /** The household's own IRT, in dollars a month. It wins over the table's. */
  irt?: Optional<number>;
  /** People in the household, for the IRT table. */
  householdSize?: Optional<number>;
  /** The Apply Date that an earlier, accepted calculation set. Blank or `9999-12-31`: decide afresh. */
  priorApplyDate?: Optional<string>;
  /** The Apply Reason that it set. */
  priorApplyReason?: Optional<string>;
  /** An increase that was announced ahead is no longer reasonably expected. Blank: no. */
  noLongerAnticipated?: Optional<boolean>;
}

/** The further fields of a record in a history. */
export interface HistoryFields {
  /** Names the case. */
  caseId: string;
  /** Names the job or other source of income, within its case and program. */
  sourceId: string;
  /** The earliest `noticeGivenFor` that a result has given for this change. It keeps the Apply Date from sliding. */
  noticeGivenFor?: Optional<string>;
  /**
   * The dollars from this source on which the benefit month is authorized now. Only the first record's is read. Leave
   * it blank only for an applicant: without it, a corrected record can cut a benefit with no notice.
   */
  budgetedAmount?: Optional<number>;
}

/** The further fields of a result in a history. */
export interface HistoryResults {
  /** The record's own. */
  sourceId: string;
  /** The `previousAmount` that was used. */
  comparedWith: number;
  /** What the benefit month counts for this source, after this change. Null from an out-of-scope change on. */
  countedAmount: number | null;
  /** The same, without any increase whose notice cannot reach that month. The month is authorized on this. */
  noticedAmount: number | null;
  /** Store it if it is earlier than the stored one, or if none is stored, and send it back from then on. */
  noticeGivenFor: string | null;
}

/** The options of one call. Each wins over the record's field of the same name. */
export interface Options {
  /** A date, or `today` for the present day in California. */
  runDate?: Optional<string>;
  /** The month whose benefit is being calculated. */
  benefitMonth?: Optional<string>;
}

/** The result for a record that was decided. */
export interface Determination {
  /** The record's own. */
  id: string | null;
  /** The record's own. */
  caseId: string | null;
  /** The program's code, however the record spelt it. */
  program: string;
  /** The run date that was used. */
  runDate: string;
  /** The benefit month that was used. */
  benefitMonth: string | null;
  /**
   * The type of the deciding rule's event. A `pending` change waits for verification, and a `held` one for the next period.
   * `no-change` and `out-of-scope` have no Apply Date.
   */
  status: "applied" | "pending" | "held" | "no-change" | "out-of-scope";
  /** The day from which the change counts. While it waits, this is `9999-12-31`, which is called high date. */
  applyDate: string | null;
  /** Why it counts from then, as the benefit system displays it. */
  applyReason: string | null;
  /** The Apply Reason's description. */
  applyReasonDescription: string | null;
  /** For a change that was announced ahead: which definition of anticipated income it meets. Null with a `priorApplyDate`. */
  anticipatedIncome: "period-report" | "mid-period" | null;
  /**
   * For a mid-period change: 1 is a drop in income, 2 an increase that was volunteered, 3 one that had to be
   * reported. Null with a `priorApplyDate`.
   */
  changeType: number | null;
  /** Whether the change may count for months that were already paid. */
  overissuanceAllowed: boolean | null;
  /** When the household is owed notice of a cut: the last day to mail it, for the Apply Date's month. */
  noticeDeadline: string | null;
  /** When notice is owed: the 1st of the first month that can be cut with full notice. */
  earliestDecreaseDate: string | null;
  /** Whether the Apply Date is on or before the benefit month's last day. Null if either is blank. */
  appliesInBenefitMonth: boolean | null;
  /** The code of each warning that fits. A warning never changes the answer. */
  warnings: string[];
  /** The name of the rule that decided. */
  rule: string;
  /** A hash of the rules, which tells one version of them from another. */
  ruleSet: string;
}

/** One thing that is wrong with a record. */
export interface FieldError {
  /** A field's name, or `record` when no one field is at fault. */
  field: string;
  /** What is wrong, and the fix. It may quote the field's value. */
  message: string;
}

/** The result for a record that could not be decided. */
export interface Rejection {
  /** The record's own. */
  id: string | null;
  /** The record's own. */
  caseId: string | null;
  /** The line or sheet row in a file, or the position from 1 in an iterable. */
  line: number;
  /** Tells a `Rejection` from a `Determination`. */
  status: "error";
  /** At least one. */
  errors: FieldError[];
}

/** What every record gets. `Own` is the further result fields that your rules declare. */
export type Result<Own = unknown> = (Determination & Own) | Rejection;

/** One part of a rule's condition, as it came out for one record. */
export interface Criterion {
  /** The sentence that the rules give as the condition's `name`. */
  text: string;
  /** Whether it holds. */
  met: boolean;
  /** The record's values that bear on it, each with its label. */
  values: string[];
  /** What the test itself found, in words made from its operator and values. */
  test: string;
}

/** Why a record got its result. */
export interface Explanation<Own = unknown> {
  /** The same result that `determine` gives. */
  result: Result<Own>;
  /** The status, Apply Date and Apply Reason in one line. */
  outcome: string;
  /** The rule that decided or rejected the record, with its source. Null if no rule did. */
  rule: { name: string; description: string; basis: string; citation: string } | null;
  /** The parts of that rule's condition. */
  criteria: Criterion[];
  /** How each date and finding was worked out, in order. */
  steps: { fact: string; text: string }[];
  /** Rules that a reader might have expected, each with what it lacked and any rule that came before it. */
  missed: { rule: string; gives: string; unmet: Criterion[]; outrankedBy: string | null }[];
  /** The result's warnings, with what each means. */
  warnings: { code: string; description: string }[];
  /** The entries behind this answer that a variant of yours adds, replaces or disables, each with the variant's file. */
  changedEntries: { entry: string; file: string }[];
  /** All of the above, as `apply-date explain` prints it. */
  text: string;
}

/** What a sweep reports besides its results. */
export interface SweepSummary {
  /** The come-up month: the month after the run date's. */
  benefitMonth: string;
  /** The last day to mail notice of a cut in that month. */
  noticeDeadline: string;
  /** Whether the run date is after that deadline. */
  pastDeadline: boolean;
  /** How many records were passed over, for their begin date or their program. */
  notSelected: number;
  /** How many selected records got an Apply Date after the come-up month. High date is not counted. */
  appliedAfterMonth: number;
}

/** A sweep's results, in order. */
export interface Sweep<Own = unknown> extends AsyncGenerator<Result<Own>, void> {
  /** The counts so far. */
  summary(): SweepSummary;
}

/** The events that a runner emits, each with what its listeners are given. */
export interface Events<Own = unknown> {
  /** Once for each record that is decided. */
  determination: Determination & Own;
  /** Once for each record that is an error. */
  rejection: Rejection;
}

/** An array, any other iterable, or a stream of objects. */
export type Records<Input = IncomeChange> = Iterable<Input> | AsyncIterable<Input>;

/**
 * Decides records by one rule set. One runner serves any number of calls at once. A bad record never throws: it gives
 * a `Rejection`. `Fields` and `Results` are the further fields that your rules declare. `Input` is what it takes
 * for a record: with flexible input, any object.
 */
export interface Runner<Fields = unknown, Results = unknown, Input = IncomeChange & Fields> {
  /** Decides one record. */
  determine(record: Input, options?: Options): Promise<Result<Results>>;
  /** Decides each source's changes in sequence. Give each history whole to one call, in order of begin date. */
  determineAll(
    records: Records<Input extends IncomeChange ? Input & HistoryFields : Input>,
    options: Options & { history: true },
  ): AsyncGenerator<Result<Results & HistoryResults>, void>;
  /** Decides each record in order, and reads the next only when its result is asked for. */
  determineAll(
    records: Records<Input>,
    options?: Options & { history?: boolean | undefined },
  ): AsyncGenerator<Result<Results>, void>;
  /** Decides only the records that begin in the month after the run date's, for that benefit month. */
  sweep(records: Records<Input>, options: { runDate: string }): Sweep<Results>;
  /** Decides one record and says why. It emits no event. */
  explain(record: Input, options?: Options): Promise<Explanation<Results>>;
  /** Adds a listener. It is called synchronously, and what it returns is not awaited. */
  on<E extends keyof Events>(event: E, listener: (result: Events<Results>[E]) => void): this;
  /** Removes a listener. */
  off<E extends keyof Events>(event: E, listener: (result: Events<Results>[E]) => void): this;
}
