import { useState } from "preact/hooks";
import type { TrialCase } from "../case";

export interface CaseState {
  tried: TrialCase;
  /** For a change to the same case, such as typing. */
  update(next: TrialCase): void;
  /** For another case. One that has typing is set aside, and not lost. */
  replace(next: TrialCase): void;
  /** Undefined when none is set aside. Each call brings back the one before. */
  bringBack: (() => void) | undefined;
}

export function useCase(first: TrialCase): CaseState {
  const [tried, update] = useState(first);
  const [setAside, setSetAside] = useState<TrialCase[]>([]);
  const ifTyped = Object.keys(tried.typed).length > 0 ? [tried] : [];
  const latest = setAside.at(-1);
  function replace(next: TrialCase): void {
    setSetAside([...setAside, ...ifTyped]);
    update(next);
  }
  function bringBack(earlier: TrialCase): void {
    setSetAside([...ifTyped, ...setAside.slice(0, -1)]);
    update(earlier);
  }
  return { tried, update, replace, bringBack: latest && (() => bringBack(latest)) };
}
