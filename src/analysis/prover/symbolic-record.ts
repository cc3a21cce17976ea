/** Every record at once: a variable for each field, and what makes a record valid. */
import { startOfMonth } from "../../calendar/days";
import { type Field, isDated, type Value } from "../../ruleset/model";
import { toCents } from "../../support/money";
import type { Sample } from "../search/sample";
import { DATE_BITS, dateTerm, dayIn } from "./dates";
import { bits, type Term, TRUE } from "./terms";
import { NUMBER_BITS, type Symbolic, TEXT_BITS, type Values } from "./values";

/** A solver's value for each variable that mattered. */
export type Model = ReadonlyMap<Term, number>;

const unitsOf = ({ kind }: Field, bound: number): number => Math.round(kind === "money" ? toCents(bound) * 100 : bound);

export class AnyRecord {
  private readonly cells = new Map<string, Symbolic & { variable: Term }>();

  /** With two rule sets, `fields` are those of both. */
  constructor(
    private readonly v: Values,
    readonly fields: readonly Field[],
  ) {
    for (const field of fields) {
      const isNumber = field.kind === "money" || field.kind === "count";
      const reach = isNumber ? unitsOf(field, field.most) : undefined;
      const width = reach !== undefined ? reach.toString(2).length : isDated(field) ? DATE_BITS : TEXT_BITS;
      const variable = v.t.variable(field.kind === "boolean" ? undefined : width);
      const value = isNumber ? v.t.slice(variable, width - 1, 0, NUMBER_BITS) : variable;
      const among = field.choices && [...field.choices.bySpelling.keys()];
      this.cells.set(field.name, {
        variable,
        given: v.t.variable(),
        value,
        inCents: field.kind === "money",
        reach,
        among,
      });
    }
  }

  /** As it is written in the record, before any spelling is read. */
  cell({ name }: Field): Symbolic {
    return this.cells.get(name) as Symbolic;
  }

  /** The cell is blank, or holds what the field allows. */
  isWellFormed(field: Field): Term {
    const { t, dates } = this.v;
    const cell = this.cell(field);
    const { kind, choices, least, most, standIns } = field;
    let fits = choices ? this.v.isOneOf(cell, choices.bySpelling.keys()) : TRUE;
    if (kind === "month") fits = t.and(dates.isReal(cell.value), t.equal(cell.value, dates.startOfMonth(cell.value)));
    if (kind === "date")
      fits = t.and(dates.isReal(cell.value), ...standIns.map((day) => t.not(t.equal(cell.value, dateTerm(day)))));
    if (kind === "money" || kind === "count") {
      const [low, high] = (kind === "count" ? [Math.ceil(least), Math.floor(most)] : [least, most]).map((bound) =>
        bits(unitsOf(field, bound), NUMBER_BITS),
      );
      fits = t.and(t.apply("bvule", low as Term, cell.value), t.apply("bvule", cell.value, high as Term));
    }
    return t.or(t.not(cell.given), fits);
  }

  isValid(fields: readonly Field[]): Term {
    const { t } = this.v;
    const isWaived = ({ waiver }: Field): Term[] =>
      fields
        .filter(({ name }) => name === waiver?.field)
        .map((by) => this.v.isOneOf(this.v.respelt(this.cell(by), by.choices), waiver?.codes ?? []));
    const present = fields
      .filter(({ required }) => required)
      .map((field) => t.or(this.cell(field).given, ...isWaived(field)));
    return t.and(...fields.map((field) => this.isWellFormed(field)), ...present);
  }

  sampleIn(model: Model): Sample {
    const texts = [...this.v.texts.keys()];
    return this.fields.map(({ name, kind }): Value => {
      const { given, variable } = this.cells.get(name) ?? { given: "", variable: "" };
      const value = model.get(variable) ?? 0;
      if (!model.get(given)) return null;
      if (kind === "text" || kind === "id") return texts[value] ?? `text ${value}`;
      if (kind === "date" || kind === "month") return kind === "date" ? dayIn(value) : startOfMonth(dayIn(value) ?? 0);
      return kind === "boolean" ? value === 1 : kind === "money" ? value / 100 : value;
    });
  }
}
