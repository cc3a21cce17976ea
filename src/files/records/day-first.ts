/** Refuses a file whose dates are day first. Read month first, some of its records would be decided on wrong dates. */
import { quote } from "../../support/text";
import { howToChoose, onlyOrderOf } from "../values/dates";
import { fileError, type ReadContext } from "./read-context";

/** How many of a file's first records are looked at before any is decided. */
export const RECORDS_SAMPLED = 100;

export interface DateCell {
  line: number;
  /** The field's name. */
  name: string;
  cell: unknown;
}

/** If some date can only be month first, a day-first one is a typo, and is left to be its own record's error. */
export function refuseDayFirst(cells: DateCell[], context: ReadContext): void {
  if (context.dateOrder) return;
  const dates = cells.map((each) => ({ ...each, order: typeof each.cell === "string" && onlyOrderOf(each.cell) }));
  const dayFirst = dates.find(({ order }) => order === "dmy");
  if (!dayFirst || dates.some(({ order }) => order === "mdy")) return;
  const message = `${dayFirst.name} ${quote(dayFirst.cell)} can only be day first. If all the dates are, ${howToChoose("dmy", context) ?? "write them as YYYY-MM-DD"}.`;
  throw fileError(context, message, dayFirst.line);
}
