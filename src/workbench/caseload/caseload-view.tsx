import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { DATE_ORDER_LABELS, type DateOrder } from "../../files/values/dates";
import { assertDefined } from "../../support/assert";
import { pluralize } from "../../support/text";
import type { TrialCase } from "../case";
import { Card, FileButton } from "../components";
import { Labelled } from "../edit/inputs";
import { CaseloadReport } from "./caseload-report";
import type { CaseloadInput, CaseloadState } from "./use-caseload";

const DATE_ORDERS: Record<string, DateOrder | undefined> = {
  "As usual: month first": undefined,
  [DATE_ORDER_LABELS.mdy]: "mdy",
  [DATE_ORDER_LABELS.dmy]: "dmy",
};
const ORDER_LABELS = Object.keys(DATE_ORDERS);

/** A file dropped anywhere is taken, because a browser would otherwise leave the page to show it. */
function useDrop(isOn: boolean, onDrop: (file: File) => void): void {
  useEffect(() => {
    const take = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      const [file] = event.dataTransfer.files;
      if (isOn && file) onDrop(file);
    };
    for (const name of ["dragover", "drop"] as const) window.addEventListener(name, take);
    return () => {
      for (const name of ["dragover", "drop"] as const) window.removeEventListener(name, take);
    };
  }, [isOn]);
}

const describeChoices = ({ runDate, dateOrder }: CaseloadInput): string =>
  [runDate.trim(), dateOrder && DATE_ORDER_LABELS[dateOrder]].filter(Boolean).join("; ");

interface Props {
  caseload: CaseloadState;
  isShown: boolean;
  /** How often the list of the records that move has been asked for. */
  movesAsked: number;
  onOpen(next: TrialCase): void;
}

export function CaseloadView({ caseload, isShown, movesAsked, onOpen }: Props): VNode {
  const { input, setInput, isReading, progress, report, lastReport, refusal } = caseload;
  const { file, runDate, dateOrder } = input;
  const setFile = (chosen: File): void => setInput({ file: chosen });
  useDrop(isShown, setFile);
  const chosen = describeChoices(input);

  return (
    <div class="side">
      <Card title="Caseload">
        <div class="row drop">
          <FileButton label="Choose a file" onChoose={setFile} />
          <span>
            {file?.name ?? "or drop one here: CSV, .xlsx or JSON. It is read in this page, and sent nowhere."}
          </span>
        </div>
        <details>
          <summary>Run date and date order{chosen && <strong>: {chosen}</strong>}</summary>
          <div class="fields">
            <Labelled
              label="Run date for every record"
              hint="Each record's own"
              value={runDate}
              onInput={(text) => setInput({ runDate: text })}
            />
            <Labelled
              label="Date order"
              value={assertDefined(ORDER_LABELS.find((label) => DATE_ORDERS[label] === dateOrder))}
              options={ORDER_LABELS}
              onInput={(label) => setInput({ dateOrder: DATE_ORDERS[label] })}
            />
          </div>
        </details>
        {isReading && (
          <p class="row">
            <progress key={progress.fraction === undefined} aria-label="Reading the file" value={progress.fraction} />{" "}
            {pluralize(progress.read, "record")} so far
          </p>
        )}
        {refusal && (
          <p class="problem" role="alert">
            {refusal}
          </p>
        )}
      </Card>
      {/* Hidden, not removed, while the file is read under other rules, so that the reader's list is kept. */}
      {lastReport && lastReport.source.file === file && (
        <div hidden={!report}>
          <div class="side">
            <CaseloadReport
              key={movesAsked}
              caseload={lastReport}
              isShown={isShown && !!report}
              startsAtList={movesAsked > 0}
              onOpen={onOpen}
            />
          </div>
        </div>
      )}
    </div>
  );
}
