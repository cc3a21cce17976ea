/** Every record at once: a variable for each field, and what makes a record valid. */
import { startOfMonth } from "../../calendar/days";
import { type Field, isDated, type Value } from "../../ruleset/model";
import { roundToCent } from "../../support/money";
import type { Sample } from "../search/sample";
import { DATE_BITS, dateTerm, decodeDate } from "./dates";
import { bits, type Term, TRUE } from "./terms";
import { NUMBER_BITS, type Symbolic, type SymbolicValues, TEXT_BITS } from "./values";

/** A solver's value for each variable that mattered. */
export type Model = ReadonlyMap<Term, number>;

const unitsOf = ({ kind }: Field, bound: number): number =>
  Math.round(kind === "money" ? roundToCent(bound) * 100 : bound);

export class SymbolicRecord {
  private readonly cells = new Map<string, Symbolic & { variable: Term }>();

  /** With two rule sets, `fields` are those of both. */
  constructor(
    private readonly values: SymbolicValues,
    readonly fields: readonly Field[],
  ) {
    for (const field of fields) {
      const isNumber = field.kind === "money" || field.kind === "count";
      const reach = isNumber ? unitsOf(field, field.most) : undefined;
      const width = reach !== undefined ? reach.toString(2).length : isDated(field) ? DATE_BITS : TEXT_BITS;
      const variable = values.terms.variable(field.kind === "boolean" ? undefined : width);
      const value = isNumber ? values.terms.slice(variable, width - 1, 0, NUMBER_BITS) : variable;
      const possibleTexts = field.choices && [...field.choices.bySpelling.keys()];
      this.cells.set(field.name, {
        variable,
        given: values.terms.variable(),
        value,
        inCents: field.kind === "money",
        reach,
        possibleTexts,
      });
    }
  }

  /** As it is written in the record, before any spelling is read. */
  cell({ name }: Field): Symbolic {
    return this.cells.get(name) as Symbolic;
  }

  /** The cell is blank, or holds what the field allows. */
  isWellFormed(field: Field): Term {
    const { terms, dates } = this.values;
    const cell = this.cell(field);
    const { kind, choices, least, most, standIns } = field;
    let fits = choices ? this.values.isOneOf(cell, choices.bySpelling.keys()) : TRUE;
    if (kind === "month")
      fits = terms.and(dates.isReal(cell.value), terms.equal(cell.value, dates.startOfMonth(cell.value)));
    if (kind === "date")
      fits = terms.and(
        dates.isReal(cell.value),
        ...standIns.map((day) => terms.not(terms.equal(cell.value, dateTerm(day)))),
      );
    if (kind === "money" || kind === "count") {
      const [low, high] = (kind === "count" ? [Math.ceil(least), Math.floor(most)] : [least, most]).map((bound) =>
        bits(unitsOf(field, bound), NUMBER_BITS),
      );
      fits = terms.and(terms.apply("bvule", low as Term, cell.value), terms.apply("bvule", cell.value, high as Term));
    }
    return terms.or(terms.not(cell.given), fits);
  }

  isValid(fields: readonly Field[]): Term {
    const { terms } = this.values;
    const isWaived = ({ waiver }: Field): Term[] =>
      fields
        .filter(({ name }) => name === waiver?.field)
        .map((by) => this.values.isOneOf(this.values.canonical(this.cell(by), by.choices), waiver?.codes ?? []));
    const present = fields
      .filter(({ required }) => required)
      .map((field) => terms.or(this.cell(field).given, ...isWaived(field)));
    return terms.and(...fields.map((field) => this.isWellFormed(field)), ...present);
  }

  sampleIn(model: Model): Sample {
    const texts = [...this.values.texts.keys()];
    return this.fields.map(({ name, kind }): Value => {
      const { given, variable } = this.cells.get(name) ?? { given: "", variable: "" };
      const value = model.get(variable) ?? 0;
      if (!model.get(given)) return null;
      if (kind === "text" || kind === "id") return texts[value] ?? `text ${value}`;
      if (kind === "date" || kind === "month")
        return kind === "date" ? decodeDate(value) : startOfMonth(decodeDate(value) ?? 0);
      return kind === "boolean" ? value === 1 : kind === "money" ? value / 100 : value;
    });
  }
}
