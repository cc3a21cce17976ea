/** Counts by name. */
export class Tally {
  private readonly counts = new Map<string, { count: number }>();

  add(name: string): void {
    const found = this.counts.get(name);
    if (found) found.count++;
    else this.counts.set(name, { count: 1 });
  }

  toObject(): Record<string, number> {
    return Object.fromEntries([...this.counts].map(([name, { count }]) => [name, count]));
  }
}
