import type { Day } from "../../calendar/days";
import { roundToCent } from "../../support/money";
import { quote } from "../../support/text";
import type { TableJson, TableRowJson } from "../format";
import type { RuleSetDefinition } from "../merge/definition";
import type { TableRow } from "../model";
import type { FaultCollector } from "../parse/locations";
import { readDay } from "./types";

export function readTables(definition: RuleSetDefinition, faults: FaultCollector): Map<string, TableRow[]> {
  return new Map([...definition.tables].map(([name, table]) => [name, readRows(table, faults)]));
}

/** In date order. A gap between rows is left to `check`: a record in it gets an error, never a wrong amount. */
function readRows(table: TableJson, faults: FaultCollector): TableRow[] {
  if (faults.invalid.has(table)) return [];
  const dayIn = (json: TableRowJson, key: "from" | "through"): Day | null => readDay(json[key], [json, key], faults);
  const rows = table.rows.flatMap((json) => {
    const [from, through] = [dayIn(json, "from"), dayIn(json, "through")];
    if (from === null || through === null) return [];
    if (from <= through) return [{ json, from, through, amounts: json.amounts, eachAdditional: json.eachAdditional }];
    faults.add("bad-date", [json, "through"], `${quote(json.name)} ends before it starts.`, "Correct one date.");
    return [];
  });
  rows.sort((a, b) => a.from - b.from);
  rows.forEach(({ json, from }, index) => {
    const before = rows[index - 1];
    if (!before || from > before.through) return;
    const message = `${quote(json.name)} starts on ${json.from}, and ${quote(before.json.name)} runs through ${before.json.through}.`;
    faults.add("table-overlap", [json, "from"], message, "Make each row start the day after the last one ends.");
  });
  return rows;
}

export function lookUpAmount(rows: readonly TableRow[], day: Day, size: number): number | null {
  for (const { from, through, amounts, eachAdditional } of rows) {
    if (day < from || day > through) continue;
    if (size <= amounts.length) return amounts[size - 1] ?? null;
    if (eachAdditional === undefined) return null;
    return roundToCent((amounts.at(-1) ?? 0) + (size - amounts.length) * eachAdditional);
  }
  return null;
}
