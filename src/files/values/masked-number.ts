/** A sheet's number that its format shows otherwise, such as 123456 shown as B123456. */
export class MaskedNumber {
  /** An id, a text or a kept column takes `shown`. Any other field takes `value`. */
  constructor(
    readonly value: number,
    readonly shown: string,
  ) {}

  toString(): string {
    return this.shown;
  }
}
