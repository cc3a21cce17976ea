import type { Vocabulary } from "../../ruleset/model";
import type { Entry } from "../../runner/entry";
import { ApplyDateError } from "../../support/errors";
import type { DateOrder } from "../spelling/dates";

/** What every reader of records is told. */
export interface Reading {
  /** The file, as messages name it. */
  name: string;
  vocabulary: Vocabulary;
  /** Programs whose records need no Change Reason. */
  withoutReason: Set<unknown>;
  /** Fields that an option supplies, so that the file's own are not read. */
  supplied: string[];
  keep: string[];
  dateOrder: DateOrder | undefined;
  sheet: string | undefined;
  warn(message: string): void;
}

/** Entries in file order, a chunk of the file at a time. */
export type Batches = AsyncGenerator<Entry[]>;

export function refusal({ name }: Pick<Reading, "name">, message: string, line?: number): ApplyDateError {
  return new ApplyDateError("input", `${name}${line === undefined ? "" : `:${line}:`} ${message}`);
}
