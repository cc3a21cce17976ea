import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { createDeciderCache, runFixtures } from "../testing/fixtures";
import { decideCase, type TrialCase } from "./case";
import { CaseloadView } from "./caseload/caseload-view";
import { Banner } from "./draft/banner";
import { BeforeAndAfter } from "./draft/before-and-after";
import { OpenChange } from "./draft/open-change";
import { useCheck, useDraft } from "./draft/use-draft";
import type { PageData } from "./page-data";
import { RulebookView } from "./rulebook/rulebook-view";
import { TryView } from "./try/try-view";
import { useAsync } from "./use-async";

const VIEWS = ["Try a case", "Rulebook", "Caseload"] as const;
const AFTER_FIRST_DRAW_MS = 100;

type View = (typeof VIEWS)[number] | "Before and after";

export function App({ data }: { data: PageData }): VNode {
  const draft = useDraft(data.sets);
  const { set, base, ruleSet, isChanged } = draft;
  const check = useCheck(draft);
  const [chosen, setView] = useState<View>(VIEWS[0]);
  const view = chosen === "Before and after" && !isChanged ? "Rulebook" : chosen;
  const [tried, setTried] = useState<TrialCase>({ record: data.example, typed: {}, variants: [] });

  const before = useMemo(() => createDeciderCache(base), [base]);
  const after = useMemo(() => createDeciderCache(ruleSet), [ruleSet]);
  const decided = useAsync(
    async () => ({
      ...(await decideCase(tried, after)),
      before: isChanged ? (await decideCase(tried, before)).trace.result : undefined,
    }),
    [tried, before, after],
  );
  const { value: runs = [] } = useAsync(
    (pause) => runFixtures(ruleSet, set.fixtures, pause),
    [ruleSet],
    AFTER_FIRST_DRAW_MS,
  );

  const show = (next: View): void => {
    setView(next);
    window.scrollTo(0, 0);
  };
  const open = (next: TrialCase): void => {
    setTried(next);
    show(VIEWS[0]);
    // The button that was pressed is gone, and the keyboard must start somewhere.
    document.querySelector("main")?.focus({ preventScroll: true });
  };

  return (
    <>
      <header>
        <div class="bar">
          <div>
            <h1>Apply Date workbench</h1>
            <p class="quiet">Rule set {ruleSet.hash}. Nothing you type or open leaves this page.</p>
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
              onInput={(event) => draft.switchTo(event.currentTarget.value)}
            >
              {data.sets.map(({ name }) => (
                <option key={name}>{name}</option>
              ))}
            </select>
            <OpenChange draft={draft} />
          </div>
        </div>
      </header>
      <Banner
        draft={draft}
        check={check}
        isComparing={view === "Before and after"}
        onCompare={() => show("Before and after")}
      />
      <main tabIndex={-1}>
        {view === "Try a case" && decided.value && (
          <TryView
            tried={tried}
            onChange={setTried}
            fixtures={set.fixtures}
            decided={decided.value}
            current={decided.current}
          />
        )}
        {/* Hidden, not removed, so that an open edit and a loaded file survive a look at another view. */}
        <div hidden={view !== "Rulebook"}>
          <RulebookView
            key={set.name}
            draft={draft}
            runs={runs}
            deciding={decided.value?.trace.rule?.json.name}
            onOpen={open}
          />
        </div>
        <div hidden={view !== "Caseload"}>
          <CaseloadView draft={draft} isShown={view === "Caseload"} onOpen={open} />
        </div>
        {view === "Before and after" && (
          <BeforeAndAfter draft={draft} check={check} runs={runs} decided={decided.value} onOpen={open} />
        )}
      </main>
    </>
  );
}
