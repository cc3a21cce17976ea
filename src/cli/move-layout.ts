/** A move, in each output format. */
import { fieldText, HEADLINE_FIELDS, type Move, programOf, reasonsOf, shiftOf } from "../analysis/moves";
import { outcomeOf } from "../explain/explain";
import { csvCell, jsonText, shownDate } from "../files/output/cells";
import type { Layout, Writer } from "../files/output/formats";
import { errorsText, keptColumns, resultLayout } from "../files/output/results";
import type { Result } from "../runner/types";
import { printable } from "../support/text";

const COLUMNS = [
  "id",
  "caseId",
  "program",
  "oldStatus",
  "newStatus",
  "oldApplyDate",
  "newApplyDate",
  "oldApplyReason",
  "newApplyReason",
  "changed",
];

function cellsOf(move: Move): unknown[] {
  const sides = [move.old, move.new];
  return [
    move.id,
    move.old.caseId,
    programOf(move),
    ...sides.map(({ status }) => status),
    ...sides.map((result) => (result.status === "error" ? "" : shownDate(result.applyDate))),
    ...sides.map((result) => (result.status === "error" ? errorsText(result) : result.applyReason)),
    move.changed.join(";"),
  ];
}

export function moveLayout(keep: string[]): Layout<Move> {
  const own = keptColumns(keep, [...COLUMNS, "record", "old", "new"]);
  const { json } = resultLayout([]);
  return {
    json: (move, kept) =>
      `{"id":${jsonText(move.id)},"changed":${jsonText(move.changed)},"record":${jsonText(move.record)},` +
      `"old":${json(move.old)},"new":${json(move.new)}${own.json(kept)}}`,
    csvColumns: [...COLUMNS, ...keep],
    csv: (move, kept) => cellsOf(move).map(csvCell).join(",") + own.csv(kept),
    tableColumns: [...COLUMNS, ...keep],
    tableCells: (move, kept) => [...cellsOf(move), ...keep.map((_, index) => kept?.[index])],
  };
}

function sideText(result: Result, changed: string[]): string {
  if (result.status === "error") return `Error. ${errorsText(result)}`;
  const others = changed.filter((field) => !HEADLINE_FIELDS.includes(field));
  return [outcomeOf(result), ...others.map((field) => `${field}: ${fieldText(result, field)}.`)].join(" ");
}

/** An example means nothing without its record, so in place of a table each gets a paragraph. */
export const exampleWriter: Writer<Move> = {
  head: "",
  item(move) {
    const lines = [
      `${move.id}: ${programOf(move)}, ${reasonsOf(move)}, ${shiftOf(move)}`,
      `  Record: ${JSON.stringify(move.record)}`,
      `  Old: ${sideText(move.old, move.changed)}`,
      `  New: ${sideText(move.new, move.changed)}`,
    ];
    return `${lines.map(printable).join("\n")}\n\n`;
  },
  tail: () => "",
};
