import { Unreadable } from "./unreadable";

const DECIMAL_POINT = /^(?:\d+|[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d{0,2}(?:[ ']\d{3})+|(?=\.\d))(?:\.\d*)?$/;
const DECIMAL_COMMA = /^(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+|[1-9]\d{0,2}(?:[ ']\d{3})+|(?=,\d))(?:,\d+)?$/;
const EITHER = /^[1-9]\d{0,2}[.,]\d{3}$/;
// In any file, 1.200 is more likely a European's 1200 than an income of $1.20.
const POINT_FOR_THOUSANDS = /^[1-9]\d?\.\d{3}$/;

/** `decimalComma` is for a semicolon file, in which a comma may mark the cents. */
export function readMoney(written: string, decimalComma: boolean, mayBeNegative = false): number | Unreadable {
  // Excel's Accounting format shows zero so.
  if (/^\$\s*-$/.test(written)) return 0;
  const text = written
    .replace(/(?:us)?\$|usd/i, "")
    .replace(/\s+/g, " ")
    .trim()
    .replace(/^\+/, "");
  if (/\d/.test(text) && /^[-\u2212\u2013(]|-$/.test(text)) {
    if (!mayBeNegative) return new Unreadable("is negative. Give the monthly amount itself, 0 or more.");
    const size = readMoney(text.replace(/^[-\u2212\u2013]|-$|^\((.*)\)$/, "$1"), decimalComma);
    return typeof size === "number" ? -size : size;
  }
  if ((decimalComma ? EITHER : POINT_FOR_THOUSANDS).test(text)) {
    return new Unreadable(`is ambiguous here. Write ${text.replace(/\D/, "")}, or give exactly two decimals.`);
  }
  if (/\de[+-]?\d+$/i.test(text)) return new Unreadable("is in scientific notation, which drops digits. Write it out.");
  if (DECIMAL_POINT.test(text)) return Number(text.replace(/[ ',]/g, ""));
  if (!DECIMAL_COMMA.test(text)) return new Unreadable("is not an amount in dollars. Write it as 1200.50.");
  if (decimalComma) return Number(text.replace(/[ '.]/g, "").replace(",", "."));
  return new Unreadable("has a decimal comma, which is read only in a semicolon file. Write it as 1200.50.");
}

/** The common case, with no pattern matching: digits, and perhaps one or two decimals. */
export function plainNumber(text: string): number | undefined {
  let cents = 0;
  let scale = 1;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9) cents = cents * 10 + digit;
    else if (text[at] === "." && scale === 1 && at > 0 && at >= text.length - 3) scale = 10 ** (text.length - 1 - at);
    else return undefined;
  }
  return text.length <= 12 && !text.endsWith(".") ? cents / scale : undefined;
}
