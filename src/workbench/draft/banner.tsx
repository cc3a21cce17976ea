import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { changedEntries } from "../../analysis/diff/rule-changes";
import { shortestVariant } from "../../ruleset/merge/shortest-variant";
import { joinWords, pluralize } from "../../support/text";
import { casesForVariant } from "../../testing/variant-fixtures";
import { download } from "../download";
import type { PageSet } from "../page-data";
import { type Check, changedFixtures, type Draft, type Drafts, ruleSetOf } from "./use-draft";

/** It extends shipped rules, which everyone has. Over a user's own, it is the nearest of those, and holds their changes too. */
function changeFile({ set, ruleSet, fixtures }: Draft, sets: PageSet[]): object {
  const bases = set.isShipped ? [set] : sets.filter(({ isShipped }) => isShipped);
  const variants = bases.map((base) => {
    const cases = casesForVariant(fixtures, base.fixtures, ruleSet);
    const changes = shortestVariant(ruleSetOf(base).definition, ruleSet.definition, base.name);
    return { ...changes, fixtures: cases.length > 0 ? cases : undefined };
  });
  return variants.reduce((best, each) => (JSON.stringify(each).length < JSON.stringify(best).length ? each : best));
}

/** Tells the style sheet how tall the banner is, so that the Rulebook's search can stick just below it. */
function useBannerHeight(banner: { current: HTMLElement | null }, isShown: boolean): void {
  useLayoutEffect(() => {
    const measure = (): void =>
      document.documentElement.style.setProperty("--banner-height", `${banner.current?.offsetHeight ?? 0}px`);
    measure();
    const observer = new ResizeObserver(measure);
    if (banner.current) observer.observe(banner.current);
    return () => observer.disconnect();
  }, [isShown]);
}

interface Props {
  drafts: Drafts;
  check: Check;
  brokenFixtures: number;
  isComparing: boolean;
  onCompare(): void;
}

export function Banner({ drafts, check, brokenFixtures, isComparing, onCompare }: Props): VNode | null {
  const draft = drafts.current;
  const { base, ruleSet, fixtures, isChanged, unsavedEdits } = draft;
  const changedRules = useMemo(() => changedEntries(base.definition, ruleSet.definition).length, [base, ruleSet]);
  const changes = changedRules + changedFixtures(draft).length;
  const faults = check?.findings.filter(({ severity }) => severity === "fault") ?? [];
  const cautions = [
    unsavedEdits.length > 0 &&
      `The download would leave out what is not saved to the draft: ${joinWords(unsavedEdits)}.`,
    faults[0]?.message,
    faults.length > 1 && `"Before and after" shows ${faults.length - 1} more.`,
  ].filter(Boolean);

  // The hash that a download was asked for. It waits for the check, so that a fault is told first.
  const [asked, setAsked] = useState<string>();
  const isAsked = asked === ruleSet.hash;
  const keepWorking = useRef<HTMLButtonElement>(null);
  function save(): void {
    download("my-change.json", changeFile(draft, drafts.sets));
    draft.markSaved(draft);
    setAsked(undefined);
  }
  useEffect(() => {
    if (isAsked && check && cautions.length === 0) save();
    else keepWorking.current?.focus();
  }, [isAsked, check]);
  const banner = useRef<HTMLElement>(null);
  useBannerHeight(banner, draft.canUndo);
  // A request must not outlive the version that it was made for, or Undo would start a download.
  useEffect(() => setAsked(undefined), [ruleSet, fixtures, unsavedEdits.length]);
  if (!draft.canUndo) return null;

  return (
    <section ref={banner} class="banner" aria-label="Your draft">
      <div class="bar">
        <p role="status">
          <strong>{isChanged ? `Draft: ${pluralize(changes, "change")}.` : "No change."}</strong>{" "}
          {faults.length > 0 && <span class="error">{pluralize(faults.length, "fault")}. </span>}
          {brokenFixtures > 0 && <span class="error">{pluralize(brokenFixtures, "failing fixture")}. </span>}
          {isAsked && !check && "Checking the guarantees..."}
        </p>
        <div class="row">
          {isChanged && (
            <button type="button" aria-current={isComparing ? "page" : undefined} onClick={onCompare}>
              Before and after
            </button>
          )}
          <button type="button" onClick={draft.undo}>
            Undo
          </button>
          {isChanged && (
            <>
              <button type="button" onClick={draft.discard}>
                Discard
              </button>
              <button type="button" class="primary" onClick={() => setAsked(ruleSet.hash)}>
                Download
              </button>
            </>
          )}
        </div>
        {isAsked && check && cautions.length > 0 && (
          <div class="problem" role="alert">
            <p>{cautions.join(" ")}</p>
            <div class="row">
              <button type="button" ref={keepWorking} onClick={() => setAsked(undefined)}>
                Keep working
              </button>
              <button type="button" onClick={save}>
                Download anyway
              </button>
            </div>
          </div>
        )}
      </div>
    </section>
  );
}
