import { type Day, isoDay } from "../../calendar/days";
import { entryAt } from "../../ruleset/merge/definition";
import type { RuleSet } from "../../ruleset/model";
import { placeOf } from "../../ruleset/parse/places";
import { counted } from "../../support/text";
import type { Finding } from "./lint";

const DAYS_OF_WARNING = 90;

/** Gaps between a table's rows, and a table that is about to run out. The loader has refused overlaps. */
export function tableFindings({ tables, definition }: RuleSet, runDate: Day | null): Finding[] {
  return [...tables].flatMap(([name, rows]) => {
    const findings = rows.flatMap(({ from }, index): Finding[] => {
      const next = (rows[index - 1]?.through ?? from - 1) + 1;
      if (next === from) return [];
      const written = definition.tables.get(name)?.rows.find((row) => row.from === isoDay(from));
      const message = `The table "${name}" has no row from ${isoDay(next)} through ${isoDay(from - 1)}.`;
      const fix = "Add a row, or correct a date.";
      return [{ severity: "fault", code: "table-gap", message, fix, place: written && placeOf([written, "from"]) }];
    });
    const end = rows.at(-1)?.through;
    if (runDate === null || end === undefined || end - runDate > DAYS_OF_WARNING) return findings;
    const when = end < runDate ? "before the run date" : `${counted(end - runDate, "day")} after the run date`;
    const at = entryAt(definition, "tables", name);
    const message = `The table "${name}" ends on ${isoDay(end)}, ${when}.`;
    const fix = "Add the next row: records that need it will be errors.";
    return [...findings, { severity: "warning", code: "table-ends", message, fix, place: placeOf(at) }];
  });
}
