/** Caches for pure functions. Each has a bounded size, so that memory stays flat over any caseload. */

const NOTHING_YET = Symbol();
const NUMBER_SLOTS = 8192;
const NO_KEY = -(2 ** 31);
const MAX_TEXTS = 20_000;
const MAX_TEXT_LENGTH = 300;

/** For whole numbers that lie close together, as days do. Two keys that fall in the same slot take turns in it. */
export function memoByNumber<T>(compute: (key: number) => T): (key: number) => T {
  const keys = new Int32Array(NUMBER_SLOTS).fill(NO_KEY);
  const values = new Array<T>(NUMBER_SLOTS);
  return (key) => {
    const slot = key & (NUMBER_SLOTS - 1);
    if (keys[slot] !== key) {
      values[slot] = compute(key);
      keys[slot] = key;
    }
    return values[slot] as T;
  };
}

/**
 * Gives V8's one shared copy of a text, which it makes for any property name. That copy is quick to compare. And unlike
 * a slice of a longer text, it does not keep a whole chunk of a file in memory.
 */
export const intern = (text: string): string => Object.keys({ [text]: null })[0] ?? text;

/** For short texts that repeat. It starts afresh when full. */
export function memoByText<T extends NonNullable<unknown> | null>(compute: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => {
    const hit = known.get(key);
    if (hit !== undefined) return hit;
    if (key.length > MAX_TEXT_LENGTH) return compute(key);
    if (known.size >= MAX_TEXTS) known.clear();
    const copy = intern(key);
    const value = compute(copy);
    known.set(copy, value);
    return value;
  };
}

/** For an object that lives long and never changes. The last one asked for is the quickest. */
export function memoByObject<K extends object, T extends object | string>(compute: (key: K) => T): (key: K) => T {
  const known = new WeakMap<K, T>();
  return memoLast((key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as T;
  });
}

/** Remembers only the last answer, for a function that is nearly always asked the same thing. */
export function memoLast<K, T>(compute: (key: K) => T): (key: K) => T {
  let lastKey: K | typeof NOTHING_YET = NOTHING_YET;
  let lastValue: T;
  return (key) => {
    if (key !== lastKey) {
      lastValue = compute(key);
      lastKey = key;
    }
    return lastValue;
  };
}
