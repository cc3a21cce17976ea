import { CHAR_CODE_OF_ZERO } from "../../support/text";
import { Unreadable } from "./unreadable";

// Digits with an optional mark between the thousands, and then the cents: 1,200.50 in one, and 1.200,50 in the other.
const DECIMAL_POINT = /^(?:\d+|[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d{0,2}(?:[ ']\d{3})+|(?=\.\d))(?:\.\d*)?$/;
const DECIMAL_COMMA = /^(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+|[1-9]\d{0,2}(?:[ ']\d{3})+|(?=,\d))(?:,\d+)?$/;
// It comes before all the digits or after them all. Taken out of 1200$50, it would leave another amount.
const CURRENCY = /(?<=^[^\d.,]*)(?:(?:us)?\$|usd)|(?:(?:us)?\$|usd)(?=\D*$)/i;
const AMBIGUOUS_SEPARATOR = /^[1-9]\d{0,2}[.,]\d{3}$/;
// In any file, 1.200 is more likely a European's 1200 than an income of $1.20.
const POINT_FOR_THOUSANDS = /^[1-9]\d?\.\d{3}$/;

/** `decimalComma` is for a semicolon file, in which a comma may mark the cents. */
export function readMoney(original: string, decimalComma: boolean, mayBeNegative = false): number | Unreadable {
  // Excel's Accounting format shows zero so.
  if (/^\$\s*-$/.test(original)) return 0;
  const text = original.replace(CURRENCY, "").replace(/\s+/g, " ").trim().replace(/^\+/, "");
  if (/\d/.test(text) && /^[-\u2212\u2013(]|-$/.test(text)) {
    if (!mayBeNegative) return new Unreadable("is negative. Give the monthly amount itself, 0 or more.");
    const magnitude = readMoney(text.replace(/^[-\u2212\u2013]|-$|^\((.*)\)$/, "$1"), decimalComma);
    return typeof magnitude === "number" ? -magnitude : magnitude;
  }
  if ((decimalComma ? AMBIGUOUS_SEPARATOR : POINT_FOR_THOUSANDS).test(text)) {
    return new Unreadable(`is ambiguous here. Write ${text.replace(/\D/, "")}, or give exactly two decimals.`);
  }
  if (/\de[+-]?\d+$/i.test(text)) return new Unreadable("is in scientific notation, which drops digits. Write it out.");
  if (DECIMAL_POINT.test(text)) return Number(text.replace(/[ ',]/g, ""));
  if (!DECIMAL_COMMA.test(text)) return new Unreadable("is not an amount in dollars. Write it as 1200.50.");
  if (decimalComma) return Number(text.replace(/[ '.]/g, "").replace(",", "."));
  return new Unreadable("has a decimal comma, which is read only in a semicolon file. Write it as 1200.50.");
}

// More digits than this could not be counted exactly below.
const MAX_PLAIN_LENGTH = 12;

/** Reads the common case quickly: digits, with perhaps one or two decimals. Undefined for anything else. */
export function plainNumber(text: string): number | undefined {
  if (text.length > MAX_PLAIN_LENGTH) return undefined;
  let digits = 0;
  let divisor = 1;
  for (let index = 0; index < text.length; index++) {
    const digit = text.charCodeAt(index) - CHAR_CODE_OF_ZERO;
    const remaining = text.length - 1 - index;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (text[index] === "." && divisor === 1 && index > 0 && remaining >= 1 && remaining <= 2)
      divisor = 10 ** remaining;
    else return undefined;
  }
  return digits / divisor;
}
