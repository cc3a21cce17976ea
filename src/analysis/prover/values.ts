/** Symbolic values: a fact's value for every record at once, as terms over the record's variables. */

import type { Choices } from "../../ruleset/choices";
import { canonical } from "../../ruleset/choices";
import type { Value, ValueType } from "../../ruleset/model";
import { roundToCent } from "../../support/money";
import { DATE_BITS, dateTerm, MAX_SHIFT_YEARS, SymbolicDates } from "./dates";
import type { Term } from "./terms";
import { bits, FALSE, TermBuilder, TRUE, Unencodable } from "./terms";

export const NUMBER_BITS = 52;
export const TEXT_BITS = 20;
// Beyond this the runner's own arithmetic is no longer exact to the cent.
const MAX_CENTS = 1e14;

const BITS_BY_KIND: Partial<Record<ValueType["kind"], number>> = {
  date: DATE_BITS,
  text: TEXT_BITS,
  money: NUMBER_BITS,
  number: NUMBER_BITS,
};

export interface Symbolic {
  /** True unless the value is blank. */
  given: Term;
  /** It means nothing when the value is blank. */
  value: Term;
  /** For a number: whether its unit is a cent. Whole numbers stay whole, so that one can be a size in a table. */
  inCents?: boolean;
  /**
   * What guards against overflow. For a number, the largest absolute value of its term. For a date, the most years
   * by which it can lie outside the years that a record may hold.
   */
  bound?: number;
  /** For text: all that it can be, if that is known. */
  possibleTexts?: readonly string[];
}

/** A blank, and a date straight from a record, have the bound 0. */
export const boundOf = ({ bound = 0 }: Symbolic): number => bound;

export interface Option {
  when: Term;
  use: Symbolic;
}

export class SymbolicValues {
  readonly terms = new TermBuilder();
  readonly dates = new SymbolicDates(this.terms);
  /** Z3 sees each text as a number, given in order of first use. */
  readonly textNumbers = new Map<string, number>();

  textTerm(text: string): Term {
    const number = this.textNumbers.get(text) ?? this.textNumbers.size;
    this.textNumbers.set(text, number);
    return bits(number, TEXT_BITS);
  }

  blank({ kind }: ValueType): Symbolic {
    const width = BITS_BY_KIND[kind];
    return { given: FALSE, value: width ? bits(0, width) : FALSE, possibleTexts: [] };
  }

  /** Of a list, only that it is given is encoded. What reads a list takes its items straight from the rules. */
  constant(type: ValueType, value: Value): Symbolic {
    if (value === null) return this.blank(type);
    if (typeof value === "string") return this.text(value);
    if (typeof value !== "number") return { given: TRUE, value: value === true ? TRUE : FALSE };
    return type.kind === "date" ? { given: TRUE, value: dateTerm(value) } : this.number(value);
  }

  text(value: string): Symbolic {
    return { given: TRUE, value: this.textTerm(value), possibleTexts: [value] };
  }

  number(value: number): Symbolic {
    if (roundToCent(value) !== value)
      throw new Unencodable(`the figure ${value} is finer than a cent`, "Round it to the cent.");
    const inCents = !Number.isInteger(value);
    const units = inCents ? Math.round(value * 100) : value;
    this.checkBound(Math.abs(value) * 100);
    return { given: TRUE, value: bits(units, NUMBER_BITS), inCents, bound: Math.abs(units) };
  }

  /** An item of a list that a fact of this type is looked for in. */
  listItem(item: string | number, { choices }: ValueType): Symbolic {
    return typeof item === "number" ? this.number(item) : this.text(canonical(item, choices));
  }

  checkBound(cents: number): number {
    if (cents > MAX_CENTS)
      throw new Unencodable(
        "an amount in the rules can pass a trillion dollars",
        'Give the fields behind it a smaller "most".',
      );
    return cents;
  }

  /** The result of date arithmetic on `from`, which is blank if `from` is blank or high date. */
  shiftedDate(from: Symbolic, value: Term, maxDays: number): Symbolic {
    const bound = boundOf(from) + maxDays / 365;
    if (bound > MAX_SHIFT_YEARS)
      throw new Unencodable(
        `a date in the rules can move by over ${MAX_SHIFT_YEARS} years`,
        "Add fewer days or months to it.",
      );
    return { given: this.terms.and(from.given, this.terms.not(this.dates.isHigh(from.value))), value, bound };
  }

  toCents(number: Symbolic): Symbolic {
    if (number.inCents) return number;
    const value = this.terms.apply("bvmul", number.value, bits(100, NUMBER_BITS));
    return { given: number.given, value, inCents: true, bound: this.checkBound(100 * boundOf(number)) };
  }

  inSameUnit(a: Symbolic, b: Symbolic): [Symbolic, Symbolic] {
    return a.inCents || b.inCents ? [this.toCents(a), this.toCents(b)] : [a, b];
  }

  choose(when: Term, ifTrue: Symbolic, ifFalse: Symbolic): Symbolic {
    const [yes, no] = this.inSameUnit(ifTrue, ifFalse);
    // A blank's value means nothing, so there is no need to choose it.
    let value: Term;
    if (yes.given === FALSE) value = no.value;
    else if (no.given === FALSE) value = yes.value;
    else value = this.terms.ifThenElse(when, yes.value, no.value);
    return {
      given: this.terms.ifThenElse(when, yes.given, no.given),
      value,
      inCents: yes.inCents,
      bound: Math.max(boundOf(yes), boundOf(no)),
      possibleTexts: yes.possibleTexts && no.possibleTexts && [...new Set([...yes.possibleTexts, ...no.possibleTexts])],
    };
  }

  firstThatFits(options: Option[], otherwise: Symbolic): Symbolic {
    return options.reduceRight((rest, { when, use }) => this.choose(when, use, rest), otherwise);
  }

  /** True when both are given, and the comparison holds. */
  compare(smtOperator: string, a: Symbolic, b: Symbolic): Term {
    const { terms } = this;
    const [{ value: left }, { value: right }] = this.inSameUnit(a, b);
    const comparison = smtOperator === "=" ? terms.equal(left, right) : terms.apply(smtOperator, left, right);
    return terms.and(a.given, b.given, comparison);
  }

  /** True when they are equal, or both blank. */
  isSame(a: Symbolic, b: Symbolic): Term {
    const { terms } = this;
    return terms.or(terms.and(terms.not(a.given), terms.not(b.given)), this.compare("=", a, b));
  }

  isOneOf(text: Symbolic, texts: Iterable<string>): Term {
    return this.terms.or(...[...texts].map((each) => this.terms.equal(text.value, this.textTerm(each))));
  }

  /** A text that is a key of the map becomes the key's value. Any other text stays as it is. */
  mapText(text: Symbolic, map: ReadonlyMap<string, string>): Symbolic {
    const { given, possibleTexts } = text;
    let { value } = text;
    for (const [from, to] of map) {
      if (from === to || (possibleTexts && !possibleTexts.includes(from))) continue;
      value = this.terms.ifThenElse(this.isOneOf(text, [from]), this.textTerm(to), value);
    }
    const mapped = possibleTexts?.map((each) => map.get(each) ?? each);
    return { given, value, possibleTexts: mapped && [...new Set(mapped)] };
  }

  /** What the function `canonical` does to one value. */
  canonical(text: Symbolic, choices: Choices | undefined): Symbolic {
    return choices ? this.mapText(text, choices.bySpelling) : text;
  }
}
