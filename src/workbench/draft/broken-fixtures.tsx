/** The fixtures that the draft breaks. Each can be accepted, which makes it expect the new outcome, and retitled. */

import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { pluralize } from "../../support/text";
import type { Fixture } from "../../testing/fixtures";
import { withOutcomeAccepted } from "../../testing/variant-fixtures";
import type { TrialCase } from "../case";
import { caseOfFixture } from "../case";
import { FirstFew } from "../components";
import { Box } from "../edit/inputs";
import { describeMismatches } from "../results";
import type { Draft } from "./use-draft";
import type { FixtureRuns } from "./use-fixture-runs";

interface Props {
  draft: Draft;
  fixtureRuns: FixtureRuns;
  onOpen(next: TrialCase): void;
}

function describeCounts({ runs, failing, failedBefore }: FixtureRuns): string {
  const broken = `Your draft breaks ${failing.length - failedBefore || "none"} of ${pluralize(runs.length, "fixture")}.`;
  return failedBefore === 0
    ? broken
    : `${broken} Another ${failedBefore} failed without it too, so ${failing.length} fail in all.`;
}

export function BrokenFixtures({ draft, fixtureRuns, onOpen }: Props): VNode {
  const [refusal, setRefusal] = useState<string>();
  const status = useRef<HTMLParagraphElement>(null);
  // One that was just accepted goes at once, without waiting for all to be run again.
  const broken = fixtureRuns.failing.filter(({ fixture }) => draft.fixtures.includes(fixture));

  const [newTitles, setNewTitles] = useState(new Map<string, string>());

  function accept(old: Fixture, expecting: Fixture): void {
    const title = newTitles.get(old.title)?.trim() || old.title;
    if (draft.fixtures.some((fixture) => fixture !== old && fixture.title === title)) {
      setRefusal("Another fixture has that title. Choose a new one.");
      return;
    }
    const accepted = { ...expecting, title };
    setRefusal(
      draft.change({ fixtures: draft.fixtures.map((fixture) => (fixture === old ? accepted : fixture)) })[0]?.message,
    );
    // The button that was pressed is gone, and the keyboard must start somewhere.
    status.current?.focus({ preventScroll: true });
  }

  return (
    <>
      <p ref={status} role="status" tabIndex={-1}>
        {fixtureRuns.current ? describeCounts(fixtureRuns) : "Working..."}
        {broken.length > 0 && <span class="quiet"> Accept one only if its new outcome is the policy.</span>}
      </p>
      {refusal && <p class="problem">It cannot be accepted. {refusal}</p>}
      <FirstFew items={broken}>
        {(run) => {
          const accepted = withOutcomeAccepted(run);
          return (
            <>
              {accepted && (
                <div class="tools">
                  <button
                    type="button"
                    aria-label={`Accept: ${run.fixture.title}`}
                    disabled={!fixtureRuns.current}
                    onClick={() => accept(run.fixture, accepted)}
                  >
                    Accept
                  </button>
                </div>
              )}
              <button type="button" class="link" onClick={() => onOpen(caseOfFixture(run.fixture))}>
                {run.fixture.title}
              </button>
              <dl class="sides">
                <dt>Expects</dt>
                <dd>{describeMismatches(run, "expected", draft.ruleSet)}</dd>
                <dt>Now</dt>
                <dd>{describeMismatches(run, "actual", draft.ruleSet)}</dd>
              </dl>
              {accepted && (
                <div class="field">
                  <Box
                    label={`New title for: ${run.fixture.title}`}
                    hint="A new title, if this one is no longer true"
                    value={newTitles.get(run.fixture.title) ?? ""}
                    onInput={(title) => setNewTitles(new Map(newTitles).set(run.fixture.title, title))}
                  />
                </div>
              )}
            </>
          );
        }}
      </FirstFew>
    </>
  );
}
