import type { OperandJson, ParameterValue } from "../format";
import type { RuleSetDefinition } from "../merge/definition";
import type { Condition, FactDefinition, TableRow } from "../model";
import type { FaultCollector, JsonLocation } from "../parse/locations";

export type NewFact = Pick<FactDefinition, "name" | "label" | "type" | "origin"> & Partial<FactDefinition>;

/** What the reader of one entry may ask about the rest of the rule set. `resolver.ts` answers. */
export interface Scope {
  readonly definition: RuleSetDefinition;
  readonly faults: FaultCollector;

  readonly tables: ReadonlyMap<string, TableRow[]>;
  /** Stands in for whatever a fault left without a meaning. */
  readonly unknown: FactDefinition;
  fact(name: string, at?: JsonLocation): FactDefinition;
  /** The fact that holds a record's notice terms. */
  notice(at?: JsonLocation): FactDefinition;
  operand(json: OperandJson, at: JsonLocation): FactDefinition;
  literal(json: ParameterValue, at: JsonLocation | undefined): FactDefinition;
  condition(name: string, at?: JsonLocation): Condition;
}
