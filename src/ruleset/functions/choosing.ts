/** The functions that choose one value from a list. They all pass over blanks. */

import { joinWords, quote } from "../../support/text";
import { dropEachItem } from "../edits";
import { formatFactsWithLabels } from "../format-value";
import type { FactValues, Value } from "../model";
import { readFact } from "../model";
import { checkSingle, commonType, DATE, MONEY } from "../resolve/types";
import { factNameSchema, nonEmptyListSchema, ref } from "../schema/parts";
import type { FactFunction, ListArguments } from "./function";
import { explainFromInputs, givenInputs, resolveList, resolveListOf } from "./function";

const firstOf: FactFunction<ListArguments> = {
  schema: nonEmptyListSchema("The first of these that is not blank.", ref("factOrNumber")),
  resolve(items, _at, scope) {
    const located = resolveList(items, scope);
    const inputs = located.map(({ fact }) => fact);
    return {
      type: checkSingle(commonType(located, scope.faults), [items, 0], scope.faults),
      inputs,
      compute(facts) {
        for (const input of inputs) {
          const value = readFact(facts, input);
          if (value !== null) return value;
        }
        return null;
      },
    };
  },
  describe: (inputs) => inputs.join(", or else "),
  explain: explainFromInputs,
  mutants: (items) => dropEachItem(items, quote),
};

interface Extreme {
  of: "dates" | "amounts";
  /** 1 chooses the largest, and -1 the smallest. */
  sign: 1 | -1;
  superlative: string;
  comparative: string;
}

function extreme({ of, sign, superlative, comparative }: Extreme): FactFunction<ListArguments> {
  const item = of === "dates" ? factNameSchema("A date.") : ref("factOrNumber");
  return {
    schema: nonEmptyListSchema(`The ${superlative} of these ${of}. Blank ones are passed over.`, item),
    resolve(items, _at, scope) {
      const { type, inputs } = resolveListOf(of === "dates" ? DATE : MONEY, items, scope);
      function compute(facts: FactValues): Value {
        let best: number | null = null;
        for (const input of inputs) {
          const value = readFact(facts, input) as number | null;
          if (value !== null && (best === null || sign * value > sign * best)) best = value;
        }
        return best;
      }
      return { type, inputs, compute };
    },
    describe: (inputs) => `the ${superlative} of ${joinWords(inputs)}`,
    explain(fact, facts) {
      const inputs = givenInputs(fact, facts);
      const winners = inputs.filter((input) => readFact(facts, input) === readFact(facts, fact));
      const others = inputs.filter((input) => !winners.includes(input));
      if (winners.length === 0) return explainFromInputs(fact, facts);
      const labels = joinWords(winners.map(({ label }) => label));
      if (others.length > 0)
        return `. That is the ${labels}, ${comparative} than the ${formatFactsWithLabels(others, facts)}.`;
      if (winners.length === 1) return `. That is the ${labels}.`;
      return `. That is the ${superlative} of the ${labels}, which are the same.`;
    },
    mutants: (items) => dropEachItem(items, quote),
  };
}

export const CHOOSING_FUNCTIONS = {
  firstOf,
  latestOf: extreme({ of: "dates", sign: 1, superlative: "latest", comparative: "later" }),
  earliestOf: extreme({ of: "dates", sign: -1, superlative: "earliest", comparative: "earlier" }),
  greatestOf: extreme({ of: "amounts", sign: 1, superlative: "greatest", comparative: "more" }),
  leastOf: extreme({ of: "amounts", sign: -1, superlative: "least", comparative: "less" }),
};
