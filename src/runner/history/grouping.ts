/** Tells where one history ends and the next begins, and notices one that cannot be trusted. */

import { FingerprintSet } from "../../support/fingerprint-set";
import { KEY_FIELDS } from "./columns";
import type { HistoryKey } from "./inputs";

export interface History<State> {
  key: HistoryKey;
  /** What its changes so far have left. Undefined before the first. */
  state: State | undefined;
  /** Why no further record of it can be decided. */
  error: string | undefined;
}

const SPLIT =
  "This source's history is split in two: it also has records further up. Sort by caseId, program, sourceId, benefitMonth and beginDate.";

export const earlierErrorMessage = (line: number): string =>
  `This change comes after line ${line}, which is an error, so its previous amount is not known. Correct that record.`;

const unnamedErrorMessage = (line: number): string =>
  `This change comes after line ${line}, which is an error and may be an earlier change of the same source. Correct that record.`;

type WholeKey = { [Part in keyof HistoryKey]: NonNullable<HistoryKey[Part]> };

const isWhole = (key: HistoryKey): key is WholeKey =>
  key.caseId !== null && key.program !== null && key.sourceId !== null && key.benefitMonth !== null;

// An id is copied as it is. But a database pads a char column, and that must not start another history.
const withoutPadding = ({ caseId, program, sourceId, benefitMonth }: HistoryKey): HistoryKey => ({
  caseId: caseId?.trim() ?? null,
  program,
  sourceId: sourceId?.trim() ?? null,
  benefitMonth,
});

const isSame = (a: HistoryKey, b: HistoryKey): boolean =>
  a.caseId === b.caseId && a.program === b.program && a.sourceId === b.sourceId && a.benefitMonth === b.benefitMonth;

const mayBeSame = (partial: HistoryKey, whole: HistoryKey): boolean =>
  KEY_FIELDS.every((name) => partial[name] === null || partial[name] === whole[name]);

/** Gives a function to call with each record in turn. It gives the record's history, unless the record names none. */
export function createGrouper<State>(): (key: HistoryKey, line: number) => History<State> | undefined {
  const seen = new FingerprintSet();
  let current: History<State> | undefined;
  /** The record just before, if it was too broken to name its history. */
  let unnamed: { key: HistoryKey; line: number } | undefined;

  return (given, line) => {
    const key = withoutPadding(given);
    if (!isWhole(key)) {
      unnamed = { key, line };
      return undefined;
    }
    if (current && isSame(current.key, key)) {
      if (unnamed) current.error ??= unnamedErrorMessage(unnamed.line);
    } else {
      const isNew = seen.add([key.caseId, key.program, key.sourceId, String(key.benefitMonth)]);
      current = { key, state: undefined, error: isNew ? undefined : SPLIT };
      // The broken record may have been this history's first, which holds the opening amount.
      if (unnamed && mayBeSame(unnamed.key, key)) current.error ??= unnamedErrorMessage(unnamed.line);
    }
    unnamed = undefined;
    return current;
  };
}
