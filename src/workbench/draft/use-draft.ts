/** The analyst's draft: a whole rule set that loads, with its fixtures. Each rule set keeps its own, so switching loses nothing. */

import { useEffect, useMemo, useState } from "preact/hooks";
import { checkRules } from "../../analysis/check/check";
import type { Finding } from "../../analysis/check/finding";
import type { RuleSet } from "../../ruleset/model";
import { createDecider } from "../../runner/decider";
import { assertDefined } from "../../support/assert";
import { ApplyDateError, type Fault, tryOrUndefined } from "../../support/errors";
import { memoByObject } from "../../support/memoize";
import type { PageSet } from "../page-data";
import { useAsync } from "../use-async";
import { type Content, contentOf, nearestShipped, ruleSetOf, toVersion, type Version } from "./change-file";

const RECORDS_TRIED = 30_000;

/** Every view uses its `ruleSet` and `fixtures`, which are the base's until something is changed. */
export interface Draft extends Version {
  set: PageSet;
  /** The shipped rule set that the download extends. */
  shipped: PageSet;
  base: RuleSet;
  baseFixtures: Version["fixtures"];
  isChanged: boolean;
  canUndo: boolean;
  /** It has changes that no file holds. */
  needsDownload: boolean;
  /** What is being edited and has not been saved to the draft, such as "the rule my-rule". */
  unsavedEdits: string[];
  /** What the draft would be with these changes. Undefined if it would have faults. */
  preview(changes: Partial<Content>): Version | undefined;
  /** If the download would have faults, it gives them and changes nothing. `isFromFile` says that a file holds the result. */
  change(changes: Partial<Content>, isFromFile?: boolean): readonly Fault[];
  /** It is a change back to the base, so it can be undone too. */
  discard(): void;
  undo(): void;
  /** Notes that a file holds this version, so that closing the page would not lose it. */
  markDownloaded(): void;
  setEditUnsaved(edit: string, isUnsaved: boolean): void;
}

export interface Drafts {
  sets: PageSet[];
  current: Draft;
  /** The drafts of all the rule sets that have been shown. */
  visited: Draft[];
  of(set: PageSet): Draft;
  switchTo(set: PageSet): void;
}

interface DraftState {
  history: Version[];
  savedKeys: string[];
  unsavedEdits: string[];
}

const UNTOUCHED: DraftState = { history: [], savedKeys: [], unsavedEdits: [] };

/** The rule set as the page was given it, and what its downloads extend. */
function startOf(set: PageSet, sets: PageSet[]): { shipped: PageSet; start: Version } {
  const shipped = nearestShipped(set, sets);
  const content = contentOf(set);
  const written = tryOrUndefined(() => toVersion(content, shipped, set.fixtures));
  return { shipped, start: written ?? { ...content, text: "", key: "" } };
}

function useAskBeforeLeaving(hasUnsavedWork: boolean): void {
  useEffect(() => {
    if (!hasUnsavedWork) return undefined;
    const ask = (event: Event): void => event.preventDefault();
    window.addEventListener("beforeunload", ask);
    return () => window.removeEventListener("beforeunload", ask);
  }, [hasUnsavedWork]);
}

export function useDrafts(sets: PageSet[]): Drafts {
  const [currentSet, setCurrentSet] = useState(assertDefined(sets[0]));
  const [states, setStates] = useState(new Map([[currentSet, UNTOUCHED]]));
  const startFor = useMemo(() => memoByObject((set: PageSet) => startOf(set, sets)), [sets]);
  const stateOf = (set: PageSet): DraftState => states.get(set) ?? UNTOUCHED;

  function update(set: PageSet, changesTo: (state: DraftState) => Partial<DraftState>): void {
    setStates((all) => {
      const state = all.get(set) ?? UNTOUCHED;
      return new Map(all).set(set, { ...state, ...changesTo(state) });
    });
  }

  function draftOf(set: PageSet): Draft {
    const { history, savedKeys, unsavedEdits } = stateOf(set);
    const { shipped, start } = startFor(set);
    const base = ruleSetOf(set);
    const latest = history.at(-1) ?? start;
    const markSaved = ({ key }: Version): void => update(set, (state) => ({ savedKeys: [...state.savedKeys, key] }));
    function goTo(next: Version): void {
      if (next.key !== latest.key) update(set, (state) => ({ history: [...state.history, next] }));
    }
    function versionWith(changes: Partial<Content>): Version {
      const next = toVersion({ ...latest, ...changes }, shipped, latest.fixtures);
      // A change to the fixtures alone must not start the slow searches again.
      return next.ruleSet.hash === latest.ruleSet.hash && !changes.ruleSet
        ? { ...next, ruleSet: latest.ruleSet }
        : next;
    }
    return {
      ...latest,
      set,
      shipped,
      base,
      baseFixtures: start.fixtures,
      // The views tell that the rules are unchanged by their being the very same object.
      ruleSet: latest.ruleSet.hash === start.ruleSet.hash ? base : latest.ruleSet,
      isChanged: latest.key !== start.key,
      canUndo: history.length > 0,
      needsDownload: ![start.key, ...savedKeys].includes(latest.key),
      unsavedEdits,
      preview: (changes) => tryOrUndefined(() => versionWith(changes)),
      change(changes, isFromFile) {
        try {
          const next = versionWith(changes);
          goTo(next);
          if (isFromFile) markSaved(next);
          return [];
        } catch (error) {
          if (!(error instanceof ApplyDateError)) throw error;
          return error.faults;
        }
      },
      discard: () => goTo(start),
      undo: () => update(set, (state) => ({ history: state.history.slice(0, -1) })),
      markDownloaded: () => markSaved(latest),
      setEditUnsaved: (edit, isUnsaved) =>
        update(set, (state) => ({
          unsavedEdits: [...state.unsavedEdits.filter((each) => each !== edit), ...(isUnsaved ? [edit] : [])],
        })),
    };
  }

  const visited = [...states.keys()].map(draftOf);
  useAskBeforeLeaving(visited.some(({ needsDownload, unsavedEdits }) => needsDownload || unsavedEdits.length > 0));

  return {
    sets,
    current: draftOf(currentSet),
    visited,
    of: draftOf,
    switchTo(set) {
      update(set, () => ({}));
      setCurrentSet(set);
    },
  };
}

/** Undefined while the search runs, and with no draft. */
export type Check = { tried: number; findings: Finding[] } | undefined;

export function useCheck({ ruleSet, isChanged }: Draft): Check {
  const { value, current } = useAsync(
    async (pause) => (isChanged ? checkRules(createDecider(ruleSet), { records: RECORDS_TRIED, pause }) : undefined),
    [ruleSet, isChanged],
  );
  return current ? value : undefined;
}
