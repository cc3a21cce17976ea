import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { ownFieldsReadBy } from "../../ruleset/own-fields";
import { parseSettings } from "../../runner/settings";
import { ApplyDateError } from "../../support/errors";
import { pluralize } from "../../support/text";
import type { TrialCase } from "../case";
import { Card, FileButton } from "../components";
import type { Draft } from "../draft/use-draft";
import { ruleSetOf } from "../draft/use-draft";
import { Labelled, parseTypedDate } from "../edit/inputs";
import { useAsync } from "../use-async";
import { CaseloadReport } from "./caseload-report";
import { type Caseload, readCaseload } from "./read-caseload";

const DATE_ORDERS = { "As usual: month first": undefined, "Month first, dots too": "mdy", "Day first": "dmy" } as const;
const TYPING_PAUSE_MS = 150;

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

export function CaseloadView({
  draft,
  isShown,
  onOpen,
}: {
  draft: Draft;
  isShown: boolean;
  onOpen(next: TrialCase): void;
}): VNode {
  const [file, setFile] = useState<File>();
  const [runDate, setRunDate] = useState("");
  const [order, setOrder] = useState<keyof typeof DATE_ORDERS>("As usual: month first");
  const [progress, setProgress] = useState<{ read: number; fraction?: number | undefined }>({ read: 0 });
  useDrop(isShown, setFile);
  // The file is read again for a new draft only when the analyst looks.
  const rules = useRef(draft);
  if (isShown) rules.current = draft;
  const { base, ruleSet } = rules.current;

  const { value, current } = useAsync(
    async (pause): Promise<Caseload | string | undefined> => {
      setProgress({ read: 0 });
      try {
        const settings = parseSettings({ runDate: parseTypedDate(runDate) });
        const shippedSets = draft.sets.filter(({ isShipped }) => isShipped);
        const ownFields = ownFieldsReadBy([ruleSet], () => shippedSets.map((set) => ruleSetOf(set).definition));
        const onProgress = (read: number, fraction: number | undefined): void => setProgress({ read, fraction });
        return (
          file &&
          (await readCaseload({
            file,
            base,
            ruleSet,
            ownFields,
            settings,
            dateOrder: DATE_ORDERS[order],
            pause,
            onProgress,
          }))
        );
      } catch (error) {
        if (error instanceof DOMException)
          return `${file?.name} has changed or gone since you chose it. Choose it again.`;
        if (error instanceof ApplyDateError) return error.message;
        throw error;
      }
    },
    [file, base, ruleSet, runDate, order],
    TYPING_PAUSE_MS,
  );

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
          <summary>Run date and date order</summary>
          <div class="fields">
            <Labelled label="Run date for every record" hint="Each record's own" value={runDate} onInput={setRunDate} />
            <Labelled
              label="Date order"
              value={order}
              options={Object.keys(DATE_ORDERS)}
              onInput={(next) => setOrder(next as typeof order)}
            />
          </div>
        </details>
        {file && !current && (
          <p class="row">
            <progress key={progress.fraction === undefined} aria-label="Reading the file" value={progress.fraction} />{" "}
            {pluralize(progress.read, "record")} so far
          </p>
        )}
        {current && typeof value === "string" && (
          <p class="problem" role="alert">
            {value}
          </p>
        )}
      </Card>
      {current && typeof value === "object" && <CaseloadReport caseload={value} onOpen={onOpen} />}
    </div>
  );
}
