const FIRST_CAPACITY = 256;
const MAX_LOAD = 0.85;

/**
 * Remembers which keys it has seen, in 8 bytes for each, where a Set of the texts would need over 100. It holds only a
 * 64-bit hash, so among 3.4 million keys, two are taken for one about once in three million sets.
 */
export class FingerprintSet {
  /** A hash table with open addressing. Each entry is two numbers, and the second is never 0 unless the entry is free. */
  private table = new Int32Array(2 * FIRST_CAPACITY);
  private size = 0;

  /** Adds a key that is made of several texts. Gives false if the set already had it. */
  add(parts: readonly string[]): boolean {
    let first = 0x811c9dc5;
    let second = 0x2545f491;
    for (const part of parts) {
      // The length follows each part's characters, so that "ab", "c" is not "a", "bc".
      for (let index = 0; index <= part.length; index++) {
        const code = index < part.length ? part.charCodeAt(index) : ~index;
        first = Math.imul(first ^ code, 0x9e3779b1);
        first ^= first >>> 15;
        second = Math.imul(second ^ code, 0x85ebca77);
        second ^= second >>> 13;
      }
    }
    if (!this.insert(first, second || 1)) return false;
    if (++this.size > (this.table.length / 2) * MAX_LOAD) this.grow();
    return true;
  }

  private insert(first: number, second: number): boolean {
    const { table } = this;
    const mask = table.length - 1;
    for (let index = (first << 1) & mask; ; index = (index + 2) & mask) {
      if (table[index] === first && table[index + 1] === second) return false;
      if (table[index + 1] !== 0) continue;
      table[index] = first;
      table[index + 1] = second;
      return true;
    }
  }

  private grow(): void {
    const old = this.table;
    this.table = new Int32Array(2 * old.length);
    for (let index = 0; index < old.length; index += 2) {
      if (old[index + 1] !== 0) this.insert(old[index] as number, old[index + 1] as number);
    }
  }
}
