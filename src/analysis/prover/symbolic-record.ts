/** Every record at once: a variable for each field, and what makes a record valid. */

import type { Field, Value } from "../../ruleset/model";
import { isDated, isSameField } from "../../ruleset/model";
import { assertDefined } from "../../support/assert";
import { roundToCent } from "../../support/money";
import type { DateRange } from "../search/generate";
import type { Sample } from "../search/sample";
import { DATE_BITS, dateTerm, decodeDate } from "./dates";
import type { Term } from "./terms";
import { bits, FALSE, TRUE, Unencodable } from "./terms";
import type { Symbolic, SymbolicValues } from "./values";
import { NUMBER_BITS, TEXT_BITS } from "./values";

/** The value that Z3 found for each variable that mattered. */
export type Model = ReadonlyMap<Term, number>;

/** A field's fact, with the cell that it is read from. */
interface Cell extends Symbolic {
  /** The record has something in the cell. High date is something, though its fact is blank. */
  isFilled: Term;
  /** What the cell holds. A month's cell may hold any day of the month, and a number's has only the bits it needs. */
  variable: Term;
}

/** A number field's least and most, in cents for money. */
function boundsInUnits({ name, kind, least, most }: Field): { least: number; most: number } {
  if (kind === "count") return { least: Math.ceil(least), most: Math.floor(most) };
  if (roundToCent(least) !== least || roundToCent(most) !== most) {
    throw new Unencodable(`the field ${name} has a limit that is finer than a cent`, "Round it to the cent.");
  }
  return { least: Math.round(least * 100), most: Math.round(most * 100) };
}

export class SymbolicRecord {
  private readonly cells: Map<string, Cell>;

  /** With two rule sets, `fields` are those of both. */
  constructor(
    private readonly values: SymbolicValues,
    readonly fields: readonly Field[],
  ) {
    this.cells = new Map(fields.map((field) => [field.name, this.createCell(field)]));
  }

  /** The field as the record writes it, before a spelling is turned into its code. */
  cell(field: Field): Cell {
    if (this.fields.some((each) => isSameField(each, field))) return assertDefined(this.cells.get(field.name));
    throw new Unencodable(`the field ${field.name} has two types`, "Give it two names.");
  }

  /** The cell is blank, or holds what the field allows. */
  isWellFormed(field: Field): Term {
    const { terms } = this.values;
    return terms.or(terms.not(this.cell(field).isFilled), this.isAllowed(field));
  }

  /** What runner/check-record.ts accepts, in all of a rule set's fields or in some. */
  isValid(fields: readonly Field[], checked = fields): Term {
    const { values } = this;
    const isWaived = ({ waiver }: Field): Term => {
      const other = fields.find(({ name }) => name === waiver?.field);
      return waiver && other ? values.isOneOf(values.canonical(this.cell(other), other.choices), waiver.codes) : FALSE;
    };
    const requiredAreGiven = checked
      .filter(({ required }) => required)
      .map((field) => values.terms.or(this.cell(field).given, isWaived(field)));
    return values.terms.and(...checked.map((field) => this.isWellFormed(field)), ...requiredAreGiven);
  }

  datesWithin({ earliest, latest }: DateRange): Term {
    const { terms, dates } = this.values;
    const isWithin = ({ given, value }: Cell): Term =>
      terms.or(
        terms.not(given),
        terms.and(dates.isAtMost(dateTerm(earliest), value), dates.isAtMost(value, dateTerm(latest))),
      );
    return terms.and(...this.fields.filter(isDated).map((field) => isWithin(this.cell(field))));
  }

  amountsAtMost(dollars: number): Term {
    const { values } = this;
    const amounts = this.fields.filter(({ kind }) => kind === "money").map((field) => this.cell(field));
    return values.terms.not(
      values.terms.or(...amounts.map((cell) => values.compare("bvsgt", cell, values.number(dollars)))),
    );
  }

  /** The record that Z3 found. */
  decode(model: Model): Sample {
    const texts = [...this.values.textNumbers.keys()];
    return this.fields.map((field): Value => {
      const { isFilled, variable } = this.cell(field);
      if (!model.get(isFilled)) return null;
      // Z3 leaves out a variable whose value does not matter.
      const value = model.get(variable) ?? 0;
      switch (field.kind) {
        case "date":
        case "month":
          return decodeDate(value);
        case "boolean":
          return value === 1;
        case "money":
          return value / 100;
        case "count":
          return value;
        default:
          return texts[value] ?? `text ${value}`;
      }
    });
  }

  private createCell(field: Field): Cell {
    const { terms, dates } = this.values;
    const isFilled = terms.variable();
    if (field.kind === "money" || field.kind === "count") {
      const bound = boundsInUnits(field).most;
      const width = bound.toString(2).length;
      const variable = terms.variable(width);
      const value = terms.slice(variable, width - 1, 0, NUMBER_BITS);
      return { isFilled, variable, given: isFilled, value, inCents: field.kind === "money", bound };
    }
    if (isDated(field)) {
      const variable = terms.variable(DATE_BITS);
      const given = terms.and(isFilled, terms.not(dates.isHigh(variable)));
      return { isFilled, variable, given, value: field.kind === "month" ? dates.startOfMonth(variable) : variable };
    }
    const variable = field.kind === "boolean" ? terms.variable() : terms.variable(TEXT_BITS);
    const possibleTexts = field.choices && [...field.choices.bySpelling.keys()];
    return { isFilled, variable, given: isFilled, value: variable, possibleTexts };
  }

  private isAllowed(field: Field): Term {
    const { terms, dates } = this.values;
    const cell = this.cell(field);
    const { value, variable } = cell;
    switch (field.kind) {
      case "month":
      case "date":
        return terms.and(
          terms.or(dates.isReal(variable), dates.isHigh(variable)),
          ...field.standIns.map((day) => terms.differ(variable, dateTerm(day))),
        );
      case "money":
      case "count": {
        const { least, most } = boundsInUnits(field);
        return terms.and(
          terms.apply("bvule", bits(least, NUMBER_BITS), value),
          terms.apply("bvule", value, bits(most, NUMBER_BITS)),
        );
      }
      default:
        return field.choices ? this.values.isOneOf(cell, field.choices.bySpelling.keys()) : TRUE;
    }
  }
}
