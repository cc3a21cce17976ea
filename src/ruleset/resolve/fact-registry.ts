/** Collects a rule set's facts as they are resolved, and gives each its slot. */

import { canonical } from "../choices";
import type { Constant } from "../constants";
import type { ParameterValue } from "../format";
import type { FactDefinition } from "../model";
import { NO_SLOT } from "../model";
import type { NewFact } from "./scope";

export class FactRegistry {
  /** A fact is added after its inputs, so this is an order in which they can be worked out. */
  readonly all: FactDefinition[] = [];
  private slotCount = 0;
  private readonly literals = new Map<string, FactDefinition>();

  add(fact: NewFact): FactDefinition {
    const { type, origin, constant, compute, inputs = [] } = fact;
    // Every fact gets every key, in one order. V8 reads objects of one shape fastest, and these are read for each record.
    const added: FactDefinition = {
      name: fact.name,
      label: fact.label,
      type,
      origin,
      slot: constant === undefined ? this.slotCount++ : NO_SLOT,
      constant,
      afterDecision: origin === "outcome" || inputs.some((input) => input.afterDecision),
      inputs,
      // Text is always held as its code, whichever spelling it came from.
      compute: compute && type.choices ? (facts) => canonical(compute(facts), type.choices) : compute,
      functionName: fact.functionName,
      table: fact.table,
      values: fact.values,
      on: fact.on,
      noticeOptions: fact.noticeOptions,
      cases: fact.cases,
      otherwise: fact.otherwise,
      explain: fact.explain,
    };
    this.all.push(added);
    return added;
  }

  /** Equal values share one fact. */
  addLiteral(json: ParameterValue, value: Constant): FactDefinition {
    const label = JSON.stringify(json);
    const literal = this.literals.get(label) ?? this.add({ name: label, label, origin: "literal", ...value });
    this.literals.set(label, literal);
    return literal;
  }
}
