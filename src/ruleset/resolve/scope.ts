import type { Notice } from "../../calendar/notice";
import type { OperandJson, ParameterValue } from "../format";
import type { Definition } from "../merge/definition";
import type { Condition, Fact, TableRow } from "../model";
import type { At, Faults } from "../parse/locations";

export type NewFact = Pick<Fact, "name" | "label" | "type" | "origin"> & Partial<Fact>;

/** What the reader of one entry may ask about the rest of the rule set. `resolver.ts` answers. */
export interface Scope {
  readonly definition: Definition;
  readonly faults: Faults;
  readonly notice: Notice;
  readonly tables: ReadonlyMap<string, TableRow[]>;
  /** Stands in for whatever a fault left without a meaning. */
  readonly unknown: Fact;
  fact(name: string, at?: At): Fact;
  operand(json: OperandJson, at: At): Fact;
  literal(json: ParameterValue, at: At | undefined): Fact;
  condition(name: string, at?: At): Condition;
}
