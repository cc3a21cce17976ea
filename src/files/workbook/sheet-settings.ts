/** What a sheet says after its rows, and which must be known before they are read. */

import { isTrue, type Workbook } from "./parts";
import type { CellRange } from "./ranges";
import { parseRange } from "./ranges";
import { textsOf } from "./xml";
import type { Part } from "./zip";

export interface SheetSettings {
  /** The merged ranges that start on each row. */
  merges: Map<number, CellRange[]>;
  /** Why no formula's saved value can be trusted, if none can. */
  whyUncalculated: string | undefined;
}

const SETTING_TAG = /mergeCell|sheetCalcPr/;
const LONGEST_TAG = "sheetCalcPr".length;

/** For a look at a sheet's first rows, which does not need the rest to be read. */
export const NO_SHEET_SETTINGS: SheetSettings = { merges: new Map(), whyUncalculated: undefined };

/** Reads the whole part, so that a failed checksum is also known before any record is decided. */
export async function readSheetSettings(
  xml: Part,
  book: Workbook,
  pause?: () => Promise<void>,
): Promise<SheetSettings> {
  // Most sheets have no such settings, and searching the text is much quicker than parsing it.
  let hasSettings = false;
  // A tag may be split between two pieces of text.
  let endOfLastPiece = "";
  for (const piece of textsOf(xml)) {
    const text = endOfLastPiece + piece;
    hasSettings ||= SETTING_TAG.test(text);
    endOfLastPiece = text.slice(-LONGEST_TAG);
    await pause?.();
  }

  const settings: SheetSettings = { merges: new Map(), whyUncalculated: book.whyUncalculated };
  await book.read(hasSettings ? xml : undefined, {
    open(tag, attribute) {
      if (tag === "sheetCalcPr" && isTrue(attribute("fullCalcOnLoad"))) {
        settings.whyUncalculated ??= "in a sheet that is marked to be recalculated when it is opened";
      } else if (tag === "mergeCell") {
        const range = parseRange(attribute("ref") ?? "");
        settings.merges.set(range.firstRow, [...(settings.merges.get(range.firstRow) ?? []), range]);
      }
    },
  });
  return settings;
}
