const NUMBER_SLOTS = 8192;
const NO_KEY = -(2 ** 31);
const MAX_TEXTS = 20_000;
const MAX_TEXT_LENGTH = 300;

/** For whole numbers that cluster, as days do. A clash overwrites, so memory is fixed. */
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

/** As a property name, V8 keeps one shared copy of a text: it compares by address, and holds no chunk of a file alive. */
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
export function memoByObject<K extends object, T extends object>(compute: (key: K) => T): (key: K) => T {
  const known = new WeakMap<K, T>();
  let last: { key: K; value: T } | undefined;
  return (key) => {
    if (last?.key === key) return last.value;
    last = { key, value: known.get(key) ?? compute(key) };
    known.set(key, last.value);
    return last.value;
  };
}
