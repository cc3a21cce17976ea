import { type Day, isoDay } from "../../calendar/days";
import { locateEntry } from "../../ruleset/merge/definition";
import type { RuleSet } from "../../ruleset/model";
import { type JsonLocation, placeOf } from "../../ruleset/parse/locations";
import { pluralize } from "../../support/text";
import type { Finding } from "./finding";
import { oddFigures } from "./odd-figures";

const DAYS_OF_WARNING = 90;

/** Gaps between a table's rows, odd figures, and a table that does not reach the run date. The loader has refused overlaps. */
export function tableFindings({ tables, definition }: RuleSet, runDate: Day | null): Finding[] {
  return [...tables].flatMap(([name, rows]) => {
    const written = definition.tables.get(name)?.rows ?? [];
    const warning = (
      code: string,
      message: string,
      fix: string,
      at: JsonLocation | undefined = locateEntry(definition, "tables", name),
    ): Finding => ({
      severity: "warning",
      code,
      message,
      fix,
      place: placeOf(at),
    });
    const findings = rows.flatMap(({ from }, index): Finding[] => {
      const next = (rows[index - 1]?.through ?? from - 1) + 1;
      if (next === from) return [];
      const row = written.find((each) => each.from === isoDay(from));
      const message = `The table "${name}" has no row from ${isoDay(next)} through ${isoDay(from - 1)}.`;
      return [
        {
          severity: "fault",
          code: "table-gap",
          message,
          fix: "Add a row, or correct a date.",
          place: row && placeOf([row, "from"]),
        },
      ];
    });
    for (const [at, message] of oddFigures(written))
      findings.push(warning("odd-figure", message, "Check it against its source.", at));
    const [start, end] = [rows[0]?.from, rows.at(-1)?.through];
    if (runDate === null || start === undefined || end === undefined) return findings;
    if (runDate < start) {
      const message = `The table "${name}" starts on ${isoDay(start)}, after the run date.`;
      findings.push(
        warning(
          "table-starts",
          message,
          'Records that need it will be errors. In a variant, "addRows" keeps the earlier rows.',
        ),
      );
    }
    if (end - runDate <= DAYS_OF_WARNING) {
      const when = end < runDate ? "before the run date" : `${pluralize(end - runDate, "day")} after the run date`;
      const message = `The table "${name}" ends on ${isoDay(end)}, ${when}.`;
      findings.push(warning("table-ends", message, "Add the next row: records that need it will be errors."));
    }
    return findings;
  });
}
