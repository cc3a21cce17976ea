/** The chosen file, read under the draft. The Caseload view and "Before and after" both show it. */

import { useRef, useState } from "preact/hooks";
import type { DateOrder } from "../../files/values/dates";
import { ownFieldsReadBy } from "../../ruleset/own-fields";
import { parseSettings } from "../../runner/settings";
import { ruleSetOf } from "../draft/change-file";
import type { Drafts } from "../draft/use-draft";
import { parseTypedDate } from "../edit/inputs";
import { useAsync } from "../use-async";
import { describeRefusal } from "./caseload-file";
import type { Caseload } from "./read-caseload";
import { readCaseload } from "./read-caseload";

const TYPING_PAUSE_MS = 150;

export interface CaseloadInput {
  file?: File;
  runDate: string;
  dateOrder?: DateOrder | undefined;
}

export interface CaseloadState {
  input: CaseloadInput;
  setInput(changes: Partial<CaseloadInput>): void;
  isReading: boolean;
  progress: { read: number; fraction?: number | undefined };
  report?: Caseload;
  /** The same, or else that of the reading before. */
  lastReport: Caseload | undefined;
  /** Why the file cannot be used. */
  refusal?: string;
}

/** A large file is slow to read, so it is read again for a new draft only while `isShown`. */
export function useCaseload({ sets, current: draft }: Drafts, isShown: boolean): CaseloadState {
  const [input, setInput] = useState<CaseloadInput>({ runDate: "" });
  const [progress, setProgress] = useState<CaseloadState["progress"]>({ read: 0 });
  const lastShown = useRef(draft);
  if (isShown) lastShown.current = draft;
  const { base, ruleSet } = lastShown.current;
  const { file, runDate, dateOrder } = input;

  async function read(pause: () => Promise<void>): Promise<Pick<CaseloadState, "report" | "refusal">> {
    setProgress({ read: 0 });
    try {
      const settings = parseSettings({ runDate: parseTypedDate(runDate, "date", { dateOrder }) });
      if (!file) return {};
      const shippedSets = sets.filter(({ isShipped }) => isShipped);
      const ownFields = ownFieldsReadBy([ruleSet], () => shippedSets.map((set) => ruleSetOf(set).definition));
      const onProgress = (count: number, fraction: number | undefined): void => setProgress({ read: count, fraction });
      return {
        report: await readCaseload({ file, base, ruleSet, settings, dateOrder }, { ownFields, pause, onProgress }),
      };
    } catch (error) {
      return { refusal: describeRefusal(error, file) };
    }
  }
  const { value, current } = useAsync(read, [input, base, ruleSet], TYPING_PAUSE_MS);

  return {
    input,
    setInput: (changes) => setInput((earlier) => ({ ...earlier, ...changes })),
    isReading: file !== undefined && !current,
    progress,
    lastReport: value?.report,
    ...(current ? value : {}),
  };
}
