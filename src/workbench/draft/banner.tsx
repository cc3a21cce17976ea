import type { VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { changedEntries } from "../../analysis/diff/rule-changes";
import { shortestVariant } from "../../ruleset/merge/shortest-variant";
import { pluralize } from "../../support/text";
import { download } from "../download";
import { type Check, type Draft, ruleSetOf } from "./use-draft";

/** It extends shipped rules, which everyone has. Over a user's own, it is the nearest of those, and holds their changes too. */
function changeFile({ sets, set, ruleSet }: Draft): object {
  const bases = set.isShipped ? [set] : sets.filter(({ isShipped }) => isShipped);
  const variants = bases.map((base) => shortestVariant(ruleSetOf(base).definition, ruleSet.definition, base.name));
  return variants.reduce((best, each) => (JSON.stringify(each).length < JSON.stringify(best).length ? each : best));
}

interface Props {
  draft: Draft;
  check: Check;
  isComparing: boolean;
  onCompare(): void;
}

export function Banner({ draft, check, isComparing, onCompare }: Props): VNode | null {
  const { base, ruleSet, isChanged } = draft;
  const changes = useMemo(() => changedEntries(base.definition, ruleSet.definition).length, [base, ruleSet]);
  const faults = check?.findings.filter(({ severity }) => severity === "fault") ?? [];
  // The hash that a download was asked for. It waits for the check, so that a fault is told first.
  const [asked, setAsked] = useState<string>();
  const isAsked = asked === ruleSet.hash;
  const keep = useRef<HTMLButtonElement>(null);
  const save = (): void => {
    download("my-change.json", changeFile(draft));
    draft.markSaved(ruleSet);
    setAsked(undefined);
  };
  useEffect(() => {
    if (isAsked && check && faults.length === 0) save();
    else keep.current?.focus();
  }, [isAsked, check]);
  if (!draft.canUndo) return null;

  return (
    <section class="banner" aria-label="Your draft">
      <div class="bar">
        <p role="status">
          <strong>{isChanged ? `Draft: ${pluralize(changes, "change")}.` : "No change."}</strong>{" "}
          {isChanged && <span class="wide-only">Every view uses it. </span>}
          {faults.length > 0 && <span class="error">{pluralize(faults.length, "fault")}.</span>}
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
              <button type="button" onClick={() => draft.change(base)}>
                Discard
              </button>
              <button type="button" class="primary" onClick={() => setAsked(ruleSet.hash)}>
                Download
              </button>
            </>
          )}
        </div>
        {isAsked && faults.length > 0 && (
          <div class="problem" role="alert">
            <p>
              {faults[0]?.message} {faults.length > 1 && `"Before and after" shows ${faults.length - 1} more.`}
            </p>
            <div class="row">
              <button type="button" ref={keep} onClick={() => setAsked(undefined)}>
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
