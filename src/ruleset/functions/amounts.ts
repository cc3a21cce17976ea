/** Arithmetic on amounts, exact to the cent. A blank input gives a blank. */

import { roundToCent } from "../../support/money";
import { quote } from "../../support/text";
import { dropEachItem } from "../edits";
import { formatFactsWithLabels } from "../format-value";
import type { FactDefinition, FactValues, Value } from "../model";
import { readFact } from "../model";
import type { Scope } from "../resolve/scope";
import { checkFits, MONEY } from "../resolve/types";
import { nonEmptyListSchema, pairSchema, ref } from "../schema/parts";
import type { FactFunction, Formula, ListArguments } from "./function";
import { checkFixedNumber, explainFromInputs, resolveList, resolveListOf } from "./function";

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

/** A factor has at most four decimal places, so this many times it is a whole number. */
export const FACTOR_SCALE = 10_000;

export const scaleFactor = (factor: number): number => Math.round(factor * FACTOR_SCALE);

/** Multiplies whole numbers, since in floating point 100.5 * 4.33 is a little under 435.165. A half goes away from 0. */
function multiply(dollars: number, factor: number): number {
  const scale = BigInt(FACTOR_SCALE);
  const exact = BigInt(Math.round(Math.abs(dollars) * 100)) * BigInt(scaleFactor(Math.abs(factor)));
  const cents = Number((exact + scale / 2n) / scale);
  return cents > 0 && dollars * factor < 0 ? -cents / 100 : cents / 100;
}

const product: FactFunction<ListArguments> = {
  schema: pairSchema("An amount times a factor, to the nearest cent. A blank gives a blank.", ref("factOrNumber")),
  resolve(items, _at, scope) {
    const [amount, factor] = resolveList(items, scope).map(({ fact }) => fact) as [FactDefinition, FactDefinition];
    checkFits(MONEY, amount, [items, 0], scope.faults);
    if (amount.origin === "literal" || amount.origin === "parameter") {
      const fits = (value: number): boolean => roundToCent(value) === value;
      checkFixedNumber(amount, [items, 0], scope, {
        fits,
        purpose: "be the amount, which comes first",
        words: "dollars and cents",
      });
    }
    checkFixedNumber(factor, [items, 1], scope, {
      fits: (value) => scaleFactor(value) / FACTOR_SCALE === value,
      purpose: "be a factor",
      words: "a number of up to four decimal places",
    });
    function compute(facts: FactValues): Value {
      const dollars = readFact(facts, amount) as number | null;
      const times = readFact(facts, factor) as number | null;
      return dollars === null || times === null ? null : multiply(dollars, times);
    }
    return { type: MONEY, inputs: [amount, factor], compute };
  },
  describe: (inputs) => inputs.join(" times "),
  explain({ inputs }, facts) {
    const words = inputs.map((input) =>
      input.origin === "literal" ? input.label : formatFactsWithLabels([input], facts),
    );
    return `, ${words.join(" times ")}.`;
  },
  // A parameter has mutants of its own.
  mutants(items) {
    const factor = items[1];
    if (typeof factor !== "number") return [];
    return [-0.01, 0.01]
      .map((error) => scaleFactor(factor + error) / FACTOR_SCALE)
      .map((wrong) => ({ description: `make the factor ${wrong}`, replacements: [[items, items.with(1, wrong)]] }));
  },
};

export const AMOUNT_FUNCTIONS = { sum, difference, product };
