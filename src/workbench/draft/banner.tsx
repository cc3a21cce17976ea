import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Finding } from "../../analysis/check/finding";
import { changedEntries } from "../../analysis/diff/rule-changes";
import { joinWords, pluralize } from "../../support/text";
import { Question } from "../components";
import { download } from "../download";
import { inPageWords } from "../messages";
import { CHANGE_FILE } from "./change-file";
import { describeFixtureChanges } from "./fixture-changes";
import type { Check, Draft } from "./use-draft";
import type { FixtureRuns } from "./use-fixture-runs";

const MAX_FINDINGS_SHOWN = 2;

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

const findingsOf = (check: Check, wanted: Finding["severity"]): Finding[] =>
  check?.findings.filter(({ severity }) => severity === wanted) ?? [];

interface Props {
  draft: Draft;
  check: Check;
  fixtureRuns: FixtureRuns;
  isComparing: boolean;
  onCompare(): void;
}

export function Banner({ draft, check, fixtureRuns, isComparing, onCompare }: Props): VNode | null {
  const { base, ruleSet, fixtures, isChanged, unsavedEdits } = draft;
  const changedRules = useMemo(() => changedEntries(base.definition, ruleSet.definition).length, [base, ruleSet]);
  const changes = changedRules + describeFixtureChanges(draft.baseFixtures, fixtures).length;
  const faults = findingsOf(check, "fault");
  const warnings = findingsOf(check, "warning");
  const failing = fixtureRuns.current ? fixtureRuns.failing.length : 0;
  const findings = [...faults, ...warnings];
  const more = findings.length - MAX_FINDINGS_SHOWN;
  const cautions = [
    unsavedEdits.length > 0 &&
      `The download would leave out what is not saved to the draft: ${joinWords(unsavedEdits)}.`,
    ...findings.slice(0, MAX_FINDINGS_SHOWN).map((finding) => inPageWords(finding).message),
    more > 0 && `"Before and after" shows ${more} more.`,
    failing > 0 && `${pluralize(failing, "fixture")} would fail.`,
  ].filter(Boolean);

  // The version that a download was asked for. It waits for the check and the fixtures, so that their news comes first.
  const [asked, setAsked] = useState<string>();
  const isAsked = asked === draft.key;
  const areChecksDone = check !== undefined && fixtureRuns.current;
  function save(): void {
    download(CHANGE_FILE, new Blob([draft.text], { type: "application/json" }));
    draft.markDownloaded();
    setAsked(undefined);
  }
  useEffect(() => {
    if (isAsked && areChecksDone && cautions.length === 0) save();
  }, [isAsked, areChecksDone]);
  const banner = useRef<HTMLElement>(null);
  useBannerHeight(banner, draft.canUndo);
  // A request must not outlive the version that it was made for, or Undo would start a download.
  useEffect(() => setAsked((key) => (key === draft.key ? key : undefined)), [draft.key]);
  useEffect(() => setAsked(undefined), [draft.set, unsavedEdits.length]);
  if (!draft.canUndo) return null;

  return (
    <section ref={banner} class="banner" aria-label="Your draft">
      <div class="bar">
        <p role="status">
          <strong>{isChanged ? `Draft: ${pluralize(changes, "change")}.` : "No change."}</strong>{" "}
          {faults.length > 0 && <span class="error">{pluralize(faults.length, "fault")}. </span>}
          {warnings.length > 0 && <span class="error">{pluralize(warnings.length, "warning")}. </span>}
          {failing > 0 && <span class="error">{pluralize(failing, "failing fixture")}. </span>}
          {isAsked && !areChecksDone && "Checking the guarantees..."}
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
              <button type="button" class="primary" onClick={() => setAsked(draft.key)}>
                Download
              </button>
            </>
          )}
        </div>
        {isAsked && areChecksDone && cautions.length > 0 && (
          <Question keep={["Keep working", () => setAsked(undefined)]} others={[["Download anyway", save]]}>
            <p>{cautions.join(" ")}</p>
          </Question>
        )}
      </div>
    </section>
  );
}
