/** Figures in a table that look mistyped. The bounds are loose, since a warning that cries wolf is soon ignored. */
import type { TableRowJson } from "../../ruleset/format";
import type { JsonLocation } from "../../ruleset/parse/locations";
import { pluralize, withCommas } from "../../support/text";

/** Of the usual step from one size to the next; and, so that a flat row is left alone, of the figure itself. */
const OFF_BY_SIZE = { ofStep: 0.5, ofFigure: 0.05 };
/** Of the change that the rest of its row shows from a neighbouring row. */
const OFF_BY_YEAR = 0.02;
/** A whole row against the one before. */
const USUAL_CHANGE = { least: 0.95, most: 1.3 };

type Odd = [JsonLocation, message: string];

const median = (numbers: number[]): number => numbers.toSorted((a, b) => a - b)[(numbers.length - 1) >> 1] ?? 0;
const stepOf = ({ amounts }: TableRowJson): number =>
  median(amounts.slice(1).map((amount, at) => amount - (amounts[at] ?? 0)));
const ratios = (row: TableRowJson, other: TableRowJson): number[] =>
  row.amounts.map((amount, at) => amount / (other.amounts[at] ?? Number.NaN));
const changeFrom = (row: TableRowJson, other: TableRowJson): number =>
  median(ratios(row, other).filter(Number.isFinite));

function isOffBySize(row: TableRowJson, at: number): boolean {
  const { amounts } = row;
  const step = stepOf(row);
  // What each of the figures around it would make it. The median is deaf to one of them being the wrong one.
  const around = [-3, -2, -1, 1, 2, 3]
    .filter((by) => amounts[at + by] !== undefined)
    .map((by) => (amounts[at + by] ?? 0) - by * step);
  const expected = median(around);
  const allowed = Math.max(Math.abs(step) * OFF_BY_SIZE.ofStep, expected * OFF_BY_SIZE.ofFigure);
  return around.length >= 3 && Math.abs((amounts[at] ?? 0) - expected) > allowed;
}

function oddIn(row: TableRowJson, index: number, rows: TableRowJson[]): Odd[] {
  const near = [-1, 1, -2, 2].flatMap((by) => rows[index + by] ?? []).slice(0, 2);
  const before = rows[index - 1];
  const odd: Odd[] = [];
  const usualLength = Math.max(...near.map(({ amounts }) => amounts.length));
  if (near.length > 0 && near.every(({ amounts }) => amounts.length > row.amounts.length)) {
    odd.push([
      [row, "amounts"],
      `has ${pluralize(row.amounts.length, "amount")}, and its neighbours up to ${usualLength}`,
    ]);
  } else if (
    row.eachAdditional === undefined &&
    near.length > 0 &&
    near.every((each) => each.eachAdditional !== undefined)
  ) {
    odd.push([[row, "amounts"], 'has no "eachAdditional", and its neighbours have']);
  } else if (before) {
    const change = changeFrom(row, before);
    if (change > 0 && (change < USUAL_CHANGE.least || change > USUAL_CHANGE.most)) {
      odd.push([[row, "amounts"], `is ${Math.round(100 * change)}% of ${before.name}`]);
    }
  }
  for (const [at, amount] of row.amounts.entries()) {
    const isOff = (other: TableRowJson): boolean =>
      Math.abs((ratios(row, other)[at] ?? 0) / changeFrom(row, other) - 1) > OFF_BY_YEAR;
    const byYear = odd.every(([[holder]]) => holder !== row) && near.length > 1 && near.every(isOff);
    const by = isOffBySize(row, at) ? "the sizes beside it" : byYear && "the same size in the rows beside it";
    if (by)
      odd.push([[row.amounts, at], `has ${withCommas(amount)} for size ${at + 1}, which is out of step with ${by}`]);
  }
  const { eachAdditional: each } = row;
  if (
    each !== undefined &&
    row.amounts.length > 2 &&
    Math.abs(each - stepOf(row)) > Math.abs(stepOf(row)) * OFF_BY_SIZE.ofStep
  ) {
    odd.push([
      [row, "eachAdditional"],
      `adds ${withCommas(each)} for each further person, and about ${withCommas(Math.round(stepOf(row)))} before that`,
    ]);
  }
  return odd.map(([at, what]) => [at, `The row ${row.name} ${what}.`]);
}

export const oddFigures = (rows: TableRowJson[]): Odd[] =>
  rows.toSorted((a, b) => (a.from < b.from ? -1 : 1)).flatMap(oddIn);
