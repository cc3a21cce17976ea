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

// An id is copied as it is. But neither a database's padding nor another way to write "é" may start another history.
const comparableId = (id: string | null): string | null => id?.trim().normalize() ?? null;

const comparable = ({ caseId, program, sourceId, benefitMonth }: HistoryKey): HistoryKey => ({
  caseId: comparableId(caseId),
  program,
  sourceId: comparableId(sourceId),
  benefitMonth,
});

const isSame = (a: HistoryKey, b: HistoryKey): boolean =>
  a.caseId === b.caseId && a.program === b.program && a.sourceId === b.sourceId && a.benefitMonth === b.benefitMonth;

type KeyParts = (keyof HistoryKey)[];

const textOf = (key: HistoryKey, parts: KeyParts): string => JSON.stringify(parts.map((part) => [part, key[part]]));

/** Records that were too broken to name their history. */
class UnnamedRecords {
  /** The first line with each partial key. */
  private readonly lines = new Map<string, number>();
  /** Each choice of parts that such a record did have. */
  private readonly knownParts = new Map<string, KeyParts>();

  add(key: HistoryKey, line: number): void {
    const parts = KEY_FIELDS.filter((part) => key[part] !== null);
    this.knownParts.set(parts.join(), parts);
    const text = textOf(key, parts);
    if (!this.lines.has(text)) this.lines.set(text, line);
  }

  /** The line of one that may belong to this history. */
  lineMatching(key: WholeKey): number | undefined {
    for (const parts of this.knownParts.values()) {
      const line = this.lines.get(textOf(key, parts));
      if (line !== undefined) return line;
    }
    return undefined;
  }
}

/** Gives a function to call with each record in turn. It gives the record's history, unless the record names none. */
export function createGrouper<State>(): (key: HistoryKey, line: number) => History<State> | undefined {
  const seen = new FingerprintSet();
  let current: History<State> | undefined;
  // A record with no case could be anyone's, so it is held only against the history that follows it.
  const unnamedWithCase = new UnnamedRecords();
  let unnamedJustBefore: { records: UnnamedRecords; line: number } | undefined;

  function startHistory(key: WholeKey): History<State> {
    const isNew = seen.add([key.caseId, key.program, key.sourceId, String(key.benefitMonth)]);
    if (!isNew) return { key, state: undefined, error: SPLIT };
    // A broken record may have been this history's first, which holds the opening amount.
    const line = unnamedJustBefore?.records.lineMatching(key) ?? unnamedWithCase.lineMatching(key);
    return { key, state: undefined, error: line === undefined ? undefined : unnamedErrorMessage(line) };
  }

  return (given, line) => {
    const key = comparable(given);
    if (!isWhole(key)) {
      unnamedJustBefore ??= { records: new UnnamedRecords(), line };
      (key.caseId === null ? unnamedJustBefore.records : unnamedWithCase).add(key, line);
      return undefined;
    }
    if (!current || !isSame(current.key, key)) current = startHistory(key);
    else if (unnamedJustBefore) current.error ??= unnamedErrorMessage(unnamedJustBefore.line);
    unnamedJustBefore = undefined;
    return current;
  };
}
