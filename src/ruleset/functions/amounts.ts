/** Arithmetic on amounts, exact to the cent. A blank input gives a blank. */

import { roundToCent } from "../../support/money";
import { quote } from "../../support/text";
import { dropEachItem } from "../edits";
import type { FactValues, Value } from "../model";
import { readFact } from "../model";
import type { Scope } from "../resolve/scope";
import { MONEY } from "../resolve/types";
import { nonEmptyListSchema, pairSchema, ref } from "../schema/parts";
import type { FactFunction, Formula, ListArguments } from "./function";
import { explainFromInputs, resolveListOf } from "./function";

/** The first amount, with each of the others added (1) or taken away (-1). */
function resolveTotal(items: ListArguments, sign: 1 | -1, scope: Scope): Formula {
  const { type, inputs } = resolveListOf(MONEY, items, scope);
  function compute(facts: FactValues): Value {
    let total: number | null = null;
    for (const input of inputs) {
      const amount = readFact(facts, input) as number | null;
      if (amount === null) return null;
      total = roundToCent(total === null ? amount : total + sign * amount);
    }
    return total;
  }
  return { type, inputs, compute };
}

const sum: FactFunction<ListArguments> = {
  schema: nonEmptyListSchema("These amounts added up. A blank gives a blank.", ref("factOrNumber")),
  resolve: (items, _at, scope) => resolveTotal(items, 1, scope),
  describe: (inputs) => inputs.join(" plus "),
  explain: explainFromInputs,
  mutants: (items) => dropEachItem(items, quote),
};

const difference: FactFunction<ListArguments> = {
  schema: pairSchema("Two amounts: the first less the second. A blank gives a blank.", ref("factOrNumber")),
  resolve: (items, _at, scope) => resolveTotal(items, -1, scope),
  describe: (inputs) => inputs.join(" less "),
  explain: explainFromInputs,
  mutants: (items) => [{ description: "turn the difference round", replacements: [[items, items.toReversed()]] }],
};

export const AMOUNT_FUNCTIONS = { sum, difference };
