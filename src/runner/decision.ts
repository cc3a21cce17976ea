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
}

/** A decision with its result, and with every fact worked out. */
export interface Trace extends Decision {
  result: Result;
}
