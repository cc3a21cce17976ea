/** A fact's value for every record at once: whether it is given, and what it is if so. */
import { type Choices, canonical } from "../../ruleset/choices";
import type { Value, ValueType } from "../../ruleset/model";
import { roundToCent } from "../../support/money";
import { DATE_BITS, dateTerm, SymbolicDates, YEARS_OF_REACH } from "./dates";
import { bits, FALSE, type Term, TermBuilder, TRUE, Unencodable } from "./terms";

export const NUMBER_BITS = 52;
export const TEXT_BITS = 20;
// Beyond this the runner's own arithmetic is no longer exact to the cent.
const MAX_CENTS = 1e14;

export interface Symbolic {
  given: Term;
  value: Term;
  /** A number in cents, not in wholes. Counts stay whole, for a table's look-up. */
  inCents?: boolean;
  /** For a number, the most that its term can be in size; for a date, the years by which it may have been moved. */
  reach?: number;
  /** For text, all that it can be, if that is known. */
  possibleTexts?: readonly string[];
}

export class SymbolicValues {
  readonly terms = new TermBuilder();
  readonly dates = new SymbolicDates(this.terms);
  /** A text is its place in this list. */
  readonly texts = new Map<string, number>();

  textTerm(text: string): Term {
    if (!this.texts.has(text)) this.texts.set(text, this.texts.size);
    return bits(this.texts.get(text) ?? 0, TEXT_BITS);
  }

  blank({ kind }: ValueType): Symbolic {
    const width =
      kind === "date"
        ? DATE_BITS
        : kind === "text"
          ? TEXT_BITS
          : kind === "money" || kind === "number"
            ? NUMBER_BITS
            : 0;
    return { given: FALSE, value: width > 0 ? bits(0, width) : FALSE, possibleTexts: [] };
  }

  /** A list is only given or not: the functions that read one take its items from the rules. */
  constant(type: ValueType, value: Value): Symbolic {
    if (value === null) return this.blank(type);
    if (typeof value === "string") return { given: TRUE, value: this.textTerm(value), possibleTexts: [value] };
    if (typeof value !== "number") return { given: TRUE, value: value === true ? TRUE : FALSE };
    return type.kind === "date" ? { given: TRUE, value: dateTerm(value) } : this.number(value);
  }

  number(value: number): Symbolic {
    if (roundToCent(value) !== value) throw new Unencodable(`the figure ${value} is finer than a cent`);
    const inCents = !Number.isInteger(value);
    const units = inCents ? Math.round(value * 100) : value;
    this.checkSize(Math.abs(value) * 100);
    return { given: TRUE, value: bits(units, NUMBER_BITS), inCents, reach: Math.abs(units) };
  }

  checkSize(cents: number): number {
    if (cents > MAX_CENTS) throw new Unencodable("an amount in the rules can pass a trillion dollars");
    return cents;
  }

  /** A date that a function has moved by up to so many days. */
  shiftedDate(from: Symbolic, value: Term, days: number): Symbolic {
    const reach = (from.reach ?? 0) + Math.abs(days) / 365;
    if (reach > YEARS_OF_REACH) throw new Unencodable(`a date in the rules can move by over ${YEARS_OF_REACH} years`);
    return { given: this.terms.and(from.given, this.terms.not(this.dates.isHigh(from.value))), value, reach };
  }

  toCents(number: Symbolic): Symbolic {
    if (number.inCents) return number;
    const value = this.terms.apply("bvmul", number.value, bits(100, NUMBER_BITS));
    return { given: number.given, value, inCents: true, reach: this.checkSize(100 * (number.reach ?? 0)) };
  }

  /** Two values in the same unit. */
  aligned(a: Symbolic, b: Symbolic): [Symbolic, Symbolic] {
    return a.inCents || b.inCents ? [this.toCents(a), this.toCents(b)] : [a, b];
  }

  choose(when: Term, first: Symbolic, second: Symbolic): Symbolic {
    const [yes, no] = this.aligned(first, second);
    return {
      given: this.terms.ifThenElse(when, yes.given, no.given),
      value:
        yes.given === FALSE
          ? no.value
          : no.given === FALSE
            ? yes.value
            : this.terms.ifThenElse(when, yes.value, no.value),
      inCents: yes.inCents,
      reach: Math.max(yes.reach ?? 0, no.reach ?? 0),
      possibleTexts: yes.possibleTexts && no.possibleTexts && [...new Set([...yes.possibleTexts, ...no.possibleTexts])],
    };
  }

  /** The first that fits. */
  firstOf(options: [when: Term, value: Symbolic][], otherwise: Symbolic): Symbolic {
    return options.reduceRight((rest, [when, value]) => this.choose(when, value, rest), otherwise);
  }

  /** Both are given, and this holds of their terms. */
  compare(operator: string, a: Symbolic, b: Symbolic): Term {
    const [left, right] = this.aligned(a, b);
    const holds =
      operator === "="
        ? this.terms.equal(left.value, right.value)
        : this.terms.apply(operator, left.value, right.value);
    return this.terms.and(a.given, b.given, holds);
  }

  isSame(a: Symbolic, b: Symbolic): Term {
    return this.terms.or(this.terms.and(this.terms.not(a.given), this.terms.not(b.given)), this.compare("=", a, b));
  }

  isOneOf(text: Symbolic, texts: Iterable<string>): Term {
    return this.terms.or(...[...texts].map((each) => this.terms.equal(text.value, this.textTerm(each))));
  }

  /** Each of these texts becomes another; any other stays. */
  mapped(text: Symbolic, map: ReadonlyMap<string, string>): Symbolic {
    const changes = [...map].filter(([from, to]) => from !== to && (text.possibleTexts?.includes(from) ?? true));
    const value = changes.reduce(
      (rest, [from, to]) => this.terms.ifThenElse(this.isOneOf(text, [from]), this.textTerm(to), rest),
      text.value,
    );
    return {
      given: text.given,
      value,
      possibleTexts: text.possibleTexts && [...new Set(text.possibleTexts.map((each) => map.get(each) ?? each))],
    };
  }

  /** As `respelt` does for one value. */
  canonical(text: Symbolic, choices: Choices | undefined): Symbolic {
    return choices ? this.mapped(text, choices.bySpelling) : text;
  }

  item(item: string | number, { choices }: ValueType): Symbolic {
    return typeof item === "number" ? this.number(item) : this.constant({ kind: "text" }, canonical(item, choices));
  }
}
