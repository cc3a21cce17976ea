/** Reads from a stream until `enough`, and gives those items with a stream that starts over from the first. */
export async function lookAhead<T>(
  items: AsyncIterable<T> | Iterable<T>,
  enough: (seen: T[]) => boolean,
): Promise<[seen: T[], all: AsyncGenerator<T>]> {
  const rest = (async function* () {
    yield* items;
  })();
  const seen: T[] = [];
  while (!enough(seen)) {
    const next = await rest.next();
    if (next.done) break;
    seen.push(next.value);
  }
  async function* all(): AsyncGenerator<T> {
    try {
      yield* seen;
      yield* rest;
    } finally {
      await rest.return();
    }
  }
  return [seen, all()];
}
