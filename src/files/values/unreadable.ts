/** A cell that we will not guess at. */
export class Unreadable {
  /** Follows the field's name and the cell's text in the record's error. */
  constructor(readonly why: string) {}
}
