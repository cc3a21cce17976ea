import { memoLast } from "../../support/memo";

/** From "00" to "99". */
const TWO_DIGITS = Array.from({ length: 100 }, (_, number) => String(number).padStart(2, "0"));
/** How an amount ends, by its cents: "", ".01", and so on. JSON writes 50 cents as ".5". */
const ENDINGS = Array.from({ length: 100 }, (_, cents) => String(cents / 100).slice(1));
const LEAST_CENTS = 100 * 100;
const MOST_CENTS = 2 ** 30;

/**
 * The same text as `JSON.stringify` gives. That is slow, and a history prints three amounts in each row, often equal
 * ones. So an amount of the usual size is put together from its hundreds, its other dollars and its cents.
 */
export const jsonNumber = memoLast((number: number): string => {
  const cents = Math.round(number * 100);
  if (cents < LEAST_CENTS || cents > MOST_CENTS || cents / 100 !== number) return JSON.stringify(number);
  const dollars = Math.floor(cents / 100);
  return `${Math.floor(dollars / 100)}${TWO_DIGITS[dollars % 100]}${ENDINGS[cents % 100]}`;
});
