import { quote } from "../../support/text";
import type { TableJson } from "../format";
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

  const rows = table.rows.flatMap((json) => {
    const from = readDay(json.from, [json, "from"], faults);
    const through = readDay(json.through, [json, "through"], faults);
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
