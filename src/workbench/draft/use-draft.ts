/** The analyst's draft: a whole rule set that loads, with its fixtures. Each rule set keeps its own, so switching loses nothing. */

import { useEffect, useState } from "preact/hooks";
import { checkRules } from "../../analysis/check/check";
import type { Finding } from "../../analysis/check/finding";
import { loadRuleSet } from "../../ruleset/load";
import { canonicalJson } from "../../ruleset/merge/hash";
import type { RuleSet } from "../../ruleset/model";
import { createDecider } from "../../runner/decider";
import { assertDefined } from "../../support/assert";
import { memoByObject } from "../../support/memo";
import type { Fixture } from "../../testing/fixtures";
import type { PageSet } from "../page-data";
import { useAsync } from "../use-async";

const RECORDS_TRIED = 30_000;

export const ruleSetOf = memoByObject((set: PageSet): RuleSet => loadRuleSet(set.rules));

/** One step in a draft's history. */
export interface Version {
  ruleSet: RuleSet;
  fixtures: Fixture[];
}

/** Every view uses its `ruleSet` and `fixtures`, which are the base's until something is changed. */
export interface Draft extends Version {
  set: PageSet;
  base: RuleSet;
  isChanged: boolean;
  canUndo: boolean;
  /** What is being edited and has not been saved to the draft, such as "the rule my-rule". */
  unsavedEdits: string[];
  change(next: Partial<Version>): void;
  /** It is a change back to the base, so it can be undone too. */
  discard(): void;
  undo(): void;
  /** Notes that a file holds this version, so that closing the page would not lose it. */
  markSaved(version: Version): void;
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

const baseVersionOf = memoByObject((set: PageSet): Version => ({ ruleSet: ruleSetOf(set), fixtures: set.fixtures }));

/** Two versions with the same key give the same download. */
function keyOf({ ruleSet, fixtures }: Version): string {
  const own = fixtures.filter(({ isInVariant }) => isInVariant);
  return ruleSet.hash + canonicalJson(own.map((fixture) => ({ ...fixture, place: undefined })));
}

/** The fixtures that the draft adds or replaces. */
export function changedFixtures({ set, fixtures }: Draft): Fixture[] {
  return fixtures.filter((fixture) => !set.fixtures.includes(fixture));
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
  const stateOf = (set: PageSet): DraftState => states.get(set) ?? UNTOUCHED;

  function update(set: PageSet, changesTo: (state: DraftState) => Partial<DraftState>): void {
    setStates((all) => {
      const state = all.get(set) ?? UNTOUCHED;
      return new Map(all).set(set, { ...state, ...changesTo(state) });
    });
  }

  function draftOf(set: PageSet): Draft {
    const { history, unsavedEdits } = stateOf(set);
    const base = baseVersionOf(set);
    const latest = history.at(-1) ?? base;
    function change(changes: Partial<Version>): void {
      const next = { ...latest, ...changes };
      if (keyOf(next) !== keyOf(latest)) update(set, (state) => ({ history: [...state.history, next] }));
    }
    return {
      set,
      base: base.ruleSet,
      // The views tell that the rules are unchanged by their being the very same object.
      ruleSet: latest.ruleSet.hash === base.ruleSet.hash ? base.ruleSet : latest.ruleSet,
      fixtures: latest.fixtures,
      isChanged: keyOf(latest) !== keyOf(base),
      canUndo: history.length > 0,
      unsavedEdits,
      change,
      discard: () => change(base),
      undo: () => update(set, (state) => ({ history: state.history.slice(0, -1) })),
      markSaved: (version) => update(set, ({ savedKeys }) => ({ savedKeys: [...savedKeys, keyOf(version)] })),
      setEditUnsaved: (edit, isUnsaved) =>
        update(set, (state) => ({
          unsavedEdits: [...state.unsavedEdits.filter((each) => each !== edit), ...(isUnsaved ? [edit] : [])],
        })),
    };
  }

  function hasUnsavedWork(set: PageSet): boolean {
    const { history, savedKeys, unsavedEdits } = stateOf(set);
    const base = baseVersionOf(set);
    return unsavedEdits.length > 0 || ![keyOf(base), ...savedKeys].includes(keyOf(history.at(-1) ?? base));
  }
  useAskBeforeLeaving([...states.keys()].some(hasUnsavedWork));

  return {
    sets,
    current: draftOf(currentSet),
    visited: [...states.keys()].map(draftOf),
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
