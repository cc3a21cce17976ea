import { joinWords, normalize, quote } from "./text";

const MAX_NAME_LENGTH = 80;
const MAX_LISTED = 12;

/** Typing slips between two words. Swapping two neighbours is one slip. */
export function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? older[j - 2] : undefined;
      const typed = (last[j - 1] ?? 0) + (a[i - 1] === b[j - 1] ? 0 : 1);
      row[j] = Math.min((last[j] ?? 0) + 1, (row[j - 1] ?? 0) + 1, typed, (swapped ?? Infinity) + 1);
    }
    [older, last] = [last, row];
  }
  return last[b.length] ?? 0;
}

/** The known name that `word` most likely stands for, if any is close. */
export function nearest(word: string, known: Iterable<string>): string | undefined {
  const folded = normalize(word.slice(0, MAX_NAME_LENGTH));
  let best: string | undefined;
  let fewest = Infinity;
  for (const name of known) {
    const other = normalize(name);
    const slips = editDistance(folded, other);
    const shorter = Math.min(folded.length, other.length);
    const contained = shorter >= 5 && (other.includes(folded) || folded.includes(other));
    if (slips < fewest && (contained || slips <= Math.max(1, shorter * 0.4))) [best, fewest] = [name, slips];
  }
  return best;
}

/** The fix for an unknown name: the nearest known one, else the choice. */
export function suggestion(word: string, known: Iterable<string>, otherwise = "Check its spelling."): string {
  const names = [...known];
  const near = nearest(word, names);
  if (near !== undefined) return `Did you mean ${quote(near)}?`;
  return names.length > 0 && names.length <= MAX_LISTED ? `Use ${joinWords(names.map(quote), "or")}.` : otherwise;
}
