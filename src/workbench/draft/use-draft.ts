/** The analyst's draft is a whole rule set that loads. Each shipped set keeps its own, so switching loses nothing. */
import { useEffect, useMemo, useState } from "preact/hooks";
import { checkRules } from "../../analysis/check/check";
import type { Finding } from "../../analysis/check/finding";
import { loadRuleSet } from "../../ruleset/load";
import type { RuleSet } from "../../ruleset/model";
import { createDecider } from "../../runner/decider";
import { memoByObject } from "../../support/memo";
import type { PageSet } from "../page-data";
import { useAsync } from "../use-async";

const RECORDS_TRIED = 30_000;

export const ruleSetOf = memoByObject((set: PageSet): RuleSet => loadRuleSet(set.rules));

export interface Draft {
  sets: PageSet[];
  set: PageSet;
  base: RuleSet;
  /** What every view uses: the draft, else the base. */
  ruleSet: RuleSet;
  isChanged: boolean;
  canUndo: boolean;
  switchTo(name: string): void;
  /** Discarding is a change back to the base, so it can be undone too. */
  change(next: RuleSet, on?: PageSet): void;
  undo(): void;
  markSaved(ruleSet: RuleSet): void;
}

export function useAskBeforeLeaving(unsaved: boolean): void {
  useEffect(() => {
    if (!unsaved) return undefined;
    const ask = (event: Event): void => event.preventDefault();
    window.addEventListener("beforeunload", ask);
    return () => window.removeEventListener("beforeunload", ask);
  }, [unsaved]);
}

export function useDraft(sets: PageSet[]): Draft {
  const [set, setSet] = useState(sets[0] as PageSet);
  const [histories, setHistories] = useState(new Map<PageSet, RuleSet[]>());
  const [saved, setSaved] = useState<string[]>([]);
  const base = useMemo(() => ruleSetOf(set), [set]);
  const history = histories.get(set) ?? [];
  const last = history.at(-1);
  const isChanged = last !== undefined && last.hash !== base.hash;
  function hasUnsavedDraft(pageSet: PageSet): boolean {
    const hash = histories.get(pageSet)?.at(-1)?.hash;
    return hash !== undefined && hash !== ruleSetOf(pageSet).hash && !saved.includes(hash);
  }
  useAskBeforeLeaving(sets.some(hasUnsavedDraft));
  return {
    sets,
    set,
    base,
    ruleSet: isChanged ? last : base,
    isChanged,
    canUndo: history.length > 0,
    switchTo: (name) => setSet(sets.find((each) => each.name === name) ?? set),
    change(next, on = set) {
      const steps = histories.get(on) ?? [];
      if (next.hash !== (steps.at(-1) ?? ruleSetOf(on)).hash)
        setHistories(new Map(histories).set(on, [...steps, next]));
      setSet(on);
    },
    undo: () => setHistories(new Map(histories).set(set, history.slice(0, -1))),
    markSaved: ({ hash }) => setSaved((earlier) => [...earlier, hash]),
  };
}

/** Undefined while the search runs, and with no draft. */
export type Check = { tried: number; findings: Finding[] } | undefined;

export function useCheck({ ruleSet, isChanged }: Draft): Check {
  const { value, current } = useAsync(
    async (pause) => (isChanged ? checkRules(createDecider(ruleSet), { records: RECORDS_TRIED, pause }) : undefined),
    [ruleSet],
  );
  return current ? value : undefined;
}
