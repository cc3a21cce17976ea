/** A cell that we will not guess at. */
export class Unreadable {
  /** Follows the field's name and the cell's text in the record's error. */
  constructor(readonly why: string) {}
}

/** A sheet's formula whose saved value, if it has one, may be a filler or out of date. */
export class UntrustedFormula extends Unreadable {
  /** `saved` serves only to find the header, so that a formula in it can be named. */
  constructor(
    why: string,
    readonly saved: string,
  ) {
    super(why);
  }
}

/** A cell's text, for telling what kind of row it is in. */
export function cellText(cell: unknown): string {
  if (cell instanceof Unreadable) return cell instanceof UntrustedFormula ? cell.saved.trim() : "";
  return String(cell ?? "").trim();
}
