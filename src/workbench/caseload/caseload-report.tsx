import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { formatDay } from "../../calendar/days";
import { DATE_ORDER_LABELS } from "../../files/values/dates";
import { capitalize, pluralize, withCommas } from "../../support/text";
import type { TrialCase } from "../case";
import { Card } from "../components";
import { download } from "../download";
import { describeWarning } from "../results";
import type { CaseloadSource } from "./caseload-file";
import { Chart } from "./chart";
import type { Caseload, Grouping } from "./read-caseload";
import { RECORDS_ID, RecordList } from "./record-list";

const TITLES: Record<Grouping, string> = {
  move: "Who moves, by Apply Reason",
  shift: "Who moves, by Apply Date",
  reason: "By Apply Reason",
  month: "By month of the Apply Date",
  warning: "By warning",
  error: "Errors by field",
};

/** They stay as they were set, from one file to the next. */
function describeSettings({ settings: { runDate }, dateOrder }: CaseloadSource): string {
  const run = runDate === null ? "each record's own" : `${formatDay(runDate)}, for every record`;
  return `Run date: ${run}. Date order: ${DATE_ORDER_LABELS[dateOrder ?? "mdy"].toLowerCase()}.`;
}

interface Props {
  caseload: Caseload;
  isShown: boolean;
  startsAtList: boolean;
  onOpen(next: TrialCase): void;
}

export function CaseloadReport({ caseload, isShown, startsAtList, onOpen }: Props): VNode {
  const { read, errors, moved, counts, warnings } = caseload;
  const [picked, setPicked] = useState<[Grouping, string]>();
  const pickedPositions = picked && caseload.positions.get(picked.join(" "));
  const positions = pickedPositions ?? caseload.positions.get("moved");
  const unpickedTitle = moved ? "Those that move" : "All";
  const { ruleSet } = caseload.source;
  const labelsOf: Partial<Record<Grouping, (name: string) => string>> = {
    error: (name) => capitalize(ruleSet.fields.find((field) => field.name === name)?.label ?? name),
    warning: (code) => describeWarning(code, ruleSet).replace(/\.$/, ""),
  };
  const title =
    picked && pickedPositions
      ? `${TITLES[picked[0]]}: ${labelsOf[picked[0]]?.(picked[1]) ?? picked[1]}`
      : unpickedTitle;

  function chart(grouping: Grouping): VNode {
    const name = picked?.[0] === grouping ? picked[1] : undefined;
    const pick = (next: string): void => setPicked(next === name ? undefined : [grouping, next]);
    return (
      <Chart
        title={TITLES[grouping]}
        counts={counts[grouping]}
        byName={grouping === "month"}
        labelOf={labelsOf[grouping]}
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
        <p>{describeSettings(caseload.source)}</p>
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
          {chart("warning")}
          {chart("error")}
        </div>
        <div class="side">
          {chart("shift")}
          {chart("month")}
        </div>
      </div>
      <Card title="Records" id={RECORDS_ID}>
        <RecordList
          key={title}
          source={caseload.source}
          title={title}
          total={positions?.length ?? read}
          positions={positions}
          isChosen={pickedPositions !== undefined || startsAtList}
          isShown={isShown}
          onOpen={onOpen}
        />
      </Card>
    </>
  );
}
