/** What a table's first rows tell about the whole of it. */

import { type Field, isDated } from "../../ruleset/model";
import { blankRecord } from "../../runner/record";
import { createCellSetter } from "../values/cells";
import { cellText } from "../values/unreadable";
import type { Row } from "./csv-rows";
import type { DateCell } from "./day-first";
import { type Columns, FIELDS_IN_SURE_HEADER, fieldColumns } from "./header";
import type { ReadContext } from "./read-context";

const isFilled = (cell: unknown): boolean => cellText(cell) !== "";

/** SQL tools draw a line of dashes under their headings. */
export const isUnderline = ({ cells }: Row): boolean => /^-[-+]+$/.test(cells.join("").replace(/\s/g, ""));

/** Spaces around several headings are the file's layout, not part of its values. */
export function isPadded({ cells }: Row): boolean {
  return cells.filter((cell) => isFilled(cell) && typeof cell === "string" && cell !== cell.trim()).length > 1;
}

/**
 * How many cells each row must have: as many as the header, or fewer if its last headings are blank and no row has
 * cells under them. A row may never have more, because that is what an unquoted 1,200 looks like.
 */
export function widthOf({ cells }: Row, sample: Row[]): number {
  const named = cells.findLastIndex(isFilled) + 1;
  return sample.every((row) => row.cells.length === named) ? named : cells.length;
}

/** Whether every one of these rows may do without a required field. */
export function isWaivedIn(sample: Row[], { waiver }: Field, header: Row, context: ReadContext): boolean {
  const by = fieldColumns(header, context).find(({ field }) => field.name === waiver?.field);
  if (!waiver || !by || sample.length === 0) return false;
  const setCell = createCellSetter(context.fields, {});
  return sample.every(({ cells, line }) => {
    const record = blankRecord(context.fields, line);
    setCell(record, by.slot, cells[by.column]);
    return waiver.codes.includes(String(record.cells[by.slot]));
  });
}

export function dateCellsIn(sample: Row[], { fields }: Columns): DateCell[] {
  const dated = fields.filter(({ field }) => isDated(field));
  return sample.flatMap(({ line, cells }) =>
    dated.map(({ field: { name }, column }) => ({ line, name, cell: cells[column] })),
  );
}

/** Warnings for what looks like data and is not read. */
export function unreadData(head: Row[], header: Row, sample: Row[]): string[] {
  const above = head
    .slice(0, head.indexOf(header))
    .find(({ cells }) => cells.filter(isFilled).length > FIELDS_IN_SURE_HEADER);
  const unnamed = header.cells.findIndex(
    (heading, column) => !isFilled(heading) && sample.some(({ cells }) => isFilled(cells[column])),
  );
  return [
    ...(above ? [`Line ${above.line} is above the header, and was taken for a title.`] : []),
    ...(unnamed >= 0 ? [`Column ${unnamed + 1} has no heading, and was ignored.`] : []),
  ];
}
