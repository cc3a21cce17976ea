import damerauLevenshtein from "damerau-levenshtein";
import { joinWords, normalize, quote } from "./text";

const MAX_NAME_LENGTH = 80;
const MAX_LISTED = 12;

/** The fewest typos that turn one word into the other. Adding, dropping, changing or swapping letters is one each. */
export const editDistance = (a: string, b: string): number => damerauLevenshtein(a, b).steps;

/** "unverified" is close to "verified", and is the worst name that could be offered for it. */
const areOpposites = (a: string, b: string): boolean =>
  ["un", "not", "non"].some((prefix) => a === prefix + b || b === prefix + a);

/** The known name that `word` most likely stands for, if any is close. */
export function nearest(word: string, known: Iterable<string>): string | undefined {
  const typed = normalize(word.slice(0, MAX_NAME_LENGTH));
  let best: string | undefined;
  let bestDistance = Infinity;
  for (const name of known) {
    const candidate = normalize(name);
    if (areOpposites(typed, candidate)) continue;
    const distance = editDistance(typed, candidate);
    const shorterLength = Math.min(typed.length, candidate.length);
    const oneHoldsTheOther = shorterLength >= 5 && (candidate.includes(typed) || typed.includes(candidate));
    const isClose = oneHoldsTheOther || distance <= Math.max(1, shorterLength * 0.4);
    if (isClose && distance < bestDistance) {
      best = name;
      bestDistance = distance;
    }
  }
  return best;
}

/** The fix for an unknown name: the nearest known one, or else a list of them all if they are few. */
export function suggestion(word: string, known: Iterable<string>, otherwise = "Check its spelling."): string {
  const names = [...known];
  const near = nearest(word, names);
  if (near !== undefined) return `Did you mean ${quote(near)}?`;
  return names.length > 0 && names.length <= MAX_LISTED ? `Use ${joinWords(names.map(quote), "or")}.` : otherwise;
}
