/** Some of a caseload's records, a page at a time, or those with an id. */

import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { createMoveFinder } from "../../analysis/diff/moves";
import { createDecider } from "../../runner/decider";
import { cellNamed } from "../../runner/record";
import type { Result } from "../../runner/types";
import { asText, withCommas } from "../../support/text";
import { caseOfCaseloadRecord, type TrialCase } from "../case";
import { Grid } from "../components";
import { Labelled } from "../edit/inputs";
import { describeBriefly } from "../results";
import { useAsync } from "../use-async";
import { useHistorySteps } from "../use-view";
import { type CaseloadSource, describeRefusal, type Found, findRecords } from "./caseload-file";

export const RECORDS_ID = "records";
const PAGE_LENGTH = 50;
const TYPING_PAUSE_MS = 200;

interface Listed extends Found {
  result: Result;
  before: Result | undefined;
}

async function decideEach(found: Found[], { base, ruleSet, settings }: CaseloadSource): Promise<Listed[]> {
  const decider = createDecider(ruleSet);
  const moveOf = base === ruleSet ? undefined : createMoveFinder([createDecider(base), decider], settings);
  const listed: Listed[] = [];
  for (const each of found) {
    const result = decider.resultOf(await decider.decide(each.record, settings));
    listed.push({ ...each, result, before: (await moveOf?.(each.record))?.old });
  }
  return listed;
}

const rowIdOf = (position: number): string => `record-${position}`;

/** After the browser's Back, the keyboard goes to the row that was opened, once the list is there. */
function useReturnToRow(isReady: boolean): (position: number) => void {
  const opened = useRef<number | undefined>(undefined);
  const [isReturning, setReturning] = useState(false);
  useHistorySteps(() => setReturning(opened.current !== undefined));
  useLayoutEffect(() => {
    if (!isReturning || !isReady || opened.current === undefined) return;
    document.getElementById(rowIdOf(opened.current))?.focus();
    opened.current = undefined;
    setReturning(false);
  }, [isReturning, isReady]);
  return (position) => {
    opened.current = position;
  };
}

interface Props {
  source: CaseloadSource;
  title: string;
  total: number;
  /** Undefined for all the file's records. */
  positions: number[] | undefined;
  /** The reader asked for this list, as by choosing a bar. */
  isChosen: boolean;
  isShown: boolean;
  onOpen(next: TrialCase): void;
}

export function RecordList({ source, title, total, positions, isChosen, isShown, onOpen }: Props): VNode {
  const [turnedTo, setFirst] = useState(0);
  // Other rules may make the list shorter.
  const first = turnedTo < total ? turnedTo : 0;
  const [typedId, setTypedId] = useState("");
  const id = typedId.trim().toLowerCase();
  const count = Math.min(PAGE_LENGTH, total - first);

  async function list(pause: () => Promise<void>): Promise<Listed[] | string> {
    const onPage = new Set(positions?.slice(first, first + count));
    const isOnPage = ({ position }: Found): boolean => (positions ? onPage.has(position) : position >= first);
    const hasId = ({ record }: Found): boolean =>
      ["id", "caseId"].some(
        (name) =>
          asText(cellNamed(record, name) ?? "")
            .trim()
            .toLowerCase() === id,
      );
    try {
      const found = id ? findRecords(source, hasId, PAGE_LENGTH, pause) : findRecords(source, isOnPage, count, pause);
      return await decideEach(await found, source);
    } catch (error) {
      return describeRefusal(error, source.file);
    }
  }
  const { value, current } = useAsync(list, [source, positions, first, id], id ? TYPING_PAUSE_MS : 0);
  const rows = current && Array.isArray(value) ? value : [];
  // Until the rows are there, the page is too short to scroll to the top of them.
  const isTopWanted = useRef(isChosen);
  useLayoutEffect(() => {
    if (!current || !isShown || !isTopWanted.current) return;
    isTopWanted.current = false;
    const card = document.getElementById(RECORDS_ID);
    card?.focus({ preventScroll: true });
    card?.scrollIntoView();
  }, [current, isShown]);
  const markOpened = useReturnToRow(current && isShown);
  function turnTo(position: number): void {
    isTopWanted.current = true;
    setFirst(position);
  }
  const anyMove = rows.some(({ before }) => before);
  const span =
    total > PAGE_LENGTH ? `. ${withCommas(first + 1)} to ${withCommas(first + count)} of ${withCommas(total)}` : "";
  const found = current
    ? `${rows.length || "None"}${rows.length === PAGE_LENGTH ? " or more" : ""} found in the file.`
    : "Looking...";
  const { ruleSet } = source;

  return (
    <>
      <Labelled label="Find by id or case number" value={typedId} onInput={setTypedId} />
      <p class="quiet" role="status">
        {id ? found : `${title}${span}. Choose a bar to list its records.`}
      </p>
      {current && typeof value === "string" && <p class="problem">{value}</p>}
      <Grid label="Listed records" headings={["Record", ...(anyMove ? ["Before", "After"] : ["Outcome"])]}>
        {rows.map(({ record, position, result, before }) => (
          <tr key={position}>
            <th scope="row">
              <button
                type="button"
                class="link"
                id={rowIdOf(position)}
                onClick={() => {
                  markOpened(position);
                  onOpen(caseOfCaseloadRecord({ record, position }, source));
                }}
              >
                {result.id ?? result.caseId ?? `Line ${record.line}`}
              </button>
            </th>
            {anyMove && <td>{before ? describeBriefly(before, result, ruleSet) : "The same."}</td>}
            <td>{describeBriefly(result, before ?? result, ruleSet)}</td>
          </tr>
        ))}
      </Grid>
      {!id && total > PAGE_LENGTH && (
        <div class="row actions">
          <button type="button" disabled={first === 0} onClick={() => turnTo(first - PAGE_LENGTH)}>
            Previous records
          </button>
          <button type="button" disabled={first + count >= total} onClick={() => turnTo(first + PAGE_LENGTH)}>
            Next records
          </button>
        </div>
      )}
    </>
  );
}
