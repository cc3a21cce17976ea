/** Every record at once: a variable for each field, and what makes a record valid. */

import type { Field, Value } from "../../ruleset/model";
import { isDated } from "../../ruleset/model";
import { assertDefined } from "../../support/assert";
import { roundToCent } from "../../support/money";
import type { Sample } from "../search/sample";
import { DATE_BITS, dateTerm, decodeDate } from "./dates";
import type { Term } from "./terms";
import { bits, FALSE, TRUE } from "./terms";
import type { Symbolic, SymbolicValues } from "./values";
import { NUMBER_BITS, TEXT_BITS } from "./values";

/** The value that Z3 found for each variable that mattered. */
export type Model = ReadonlyMap<Term, number>;

interface Cell extends Symbolic {
  /** For a number this has only the bits that the field needs, and `value` is the same at full width. */
  variable: Term;
}

/** A number field's least and most, in cents for money. */
function boundsInUnits({ kind, least, most }: Field): { least: number; most: number } {
  if (kind === "count") return { least: Math.ceil(least), most: Math.floor(most) };
  return { least: Math.round(roundToCent(least) * 100), most: Math.round(roundToCent(most) * 100) };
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
  cell({ name }: Field): Cell {
    return assertDefined(this.cells.get(name));
  }

  /** The cell is blank, or holds what the field allows. */
  isWellFormed(field: Field): Term {
    const { terms } = this.values;
    return terms.or(terms.not(this.cell(field).given), this.isAllowed(field));
  }

  /** What runner/check-record.ts accepts. */
  isValid(fields: readonly Field[]): Term {
    const { values } = this;
    const isWaived = ({ waiver }: Field): Term => {
      const other = fields.find(({ name }) => name === waiver?.field);
      return waiver && other ? values.isOneOf(values.canonical(this.cell(other), other.choices), waiver.codes) : FALSE;
    };
    const requiredAreGiven = fields
      .filter(({ required }) => required)
      .map((field) => values.terms.or(this.cell(field).given, isWaived(field)));
    return values.terms.and(...fields.map((field) => this.isWellFormed(field)), ...requiredAreGiven);
  }

  /** The record that Z3 found. */
  decode(model: Model): Sample {
    const texts = [...this.values.textNumbers.keys()];
    return this.fields.map((field): Value => {
      const { given, variable } = this.cell(field);
      if (!model.get(given)) return null;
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
    const { terms } = this.values;
    if (field.kind === "money" || field.kind === "count") {
      const bound = boundsInUnits(field).most;
      const width = bound.toString(2).length;
      const variable = terms.variable(width);
      const value = terms.slice(variable, width - 1, 0, NUMBER_BITS);
      return { variable, given: terms.variable(), value, inCents: field.kind === "money", bound };
    }
    const width = isDated(field) ? DATE_BITS : TEXT_BITS;
    const variable = field.kind === "boolean" ? terms.variable() : terms.variable(width);
    const possibleTexts = field.choices && [...field.choices.bySpelling.keys()];
    return { variable, given: terms.variable(), value: variable, possibleTexts };
  }

  private isAllowed(field: Field): Term {
    const { terms, dates } = this.values;
    const cell = this.cell(field);
    const { value } = cell;
    switch (field.kind) {
      case "month":
        return terms.and(dates.isReal(value), terms.equal(value, dates.startOfMonth(value)));
      case "date":
        return terms.and(
          dates.isReal(value),
          ...field.standIns.map((day) => terms.not(terms.equal(value, dateTerm(day)))),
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
