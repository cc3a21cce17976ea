/** One pass over a chosen file, with the command line's readers, counts and writers. */

import type { EffectTally } from "../../analysis/diff/effect-tally";
import { kindOfValidMove } from "../../analysis/diff/found-moves";
import { MoveCounts } from "../../analysis/diff/move-counts";
import { moveLayout } from "../../analysis/diff/move-layout";
import type { Move } from "../../analysis/diff/moves";
import { createMoveFinder, describeReasons, describeShift } from "../../analysis/diff/moves";
import { RECORDS_PER_PAUSE } from "../../analysis/search/search";
import type { Writer } from "../../files/output/layout";
import { resultLayout } from "../../files/output/results";
import { textWriter } from "../../files/output/writers";
import { isBuiltIn } from "../../ruleset/merge/definition";
import type { Field } from "../../ruleset/model";
import { createDecider } from "../../runner/decider";
import { DecisionCounts, NO_REASON } from "../../runner/decision-counts";
import { cellNamed, isBlank } from "../../runner/record";
import { blankHighDate, errorFieldsOf } from "../../runner/result";
import { tryOrUndefined } from "../../support/errors";
import { Tally } from "../../support/tally";
import { type CaseloadSource, openCaseload } from "./caseload-file";

const BLOB_LENGTH = 1 << 20;
const NO_DATE = "No Apply Date";

export type Grouping = "reason" | "month" | "warning" | "error" | "move" | "shift";

export interface Caseload {
  read: number;
  errors: number;
  /** Undefined with no draft. */
  moved: number | undefined;
  counts: Record<Grouping, Record<string, number>>;
  /** The positions in the file of the records of each group, by `grouping name`; and by `moved`. */
  positions: Map<string, number[]>;
  /** The first move of each kind. */
  moveExamples: Move[];
  effects: EffectTally;
  warnings: string[];
  /** What was read, and under which rules. */
  source: CaseloadSource;
  resultsCsv: Blob;
  movesCsv: Blob;
}

interface Job {
  ownFields: string[];
  pause(): Promise<void>;
  onProgress(read: number, fraction: number | undefined): void;
}

/** Text goes into blobs as it comes, which a browser may keep on disk. */
function csvOf<T>(writer: Writer<T>) {
  const parts: BlobPart[] = [writer.head];
  let text = "";
  return {
    add(item: T, kept?: unknown[]): void {
      text += writer.item(item, kept);
      if (text.length < BLOB_LENGTH) return;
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

export async function readCaseload(source: CaseloadSource, { ownFields, pause, onProgress }: Job): Promise<Caseload> {
  const { base, ruleSet, settings } = source;
  const warnings: string[] = [];
  const { fields, input } = await openCaseload(source, { ownFields, pause, warn: (text) => void warnings.push(text) });

  const decider = createDecider(ruleSet);
  const moveOf = base === ruleSet ? undefined : createMoveFinder([createDecider(base), decider], settings);
  const decisions = new DecisionCounts(ruleSet);
  const moves = new MoveCounts();
  const months = new Tally();
  const results = csvOf(textWriter("csv", resultLayout(ruleSet, [])));
  const addedFields = addedFieldNames(fields);
  const moved = csvOf(textWriter("csv", moveLayout(addedFields)));
  const moveByKind = new Map<string, Move>();
  const positions = new Map<string, number[]>();
  const removedFields = new Set(
    base.fields.map(({ name }) => name).filter((name) => !ruleSet.definition.fields.has(name)),
  );
  let read = 0;

  for await (const records of input.batches) {
    for (const record of records) {
      const decision = await decider.decide(record, settings);
      const result = decider.resultOf(decision);
      const move = await moveOf?.(record);
      const groups = [...new Set(errorFieldsOf(result))].map((field) => `error ${field}`);
      for (const name of removedFields) {
        if (isBlank(cellNamed(record, name))) continue;
        warnings.push(`Your draft has no field ${name}, and so ignores that column.`);
        removedFields.delete(name);
      }
      decisions.add(decision);
      results.add(decision);
      if (result.status !== "error") {
        const month = blankHighDate(result.applyDate)?.slice(0, 7) ?? NO_DATE;
        months.add(month);
        groups.push(`reason ${result.applyReason ?? NO_REASON}`, `month ${month}`);
        groups.push(...result.warnings.map((code) => `warning ${code}`));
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
        if (!positions.has(group)) positions.set(group, []);
        positions.get(group)?.push(read);
      }
      if (++read % RECORDS_PER_PAUSE === 0) await pause();
    }
    onProgress(read, input.fractionRead());
    await pause();
  }

  const { errors, byApplyReason, byWarning, byErrorField } = decisions.toObject();
  const byMove = moves.toObject();
  return {
    read,
    errors,
    moved: moveOf && byMove.moved,
    counts: {
      reason: byApplyReason,
      month: months.toObject(),
      warning: byWarning,
      error: byErrorField,
      move: byMove.byApplyReason,
      shift: byMove.byMonths,
    },
    positions,
    moveExamples: [...moveByKind.values()],
    effects: moves.effects,
    warnings,
    source,
    resultsCsv: results.blob(),
    movesCsv: moved.blob(),
  };
}
