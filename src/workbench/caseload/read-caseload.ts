/** One pass over a chosen file, with the command line's readers, counts and writers. */

import { moveLayout } from "../../analysis/diff/move-layout";
import { kindOfValidMove } from "../../analysis/diff/move-search";
import type { Move } from "../../analysis/diff/moves";
import { createMoveFinder, describeReasons, describeShift, MoveCounts } from "../../analysis/diff/moves";
import { RECORDS_PER_PAUSE } from "../../analysis/search/search";
import type { Writer } from "../../files/output/layout";
import { resultLayout } from "../../files/output/results";
import { textWriter } from "../../files/output/writers";
import { readRecords } from "../../files/records/read";
import type { DateOrder } from "../../files/values/dates";
import { isBuiltIn } from "../../ruleset/merge/definition";
import { mergeFields } from "../../ruleset/merge-fields";
import type { Field, RuleSet } from "../../ruleset/model";
import { createDecider } from "../../runner/decider";
import { DecisionCounts, NO_REASON } from "../../runner/decision-counts";
import type { InputRecord } from "../../runner/record";
import { blankHighDate, errorFieldsOf } from "../../runner/result";
import type { Settings } from "../../runner/settings";
import type { Result } from "../../runner/types";
import { tryOrUndefined } from "../../support/errors";
import { Tally } from "../../support/tally";

const CHUNK_BYTES = 1 << 16;
/** Of each group. The downloads hold every record. */
const ROWS_KEPT = 50;
const NO_DATE = "No Apply Date";

export type Grouping = "reason" | "month" | "error" | "move" | "shift";

export interface Listed {
  record: InputRecord;
  result: Result;
  before?: Result | undefined;
}

export interface Caseload {
  read: number;
  errors: number;
  /** Undefined with no draft. */
  moved: number | undefined;
  counts: Record<Grouping, Record<string, number>>;
  /** The first records of each group, by `grouping name`; and by `all` and `moved`. */
  rows: Map<string, Listed[]>;
  /** The first move of each kind. */
  moveExamples: Move[];
  warnings: string[];
  results: RuleSet["results"];
  resultsCsv: Blob;
  movesCsv: Blob;
}

export interface Job {
  file: File;
  base: RuleSet;
  ruleSet: RuleSet;
  ownFields: string[];
  settings: Settings;
  dateOrder: DateOrder | undefined;
  pause(): Promise<void>;
  onProgress(read: number, fraction: number | undefined): void;
}

async function* chunksOf(file: File): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < file.size; at += CHUNK_BYTES)
    yield new Uint8Array(await file.slice(at, at + CHUNK_BYTES).arrayBuffer());
}

/** Text goes into blobs as it comes, which a browser may keep on disk. */
function csvOf<T>(writer: Writer<T>) {
  const parts: BlobPart[] = [writer.head];
  let text = "";
  return {
    add(item: T, kept?: unknown[]): void {
      text += writer.item(item, kept);
      if (text.length < 16 * CHUNK_BYTES) return;
      parts.push(new Blob([text]));
      text = "";
    },
    blob: (): Blob => new Blob([...parts, text], { type: "text/csv" }),
  };
}

/** The fields that the rules add to a record, but for any whose name a list of moves already has as a column. */
function addedFieldNames(fields: readonly Field[]): string[] {
  const names = fields.map(({ name }) => name);
  return names.filter((name) => !isBuiltIn("fields", name) && tryOrUndefined(() => moveLayout([name])));
}

export async function readCaseload({
  file,
  base,
  ruleSet,
  ownFields,
  settings,
  dateOrder,
  pause,
  onProgress,
}: Job): Promise<Caseload> {
  const warnings: string[] = [];
  const fields = base === ruleSet ? ruleSet.fields : mergeFields(base.fields, ruleSet.fields);
  const supplied = settings.runDate === null ? [] : ["runDate"];
  const context = {
    name: file.name,
    fields,
    ownFields,
    supplied,
    dateOrder,
    howToChoose: (order: DateOrder) => `choose "${order === "dmy" ? "Day first" : "Month first, dots too"}"`,
    pause,
    warn: (text: string) => void warnings.push(text),
  };
  const input = await readRecords({ chunks: chunksOf(file), size: file.size }, context);

  const decider = createDecider(ruleSet);
  const moveOf = base === ruleSet ? undefined : createMoveFinder([createDecider(base), decider], settings);
  const decisions = new DecisionCounts(ruleSet);
  const moves = new MoveCounts();
  const months = new Tally();
  const results = csvOf(textWriter("csv", resultLayout(ruleSet, [])));
  const addedFields = addedFieldNames(fields);
  const moved = csvOf(textWriter("csv", moveLayout(addedFields)));
  const moveByKind = new Map<string, Move>();
  const rows = new Map<string, Listed[]>();
  let read = 0;

  for await (const records of input.batches) {
    for (const record of records) {
      const decision = await decider.decide(record, settings);
      const result = decider.resultOf(decision);
      const move = await moveOf?.(record);
      const groups = ["all", ...errorFieldsOf(result).map((field) => `error ${field}`)];
      decisions.add(decision);
      results.add(decision);
      if (result.status !== "error") {
        const month = blankHighDate(result.applyDate)?.slice(0, 7) ?? NO_DATE;
        months.add(month);
        groups.push(`reason ${result.applyReason ?? NO_REASON}`, `month ${month}`);
      }
      if (move) {
        moves.add(move);
        moved.add(
          move,
          addedFields.map((name) => move.record[name]),
        );
        const kind = kindOfValidMove(move);
        if (!moveByKind.has(kind)) moveByKind.set(kind, move);
        groups.push("moved", `move ${describeReasons(move)}`, `shift ${describeShift(move)}`);
      }
      for (const group of groups) {
        const kept = rows.get(group) ?? [];
        if (kept.length < ROWS_KEPT) rows.set(group, [...kept, { record, result, before: move?.old }]);
      }
      if (++read % RECORDS_PER_PAUSE === 0) await pause();
    }
    onProgress(read, input.fractionRead());
    await pause();
  }

  const { errors, byApplyReason, byErrorField } = decisions.toObject();
  const byMove = moves.toObject();
  return {
    read,
    errors,
    moved: moveOf && byMove.moved,
    counts: {
      reason: byApplyReason,
      month: months.toObject(),
      error: byErrorField,
      move: byMove.byApplyReason,
      shift: byMove.byMonths,
    },
    rows,
    moveExamples: [...moveByKind.values()],
    warnings,
    results: ruleSet.results,
    resultsCsv: results.blob(),
    movesCsv: moved.blob(),
  };
}
