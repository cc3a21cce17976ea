/** A number or a nested value as its file wrote it, where JavaScript would write it otherwise. */
export class Verbatim {
  constructor(readonly json: string) {}

  toString(): string {
    return this.json;
  }
}

/** For a value that is copied, not computed with: the id 9007199254740993 must not be rounded to ...992. */
export function verbatim(value: unknown, rawJson: string | undefined): unknown {
  if (rawJson === undefined || value === null) return value;
  const printsAsWritten = typeof value !== "object" && String(value) === rawJson;
  const isUnsafeNumber = typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER;
  return printsAsWritten && !isUnsafeNumber ? value : new Verbatim(rawJson);
}
