/** Figures in a table that look mistyped. The limits are loose, since a warning that is often wrong is soon ignored. */

import { parseDay } from "../../calendar/days";
import type { TableRowJson } from "../../ruleset/format";
import { isSameJson } from "../../ruleset/merge/hash";
import type { FaultParts } from "../../ruleset/parse/fault-parts";
import type { JsonLocation } from "../../ruleset/parse/locations";
import { assertDefined } from "../../support/assert";
import { pluralize, withCommas } from "../../support/text";
import type { Finding } from "./finding";
import { warningAt } from "./finding";

/** A figure may miss what the sizes beside it predict by half the usual step between sizes, or by 5%, whichever is more. */
const TOLERANCE_OF_STEP = 0.5;
const TOLERANCE_OF_FIGURE = 0.05;
/** A figure may change from a nearby row by 2% more or less than the rest of its row does. */
const TOLERANCE_BETWEEN_ROWS = 0.02;
/** A whole row, as a multiple of the row before. */
const USUAL_ROW_CHANGE = { least: 0.95, most: 1.3 };
/** Years and months differ in length by a few days. */
const TOLERANCE_OF_DAYS = 3;

interface OddFigure {
  at: JsonLocation;
  /** Completes "The row X ...". */
  description: string;
  parts?: FaultParts;
}

export function oddFigureFindings(tableRows: TableRowJson[]): Finding[] {
  const rows = tableRows.toSorted((a, b) => (a.from < b.from ? -1 : 1));
  return rows.flatMap((row, index) => {
    const neighbours = [-1, 1, -2, 2].flatMap((distance) => rows[index + distance] ?? []).slice(0, 2);
    const wholeRow = oddRow(row, rows[index - 1], neighbours);
    // When the whole row is odd, comparing each of its figures with other rows would only repeat that.
    const odd = [
      ...oddLength(row, neighbours),
      ...wholeRow,
      ...oddAmounts(row, wholeRow.length > 0 ? [] : neighbours),
      ...oddIncrement(row),
    ];
    return odd.map(({ at, description, parts }) =>
      warningAt(at, "odd-figure", `The row ${row.name} ${description}.`, "Check it against its source.", parts),
    );
  });
}

/** The median of no numbers is NaN, which fails every comparison, so nothing is reported. */
const median = (numbers: number[]): number =>
  numbers.toSorted((a, b) => a - b)[Math.floor((numbers.length - 1) / 2)] ?? Number.NaN;

/** The usual difference from one household size to the next. */
const usualStep = ({ amounts }: TableRowJson): number =>
  median(amounts.slice(1).map((amount, previous) => amount - assertDefined(amounts[previous])));

const ratioAt = (index: number, row: TableRowJson, other: TableRowJson): number =>
  assertDefined(row.amounts[index]) / (other.amounts[index] ?? Number.NaN);

const usualRatio = (row: TableRowJson, other: TableRowJson): number =>
  median(row.amounts.map((_, index) => ratioAt(index, row, other)).filter(Number.isFinite));

const daysIn = ({ from, through }: TableRowJson): number =>
  assertDefined(parseDay(through)) - assertDefined(parseDay(from)) + 1;

function oddLength(row: TableRowJson, [one, other]: TableRowJson[]): OddFigure[] {
  const isAsLong = (a: TableRowJson, b: TableRowJson): boolean => Math.abs(daysIn(a) - daysIn(b)) <= TOLERANCE_OF_DAYS;
  if (!one || !other || !isAsLong(one, other) || isAsLong(row, one)) return [];
  const description = `covers ${pluralize(daysIn(row), "day")}, and the rows beside it about ${withCommas(daysIn(one))}`;
  return [{ at: [row, "through"], description }];
}

function oddRow(row: TableRowJson, previous: TableRowJson | undefined, neighbours: TableRowJson[]): OddFigure[] {
  if (neighbours.length === 0) return [];
  const at: JsonLocation = [row, "amounts"];
  if (neighbours.every(({ amounts }) => amounts.length > row.amounts.length)) {
    const most = Math.max(...neighbours.map(({ amounts }) => amounts.length));
    return [{ at, description: `has ${pluralize(row.amounts.length, "amount")}, and its neighbours up to ${most}` }];
  }
  if (row.eachAdditional === undefined && neighbours.every(({ eachAdditional }) => eachAdditional !== undefined)) {
    return [
      {
        at,
        description: 'has no "eachAdditional", and its neighbours have',
        parts: { kind: "no increment", row: row.name },
      },
    ];
  }
  if (!previous) return [];
  if (isSameJson(row.amounts, previous.amounts))
    return [{ at, description: `repeats the amounts of ${previous.name}` }];
  const ratio = usualRatio(row, previous);
  const isUnusual = ratio > 0 && (ratio < USUAL_ROW_CHANGE.least || ratio > USUAL_ROW_CHANGE.most);
  return isUnusual ? [{ at, description: `is ${Math.round(100 * ratio)}% of ${previous.name}` }] : [];
}

function oddAmounts(row: TableRowJson, neighbours: TableRowJson[]): OddFigure[] {
  return row.amounts.flatMap((amount, index): OddFigure[] => {
    const differsFrom = (other: TableRowJson): boolean =>
      Math.abs(ratioAt(index, row, other) / usualRatio(row, other) - 1) > TOLERANCE_BETWEEN_ROWS;
    const outOfStepWith = (others: string): OddFigure => ({
      at: [row.amounts, index],
      description: `has ${withCommas(amount)} for size ${index + 1}, which is out of step with ${others}`,
    });
    if (isOutOfStepInRow(row, index)) return [outOfStepWith("the sizes beside it")];
    if (neighbours.length > 1 && neighbours.every(differsFrom))
      return [outOfStepWith("the same size in the rows beside it")];
    return [];
  });
}

function isOutOfStepInRow(row: TableRowJson, index: number): boolean {
  const step = usualStep(row);
  // Each nearby figure predicts this one. Their median is right even if one of them is the mistyped figure.
  const predictions = [-3, -2, -1, 1, 2, 3].flatMap((distance) => {
    const nearby = row.amounts[index + distance];
    return nearby === undefined ? [] : [nearby - distance * step];
  });
  const predicted = median(predictions);
  const tolerance = Math.max(Math.abs(step) * TOLERANCE_OF_STEP, predicted * TOLERANCE_OF_FIGURE);
  return predictions.length >= 3 && Math.abs(assertDefined(row.amounts[index]) - predicted) > tolerance;
}

function oddIncrement(row: TableRowJson): OddFigure[] {
  const { eachAdditional, amounts } = row;
  if (eachAdditional === undefined || amounts.length <= 2) return [];
  const step = usualStep(row);
  if (Math.abs(eachAdditional - step) <= Math.abs(step) * TOLERANCE_OF_STEP) return [];
  const description = `adds ${withCommas(eachAdditional)} for each further person, and about ${withCommas(Math.round(step))} before that`;
  return [{ at: [row, "eachAdditional"], description }];
}
