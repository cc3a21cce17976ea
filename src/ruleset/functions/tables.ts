/** Reading an amount from a dated table. */

import type { Day } from "../../calendar/days";
import { assertDefined } from "../../support/assert";
import { roundToCent } from "../../support/money";
import { suggestion } from "../../support/nearest";
import type { FactValues, TableRow, Value } from "../model";
import { readFact } from "../model";
import { DATE, factOfType, MONEY, NUMBER } from "../resolve/types";
import { reportUnknownEntry } from "../resolve/unknown-entry";
import { factNameSchema, objectSchema, textSchema } from "../schema/parts";
import type { FactFunction } from "./function";
import { explainFromInputs } from "./function";

function lookUpAmount(rows: readonly TableRow[], day: Day, size: number): number | null {
  for (const { from, through, amounts, eachAdditional } of rows) {
    if (day < from || day > through) continue;
    if (size <= amounts.length) return amounts[size - 1] ?? null;
    if (eachAdditional === undefined) return null;
    return roundToCent(assertDefined(amounts.at(-1)) + (size - amounts.length) * eachAdditional);
  }
  return null;
}

const lookUp: FactFunction<{ table: string; on: string; size: string }> = {
  schema: objectSchema(
    "An amount from a dated table. Blank outside its dates.",
    {
      table: textSchema("The table's name."),
      on: factNameSchema("The date that picks the row."),
      size: factNameSchema("People."),
    },
    ["table", "on", "size"],
  ),
  resolve(args, _at, scope) {
    if (!scope.tables.has(args.table)) {
      const fix = suggestion(args.table, scope.tables.keys(), 'Define it under "tables".');
      reportUnknownEntry(scope, ["tables"], args.table, [args, "table"], fix);
    }
    const rows = scope.tables.get(args.table) ?? [];
    const date = factOfType(DATE, args.on, [args, "on"], scope);
    const size = factOfType(NUMBER, args.size, [args, "size"], scope);
    function compute(facts: FactValues): Value {
      const day = readFact(facts, date) as Day | null;
      const people = readFact(facts, size) as number | null;
      return day === null || people === null ? null : lookUpAmount(rows, day, people);
    }
    return { type: MONEY, inputs: [date, size], table: { name: args.table, rows }, compute };
  },
  describe: ([date, size]) => `the table's amount for ${size} on ${date}`,
  explain: explainFromInputs,
  // The table's rows have mutants of their own.
  mutants: () => [],
};

export const TABLE_FUNCTIONS = { lookUp };
