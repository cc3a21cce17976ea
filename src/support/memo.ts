const NUMBER_SLOTS = 8192;
const MOST_TEXTS = 20_000;
const LONGEST_TEXT = 300;

/** For whole numbers that cluster, as days do. A clash overwrites, so memory is fixed. */
export function memoByNumber<T>(compute: (key: number) => T): (key: number) => T {
  const keys = new Float64Array(NUMBER_SLOTS).fill(Number.NaN);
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

/** For short texts that repeat. It starts afresh when full. */
export function memoByText<T extends NonNullable<unknown> | null>(compute: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => {
    const hit = known.get(key);
    if (hit !== undefined) return hit;
    if (key.length > LONGEST_TEXT) return compute(key);
    if (known.size >= MOST_TEXTS) known.clear();
    // As a property name, V8 keeps one shared copy: it compares by address, and holds no chunk of a file alive.
    const [copy = key] = Object.keys({ [key]: null });
    const value = compute(copy);
    known.set(copy, value);
    return value;
  };
}
