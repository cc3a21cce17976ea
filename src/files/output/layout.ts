import type { ResultField } from "../../ruleset/model";
import { ApplyDateError } from "../../support/errors";
import { looseForm } from "../../support/loose-form";
import { quote } from "../../support/text";
import { displayValue, jsonText } from "./cells";

/** The user's own columns of one record. */
export type KeptCells = unknown[] | undefined;

export interface Column<T> {
  name: string;
  kind?: ResultField["kind"];
  /** A table shows it even when every row is blank. */
  always?: boolean;
  cell(item: T, kept: KeptCells): unknown;
}

/** One item's cells as people read them: high date is blank, and a list is joined. */
export function displayCells<T>(columns: Column<T>[], item: T, kept: KeptCells): unknown[] {
  return columns.map(({ cell, kind }) => displayValue(cell(item, kept), kind));
}

/** How one kind of item looks in each format. */
export interface Layout<T> {
  json(item: T, kept: KeptCells): string;
  columns: Column<T>[];
  /** The same cells as one CSV line, where that must be quick. */
  csv?(item: T, kept: KeptCells): string;
  /** Fewer columns, for a terminal. */
  table?: Column<T>[];
}

/** Each call gives the next text to write. */
export interface Writer<T> {
  head: string;
  item(item: T, kept?: KeptCells): string;
  tail(): string;
  /** For a format that is not plain text: takes that text's bytes, and gives the file's. */
  pack?(bytes: Uint8Array, isLast: boolean): Uint8Array;
}

/** The layout of the columns that `--keep` names. Its `json` gives them as the last members of an object. */
export function keptColumns(keep: readonly string[], taken: readonly string[]) {
  const clash = keep.find((name, index) =>
    [...taken, ...keep.slice(0, index)].some((each) => looseForm(each) === looseForm(name)),
  );
  if (clash !== undefined) {
    throw new ApplyDateError("usage", `The output already has a column ${quote(clash)}. Leave it out of --keep.`);
  }
  const keys = keep.map((name) => `,${jsonText(name)}:`);
  return {
    columns: keep.map((name, index): Column<unknown> => ({ name, cell: (_, kept) => kept?.[index] })),
    json: (kept: KeptCells): string =>
      keep.length === 0 ? "" : keys.map((key, index) => key + jsonText(kept?.[index])).join(""),
  };
}

/** For items that are plain data, and too few to need a quick printer. `keys` are those of an item. */
export function plainLayout<T extends object>(
  columns: Column<T>[],
  keys: string[],
  keep: readonly string[],
): Layout<T> {
  const own = keptColumns(keep, [...columns.map(({ name }) => name), ...keys]);
  return {
    json: (item, kept) => `${jsonText(item).slice(0, -1)}${own.json(kept)}}`,
    columns: [...columns, ...own.columns],
  };
}
