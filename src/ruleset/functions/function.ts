/** What defines a function. Only its encoding for the prover is elsewhere, in analysis/prover/functions.ts. */

import type { Notice } from "../../calendar/notice";
import type { Edit } from "../edits";
import { formatFactsWithLabels } from "../format-value";
import type { FactDefinition, FactValues, Value, ValueType } from "../model";
import { readFact } from "../model";
import type { JsonLocation } from "../parse/locations";
import type { Scope } from "../resolve/scope";
import type { LocatedFact } from "../resolve/types";
import { checkFits, MONEY, NUMBER } from "../resolve/types";
import type { Schema } from "../schema/parts";

/** What a function makes of its arguments. */
export interface Formula extends Pick<FactDefinition, "type" | "inputs" | "table"> {
  /** Unless the function says otherwise, a blank input must give a blank. So must high date, in date arithmetic. */
  compute(facts: FactValues): Value;
}

/** `Arguments` is the JSON that follows the function's name in a fact. */
export interface FactFunction<Arguments = unknown> {
  /** The JSON Schema of the arguments. Its description is what an editor shows. */
  schema: Schema;
  /** Looks up the facts that the arguments name, reports any of the wrong type, and gives the computation. */
  resolve(args: Arguments, at: JsonLocation, scope: Scope): Formula;
  /** The formula for no record in particular, given words for each input: "the latest of A and B". */
  describe(inputs: string[], fact: FactDefinition): string;
  /** How one record's value came about. It follows the value: ", from the report date (February 10, 2020)." */
  explain(fact: FactDefinition, facts: FactValues, notice: Notice): string;
  /** The mistakes that an edit to the arguments could bring. */
  mutants(args: Arguments): Edit[];
}

/** The inputs worth naming in an explanation: those that are neither written out nor blank. */
export function givenInputs(fact: FactDefinition, facts: FactValues): FactDefinition[] {
  return fact.inputs.filter((input) => input.origin !== "literal" && readFact(facts, input) !== null);
}

/** The usual explanation, which lists the inputs with their values. */
export function explainFromInputs(fact: FactDefinition, facts: FactValues): string {
  const inputs = givenInputs(fact, facts);
  return inputs.length > 0 ? `, from the ${formatFactsWithLabels(inputs, facts)}.` : ".";
}

/** In a function's list, text names a fact and a number stands for itself. */
export type ListArguments = (string | number)[];

export function resolveList(items: ListArguments, scope: Scope): LocatedFact[] {
  return items.map((item, index) => {
    const at: JsonLocation = [items, index];
    return { fact: typeof item === "string" ? scope.fact(item, at) : scope.literal(item, at), at };
  });
}

/** Resolves a list of dates or of amounts. Amounts that are all counts give a count. */
export function resolveListOf(wanted: ValueType, items: ListArguments, scope: Scope): Omit<Formula, "compute"> {
  const located = resolveList(items, scope);
  for (const { fact, at } of located) checkFits(wanted, fact, at, scope.faults);
  const inputs = located.map(({ fact }) => fact);
  const isCount = wanted === MONEY && inputs.every(({ type }) => type.kind !== "money");
  return { type: isCount ? NUMBER : wanted, inputs };
}
