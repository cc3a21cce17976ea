/** A move, in each output format. */
import { describeOutcome } from "../../explain/explain";
import { type Column, type Layout, plainLayout, type Writer } from "../../files/output/layout";
import { errorsText } from "../../files/output/results";
import { readResultField } from "../../runner/result";
import type { Result } from "../../runner/types";
import { printable } from "../../support/text";
import { headingOf } from "./effect-words";
import { incomeDirection } from "./effects";
import { describeReasons, describeShift, fieldsBesideHeadline, fieldText, type Move, programOf } from "./moves";

function bothSides(name: string, kind: "date" | "text", cell: (result: Result) => unknown): Column<Move>[] {
  return (["old", "new"] as const).map((side) => ({
    name: side + name,
    kind,
    always: kind === "date",
    cell: (move) => cell(move[side]),
  }));
}

const COLUMNS: Column<Move>[] = [
  { name: "id", kind: "id", cell: ({ id }) => id },
  { name: "caseId", kind: "id", cell: ({ old }) => old.caseId },
  { name: "program", cell: programOf },
  ...bothSides("Status", "text", ({ status }) => status),
  ...bothSides("ApplyDate", "date", (result) => readResultField(result, "applyDate")),
  ...bothSides("ApplyReason", "text", (result) =>
    result.status === "error" ? errorsText(result.errors) : result.applyReason,
  ),
  { name: "changed", kind: "list", cell: ({ changed }) => changed.join(";") },
];

export function moveLayout(keep: readonly string[]): Layout<Move> {
  const layout = plainLayout(COLUMNS, ["record", "old", "new"], keep);
  return {
    ...layout,
    json: ({ id, changed, record, old, new: now }, kept) => layout.json({ id, changed, record, old, new: now }, kept),
  };
}

export function sideText(result: Result, changed: string[]): string {
  if (result.status === "error") return `Error. ${errorsText(result.errors)}`;
  const others = fieldsBesideHeadline(changed);
  return [describeOutcome(result), ...others.map((field) => `${field}: ${fieldText(result, field)}.`)].join(" ");
}

export function describeIncome(record: Move["record"]): string | undefined {
  const direction = incomeDirection(record);
  return direction && `income ${direction === "stays" ? "stays the same" : direction}`;
}

/** An example means nothing without its record, so in place of a table each gets a paragraph. Give them in order of their effects. */
export function createExampleWriter(): Writer<Move> {
  let heading: string | undefined;
  return {
    head: "",
    item(move) {
      const startsGroup = heading !== headingOf(move);
      heading = headingOf(move);
      const about = [programOf(move), describeIncome(move.record), describeReasons(move), describeShift(move)];
      const lines = [
        ...(startsGroup ? [`${heading}:`, ""] : []),
        `${move.id}: ${about.filter(Boolean).join(", ")}`,
        `  Record: ${JSON.stringify(move.record)}`,
        `  Old: ${sideText(move.old, move.changed)}`,
        `  New: ${sideText(move.new, move.changed)}`,
      ];
      return `${lines.map(printable).join("\n")}\n\n`;
    },
    tail: () => "",
  };
}
