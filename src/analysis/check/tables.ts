/** Gaps between a table's rows, odd figures, and tables that do not cover the run date. The loader refuses overlaps. */

import type { Day } from "../../calendar/days";
import { isoDay } from "../../calendar/days";
import type { TableRowJson } from "../../ruleset/format";
import { locateEntry } from "../../ruleset/merge/definition";
import type { RuleSet, TableRow } from "../../ruleset/model";
import type { JsonLocation } from "../../ruleset/parse/locations";
import { placeOf } from "../../ruleset/parse/locations";
import { assertDefined } from "../../support/assert";
import { pluralize } from "../../support/text";
import type { Finding } from "./finding";
import { warningAt } from "./finding";
import { oddFigureFindings } from "./odd-figures";

const DAYS_OF_WARNING = 90;

export function tableFindings({ tables, definition }: RuleSet, runDate: Day | null): Finding[] {
  return [...tables].flatMap(([name, rows]) => {
    const rowsJson = assertDefined(definition.tables.get(name)).rows;
    const at = locateEntry(definition, "tables", name);
    return [
      ...gapFindings(name, rows, rowsJson),
      ...oddFigureFindings(rowsJson),
      ...(runDate === null ? [] : runDateFindings(name, rows, runDate, at)),
    ];
  });
}

function gapFindings(name: string, rows: readonly TableRow[], rowsJson: TableRowJson[]): Finding[] {
  return rows.flatMap(({ from }, index): Finding[] => {
    const previous = rows[index - 1];
    if (!previous || previous.through + 1 === from) return [];
    const message = `The table "${name}" has no row from ${isoDay(previous.through + 1)} through ${isoDay(from - 1)}.`;
    const place = placeOf([assertDefined(rowsJson.find((row) => row.from === isoDay(from))), "from"]);
    return [{ severity: "fault", code: "table-gap", message, fix: "Add a row, or correct a date.", place }];
  });
}

function runDateFindings(
  name: string,
  rows: readonly TableRow[],
  runDate: Day,
  at: JsonLocation | undefined,
): Finding[] {
  const start = assertDefined(rows[0]).from;
  const end = assertDefined(rows.at(-1)).through;
  const findings: Finding[] = [];
  if (runDate < start) {
    const message = `The table "${name}" starts on ${isoDay(start)}, after the run date.`;
    const fix = 'Records that need it will be errors. In a variant, "addRows" keeps the earlier rows.';
    findings.push(warningAt(at, "table-starts", message, fix));
  }
  if (end - runDate <= DAYS_OF_WARNING) {
    const when = end < runDate ? "before the run date" : `${pluralize(end - runDate, "day")} after the run date`;
    const message = `The table "${name}" ends on ${isoDay(end)}, ${when}.`;
    findings.push(warningAt(at, "table-ends", message, "Add the next row: records that need it will be errors."));
  }
  return findings;
}
