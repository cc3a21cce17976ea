import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { pluralize, withCommas } from "../../support/text";
import { caseOfInputRecord, type TrialCase } from "../case";
import { Card, describeBriefly, Grid } from "../components";
import { download } from "../download";
import { Chart } from "./chart";
import type { Caseload, Grouping } from "./read-caseload";

const TITLES: Record<Grouping, string> = {
  move: "Who moves, by Apply Reason",
  shift: "Who moves, by Apply Date",
  reason: "By Apply Reason",
  month: "By month of the Apply Date",
  error: "Errors by field",
};

export function CaseloadReport({ caseload, onOpen }: { caseload: Caseload; onOpen(next: TrialCase): void }): VNode {
  const { read, errors, moved, counts, warnings } = caseload;
  const [picked, setPicked] = useState<[Grouping, string]>();
  const pickedRows = picked && caseload.rows.get(picked.join(" "));
  const rows = pickedRows ?? caseload.rows.get(moved ? "moved" : "all") ?? [];
  const total = picked && pickedRows ? (counts[picked[0]][picked[1]] ?? 0) : moved || read;
  const unpickedTitle = moved ? "Those that move" : "All";
  const anyMove = rows.some(({ before }) => before);

  function chart(grouping: Grouping): VNode {
    const name = picked?.[0] === grouping ? picked[1] : undefined;
    const pick = (next: string): void => {
      setPicked(next === name ? undefined : [grouping, next]);
      if (next !== name) document.getElementById("records")?.scrollIntoView({ block: "nearest" });
    };
    return (
      <Chart
        title={TITLES[grouping]}
        counts={counts[grouping]}
        byName={grouping === "month"}
        picked={name}
        onPick={pick}
      />
    );
  }

  return (
    <>
      <Card title="Counts">
        <p class="headline">
          {pluralize(read, "record")}: {withCommas(read - errors)} decided, {pluralize(errors, "error")}.
          {moved !== undefined && ` Your draft moves ${withCommas(moved)}.`}
        </p>
        {warnings.map((text) => (
          <p key={text} class="note">
            {text}
          </p>
        ))}
        <div class="row">
          {!!moved && (
            <button type="button" class="primary" onClick={() => download("moves.csv", caseload.movesCsv)}>
              Download who moves
            </button>
          )}
          <button type="button" onClick={() => download("results.csv", caseload.resultsCsv)}>
            Download the results
          </button>
        </div>
      </Card>
      <div class="columns even">
        <div class="side">
          {chart("move")}
          {chart("reason")}
          {chart("error")}
        </div>
        <div class="side">
          {chart("shift")}
          {chart("month")}
        </div>
      </div>
      <Card title="Records" id="records">
        <p class="quiet" role="status">
          {picked && pickedRows ? `${TITLES[picked[0]]}: ${picked[1]}` : unpickedTitle}
          {total > rows.length && `. The first ${rows.length} of ${withCommas(total)}`}. Choose a bar to list its
          records.
        </p>
        <Grid label="Listed records" headings={["Record", ...(anyMove ? ["Before", "After"] : ["Outcome"])]}>
          {rows.map(({ record, result, before }, index) => (
            <tr key={index}>
              <th scope="row">
                <button type="button" class="link" onClick={() => onOpen(caseOfInputRecord(record))}>
                  {result.id ?? result.caseId ?? `Line ${record.line}`}
                </button>
              </th>
              {anyMove && <td>{before ? describeBriefly(before, result, caseload.results) : "The same."}</td>}
              <td>{describeBriefly(result, before ?? result, caseload.results)}</td>
            </tr>
          ))}
        </Grid>
      </Card>
    </>
  );
}
