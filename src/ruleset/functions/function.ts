/** What defines a function. Only its encoding for the prover is elsewhere, in analysis/prover/functions.ts. */

import { quote } from "../../support/text";
import type { Edit } from "../edits";
import { formatFactsWithLabels } from "../format-value";
import type { FactDefinition, FactValues, Value, ValueType } from "../model";
import { readFact } from "../model";
import type { JsonLocation } from "../parse/locations";
import { readParameterValues } from "../resolve/parameter-values";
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
  explain(fact: FactDefinition, facts: FactValues): string;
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
  return inputs.length > 0 ? `, worked out from the ${formatFactsWithLabels(inputs, facts)}.` : ".";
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

interface NumberRequirement {
  fits(value: number): boolean;
  /** Completes "This cannot ...". */
  purpose: string;
  /** Completes "Use ...". */
  words: string;
}

/** For an argument that must be written out or be a parameter, so that every value it can take is known now. */
export function checkFixedNumber(
  fact: FactDefinition,
  at: JsonLocation,
  { definition, faults }: Scope,
  { fits, purpose, words }: NumberRequirement,
): void {
  if (fact.type.kind === "unknown") return;
  const refuse = (value: unknown, location: JsonLocation | undefined, fix: string): void =>
    faults.add("wrong-type", location, `${quote(value)} cannot ${purpose}.`, fix);
  const isAllowed = (value: unknown): boolean => typeof value === "number" && fits(value);

  if (fact.origin === "literal") {
    const isNumber = fact.type.kind === "number";
    if (!isNumber || !isAllowed(fact.constant))
      refuse(JSON.parse(fact.label), at, `Use ${words}, or a parameter that is one.`);
  } else if (definition.parameters.has(fact.name)) {
    for (const each of readParameterValues(fact.name, definition, faults)) {
      if (!isAllowed(each.value)) refuse(each.value, each.at, `Use ${words}.`);
    }
  } else {
    refuse(
      fact.name,
      at,
      `Use ${words}, or a parameter. To make it vary by case, give the parameter's values a "when".`,
    );
  }
}
