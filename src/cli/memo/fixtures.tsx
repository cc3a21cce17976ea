/** The fixtures that fail, and those that the change rewrites or drops. */

import type { VNode } from "preact";
import { isSameJson } from "../../ruleset/merge/hash";
import type { RuleSet } from "../../ruleset/model";
import { type Fixture, hasFailed } from "../../testing/fixtures";
import { Grid } from "../../workbench/components";
import { describeAnswers, describeMismatches } from "../../workbench/results";
import type { MemoData } from "./memo-data";

type Row = [title: string, old: string, now: string];

function Answers({ headings, rows }: { headings: Row; rows: Row[] }): VNode | null {
  if (rows.length === 0) return null;
  return (
    <div class="answers">
      <Grid label={headings[0]} headings={headings}>
        {rows.map((row, index) => (
          <tr key={index}>
            {row.map((text, column) => (
              <td key={column}>{text}</td>
            ))}
          </tr>
        ))}
      </Grid>
    </div>
  );
}

function rewrittenRow(old: Fixture, now: Fixture, ruleSet: RuleSet): Row {
  const differing = (side: Fixture, other: Fixture): string => {
    const answers = Object.entries(side.expect).filter(([field, value]) => !isSameJson(value, other.expect[field]));
    return describeAnswers(answers, ruleSet);
  };
  const isSameRecord = isSameJson([old.record, old.variants], [now.record, now.variants]);
  const after = [differing(now, old), isSameRecord ? "" : "Its record is rewritten."].join(" ").trim();
  return [now.title, differing(old, now) || "Nothing else.", after || "That is no longer checked."];
}

export function Fixtures({ data: { fixtures, now } }: { data: MemoData }): VNode {
  const { runs, failedBefore, dropped, replaced, notRun } = fixtures;
  if (runs.length === 0) return <p>None was run. {notRun.join(" ")}</p>;
  const failed = runs.filter(hasFailed);
  return (
    <>
      <p>
        A fixture is a test case: one record, and the answer that it should get. Under the new rules,{" "}
        {runs.length - failed.length} of {runs.length} pass.
      </p>
      <Answers
        headings={["Failing", "It expects", "It now gets"]}
        rows={failed.map((run) => [
          `${run.fixture.title}${failedBefore.includes(run.fixture) ? " (It failed under the old rules too.)" : ""}`,
          describeMismatches(run, "expected", now.ruleSet),
          describeMismatches(run, "actual", now.ruleSet),
        ])}
      />
      <Answers
        headings={["Rewritten", "It expected", "It now expects"]}
        rows={replaced.map((each) => rewrittenRow(each.old, each.now, now.ruleSet))}
      />
      {dropped.length > 0 && (
        <>
          <h3>No longer run</h3>
          <ul class="titles">
            {dropped.map(({ title }, index) => (
              <li key={index}>{title}</li>
            ))}
          </ul>
        </>
      )}
    </>
  );
}
