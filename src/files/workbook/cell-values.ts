/** The value of one cell of a sheet. */

import { MaskedNumber } from "../values/masked-number";
import { UntrustedFormula } from "../values/unreadable";
import { Verbatim } from "../values/verbatim";
import type { NumberFormat } from "./number-formats";
import { applyMask } from "./number-formats";
import { isTrue, type Workbook } from "./parts";
import { clockOf, dateTimeOfSerial } from "./serials";
import { unescaped } from "./xml";
import { DamagedWorkbook } from "./zip";

/** A cell as the sheet's XML has it. */
export interface XmlCell {
  type: string | undefined;
  style: number;
  hasFormula: boolean;
  /** The text of its `<v>`. */
  value: string | undefined;
  /** The text of its `<is>`. */
  inlineText: string | undefined;
}

// Opening and saving is not enough: LibreOffice keeps the fillers, and drops the mark that gave them away.
const RECALCULATE =
  "Force a full recalculation (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice), and save with automatic calculation on.";

export const NO_SAVED_VALUE = new UntrustedFormula(`is a formula with no saved value. ${RECALCULATE}`, "");

/** `whyUncalculated` is the sheet's. Undefined is an empty cell. */
export function cellValue(cell: XmlCell, book: Workbook, whyUncalculated: string | undefined): unknown {
  const { type, hasFormula, value, inlineText } = cell;
  const text = type === "inlineStr" ? (inlineText ?? value) : (value ?? inlineText);
  if (!hasFormula) return text ? savedValue(text, cell, book) : undefined;
  if (text === undefined || (text === "" && type !== "str")) return NO_SAVED_VALUE;
  const saved = text && savedValue(text, cell, book);
  if (!whyUncalculated) return saved;
  return new UntrustedFormula(
    `is a formula ${whyUncalculated}, so its saved value may be wrong. ${RECALCULATE}`,
    String(saved),
  );
}

function savedValue(text: string, { type, style, inlineText }: XmlCell, book: Workbook): unknown {
  if (text === inlineText) return text;
  const written = text.trim();
  if (type === "s") {
    if (book.texts[Number(written)] === undefined) throw new DamagedWorkbook();
    return book.texts[Number(written)];
  }
  if (type === "b") return isTrue(written);
  const number = written === "" ? Number.NaN : Number(written);
  if ((type !== undefined && type !== "n") || !Number.isFinite(number)) return unescaped(text);
  if (Math.abs(number) > Number.MAX_SAFE_INTEGER) return /^[1-9]/.test(written) ? new Verbatim(written) : written;
  return formatted(number, book.formats[style], book.uses1904);
}

function formatted(number: number, format: NumberFormat | undefined, uses1904: boolean): unknown {
  if (!format || number < 0) return number;
  if (format.kind === "mask")
    return Number.isInteger(number) ? new MaskedNumber(number, applyMask(number, format.pieces)) : number;
  if (format.kind === "duration" || (format.kind === "time" && number < 1)) return clockOf(number);
  return dateTimeOfSerial(number, uses1904) ?? number;
}
