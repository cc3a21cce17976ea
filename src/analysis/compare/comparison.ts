/** A parallel run: our results beside another system's, and what a go-live meeting needs to know of the differences. */

import type { Rule } from "../../ruleset/model";
import type { Decision } from "../../runner/decision";
import { WHOLE_RECORD } from "../../runner/record";
import { blankHighDate, errorFieldsOf, readResultField, toRejection } from "../../runner/result";
import type { Result } from "../../runner/types";
import { Tally } from "../../support/tally";
import { truncate } from "../../support/text";
import { describeShiftBetween } from "../diff/moves";
import { type Expected, type ExpectedColumns, unexpectedFields } from "./expected-columns";

const IDS_KEPT = 5;
// Their answers can be anything, and memory must stay flat.
const MAX_KINDS = 1000;
const MAX_REASON_LENGTH = 80;
const NO_ANSWER = { field: WHOLE_RECORD, message: "This record holds no expected answer. Add one, null for a blank." };

/** A record on which the two systems disagree. */
export interface Difference {
  id: string | null;
  changed: string[];
  record: Record<string, unknown>;
  expected: Expected;
  got: Result;
}

/** Differences that are alike: under the same rule, and in the same way. The summary calls these `kinds`. */
export interface DifferenceGroup {
  rule: string;
  basis: string;
  /** Null when they are the same, or were not compared. */
  applyReason: { theirs: string | null; ours: string | null } | null;
  /** Theirs against ours, such as "1 month earlier". */
  applyDate: string | null;
  /** Their Apply Date is before ours, or we have none yet. This is where a family may lose its notice. */
  theirsEarlier: boolean;
  otherFields: string[];
  count: number;
  ids: string[];
}

function describeTheirDate(theirs: string | null, ours: string | null): string {
  if (theirs === null) return "none, where we have one";
  return ours === null ? "set, where we have none" : describeShiftBetween(ours, theirs);
}

/** A new, empty group for differences like this one. */
function groupFor({ changed, expected, got }: Difference, { json }: Rule): DifferenceGroup {
  const theirDate = (expected.applyDate ?? null) as string | null;
  const ourDate = blankHighDate(readResultField(got, "applyDate")) as string | null;
  const reasons = {
    theirs: typeof expected.applyReason === "string" ? truncate(expected.applyReason, MAX_REASON_LENGTH) : null,
    ours: readResultField(got, "applyReason") as string | null,
  };
  const datesDiffer = changed.includes("applyDate");
  return {
    rule: json.name,
    basis: json.source.basis,
    applyReason: changed.includes("applyReason") ? reasons : null,
    applyDate: datesDiffer ? describeTheirDate(theirDate, ourDate) : null,
    theirsEarlier: datesDiffer && theirDate !== null && (ourDate === null || theirDate < ourDate),
    otherFields: changed.filter((name) => name !== "applyDate" && name !== "applyReason"),
    count: 0,
    ids: [],
  };
}

export class Comparison {
  private readonly counts = { agree: 0, differ: 0, errors: 0, assumptions: 0, theirsEarlier: 0 };
  private readonly kinds = new Map<string, DifferenceGroup>();
  private readonly byField = new Tally();
  private readonly byErrorField = new Tally();
  private readonly errorIds: string[] = [];

  constructor(private readonly expectedColumns: ExpectedColumns) {}

  /** Null when there is no difference to list. */
  add({ record, rule }: Decision, result: Result): Difference | null {
    const { expected, errors } = this.expectedColumns.read(record);
    const isReadable = !record.errors?.some(({ field }) => field === WHOLE_RECORD);
    if (isReadable && errors.length === 0 && Object.keys(expected).length === 0) errors.push(NO_ANSWER);
    const ownErrors = result.status === "error" ? result.errors : [];
    const got = errors.length === 0 ? result : toRejection(record, [...ownErrors, ...errors]);
    const changed = errors.length === 0 && isReadable ? unexpectedFields(expected, got) : ["errors"];
    // An error agrees only with a file that expects one.
    if (changed.length === 0 && (got.status !== "error" || expected.status === "error")) {
      this.counts.agree++;
      return null;
    }
    const difference = { id: got.id, changed, record: this.expectedColumns.withoutExpected(record), expected, got };
    const name = got.id ?? got.caseId ?? `line ${record.line}`;
    if (got.status !== "error" && rule) {
      this.addDifference(groupFor(difference, rule), changed, name);
    } else {
      if (++this.counts.errors <= IDS_KEPT) this.errorIds.push(name);
      for (const field of errorFieldsOf(got)) this.byErrorField.add(field);
    }
    return changed.length === 0 ? null : difference;
  }

  private addDifference(fresh: DifferenceGroup, changed: string[], name: string): void {
    this.counts.differ++;
    if (fresh.basis === "assumption") this.counts.assumptions++;
    if (fresh.theirsEarlier) this.counts.theirsEarlier++;
    for (const field of changed) this.byField.add(field);
    const isOneTooMany = this.kinds.size >= MAX_KINDS && !this.kinds.has(JSON.stringify(fresh));
    const kind = isOneTooMany ? { ...fresh, applyReason: null, applyDate: null, otherFields: ["various"] } : fresh;
    const key = JSON.stringify(kind);
    const known = this.kinds.get(key) ?? kind;
    this.kinds.set(key, known);
    if (++known.count <= IDS_KEPT) known.ids.push(name);
  }

  toObject() {
    return {
      ...this.counts,
      byField: this.byField.toObject(),
      byErrorField: this.byErrorField.toObject(),
      errorIds: this.errorIds,
      kinds: [...this.kinds.values()].sort((a, b) => b.count - a.count),
    };
  }
}
