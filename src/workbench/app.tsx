import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { assertDefined } from "../support/assert";
import { createDeciderCache } from "../testing/fixtures";
import { caseOfRecord, decideCase, type TrialCase } from "./case";
import { CaseloadView } from "./caseload/caseload-view";
import { useCaseload } from "./caseload/use-caseload";
import { useRereading } from "./caseload/use-rereading";
import { Banner } from "./draft/banner";
import { BeforeAndAfter } from "./draft/before-and-after";
import { OpenChange } from "./draft/open-change";
import { useCheck, useDrafts } from "./draft/use-draft";
import { useFixtureRuns } from "./draft/use-fixture-runs";
import type { PageData } from "./page-data";
import { RulebookView } from "./rulebook/rulebook-view";
import { TryView } from "./try/try-view";
import { useCase } from "./try/use-case";
import { useAsync } from "./use-async";
import { useView } from "./use-view";

const VIEWS = ["Try a case", "Rulebook", "Caseload"] as const;

export function App({ data }: { data: PageData }): VNode {
  const drafts = useDrafts(data.sets);
  const draft = drafts.current;
  const { set, base, ruleSet, isChanged } = draft;
  const check = useCheck(draft);
  const fixtureRuns = useFixtureRuns(draft);
  const [chosen, show] = useView();
  const view = chosen === "Before and after" && !isChanged ? "Rulebook" : chosen;
  const caseload = useCaseload(drafts, view === "Caseload" || view === "Before and after");
  const caseState = useCase(caseOfRecord(data.example));
  const { tried } = caseState;

  const isRereading = useRereading(tried, caseState.update, draft);
  const before = useMemo(() => createDeciderCache(base), [base]);
  const after = useMemo(() => createDeciderCache(ruleSet), [ruleSet]);
  const decided = useAsync(
    async () => ({
      ...(await decideCase(tried, after)),
      before: isChanged ? (await decideCase(tried, before)).trace.result : undefined,
    }),
    [tried, before, after],
  );
  const open = (next: TrialCase): void => {
    caseState.replace(next);
    show(VIEWS[0]);
    // The button that was pressed is gone, and the keyboard must start somewhere.
    document.querySelector("main")?.focus({ preventScroll: true });
  };

  // Each request starts the list afresh, whatever bar was chosen before.
  const [movesAsked, setMovesAsked] = useState(0);
  function listMoves(): void {
    setMovesAsked(movesAsked + 1);
    show("Caseload");
  }

  const otherDrafts = drafts.visited.filter((each) => each.isChanged && each.set !== set).map((each) => each.set.name);

  return (
    <>
      <header>
        <div class="bar">
          <div>
            <h1>Apply Date workbench</h1>
            <p class="quiet">Rule set {ruleSet.hash}. Nothing you type or open leaves this page.</p>
            {otherDrafts.map((name) => (
              <p key={name} class="quiet">
                Your draft of {name} is kept. Choose that rule set to see it.
              </p>
            ))}
          </div>
          <nav aria-label="Views">
            {VIEWS.map((name) => (
              <button
                key={name}
                type="button"
                aria-current={name === view ? "page" : undefined}
                onClick={() => show(name)}
              >
                {name}
              </button>
            ))}
          </nav>
          <div class="row">
            <select
              aria-label="Rule set"
              value={set.name}
              onInput={(event) => drafts.switchTo(assertDefined(data.sets[event.currentTarget.selectedIndex]))}
            >
              {data.sets.map(({ name }) => (
                <option key={name}>{name}</option>
              ))}
            </select>
            <OpenChange drafts={drafts} />
          </div>
        </div>
      </header>
      <Banner
        draft={draft}
        fixtureRuns={fixtureRuns}
        check={check}
        isComparing={view === "Before and after"}
        onCompare={() => show("Before and after")}
      />
      <main tabIndex={-1}>
        {view === "Try a case" && decided.value && (
          <TryView {...caseState} draft={draft} decided={decided.value} current={decided.current && !isRereading} />
        )}
        {/* Hidden, not removed, so that an open edit survives a look at another view or another rule set. */}
        {drafts.visited.map((each) => (
          <div key={each.set.name} hidden={view !== "Rulebook" || each.set !== set}>
            <RulebookView
              draft={each}
              isCurrent={each.set === set}
              runs={fixtureRuns.runs}
              findings={check?.findings ?? []}
              deciding={decided.value?.trace.rule?.json.name}
              onOpen={open}
            />
          </div>
        ))}
        <div hidden={view !== "Caseload"}>
          <CaseloadView caseload={caseload} isShown={view === "Caseload"} movesAsked={movesAsked} onOpen={open} />
        </div>

        {view === "Before and after" && (
          <BeforeAndAfter
            draft={draft}
            check={check}
            fixtureRuns={fixtureRuns}
            caseload={caseload}
            decided={decided.value}
            onOpen={open}
            onListMoves={listMoves}
          />
        )}
      </main>
    </>
  );
}
