/** A number or a nested value as its file wrote it, where JavaScript would write it otherwise. */
export class Verbatim {
  constructor(readonly json: string) {}

  toString(): string {
    return this.json;
  }
}

/** For what is copied, not computed with: 9007199254740993 must not become ...992. */
export function verbatim(value: unknown, written: string | undefined): unknown {
  const isExact = written === undefined || value === null || (typeof value !== "object" && String(value) === written);
  return isExact && !(typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER)
    ? value
    : new Verbatim(written ?? "");
}
