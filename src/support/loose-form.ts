/** Decides when two spellings of a value or a heading are the same. */

const DASH = /[\p{Pd}\u2212]/gu;
// As in "PR-RE" or "Provided - Written". In "over -5" the dash is a minus sign, because only the number touches it.
const DASH_BETWEEN_WORDS = /(?<=[\p{L}\p{N}][.)]?)(?:-+|[\s_]+-+(?![\d.]))(?=[\s_(]*[\p{L}\p{N}])/gu;
const THOUSANDS_COMMA = /(?<=\d),(?=\d{3}(?!\d))/g;
const GAP_BETWEEN_DIGITS = /(?<=\d)[\s_,:/]+(?=\d)/g;
const DOT_THAT_IS_NO_DECIMAL_POINT = /\.(?!\d)|(?<=\p{L})\./gu;
// Letters, digits, mathematical signs such as < and +, and the marks ! % . and - all carry meaning.
const MEANINGLESS = /[^\p{L}\p{N}\p{Sm}!%.-]/gu;

/**
 * Two texts with the same loose form are read as the same. So `U.S.` is `US`, and `New Amount ($)` is `newAmount`. But
 * `>130%` is not `<=130%`, and `15` is neither `1.5` nor `1-5`.
 */
export function looseForm(text: string): string {
  return text
    .toLowerCase()
    .replace(DASH, "-")
    .replace(DASH_BETWEEN_WORDS, " ")
    .replace(THOUSANDS_COMMA, "")
    .replace(GAP_BETWEEN_DIGITS, "-")
    .replace(DOT_THAT_IS_NO_DECIMAL_POINT, "")
    .replace(MEANINGLESS, "");
}

/** The index of the name that is exactly this text, or else of the first that is loosely so. It is -1 if none is. */
export function indexOfName(names: readonly string[], text: string): number {
  const exact = names.indexOf(text);
  return exact >= 0 ? exact : names.map(looseForm).indexOf(looseForm(text));
}
