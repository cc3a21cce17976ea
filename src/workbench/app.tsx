import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { decidersOver, type Fixture, readFixtures, runFixtures } from "../analysis/fixtures";
import { loadRuleSet } from "../ruleset/load";
import { type Case, caseOf, entryOfCase } from "./case";
import { ChangeView } from "./change/change-view";
import type { PageData } from "./page-data";
import { RulebookView } from "./rulebook/rulebook-view";
import { TryView } from "./try/try-view";
import { useAsync } from "./use-async";

const VIEWS = ["Try a case", "Rulebook", "Change a rule"] as const;
const AFTER_FIRST_DRAW_MS = 100;

export function App({ data }: { data: PageData }): VNode {
  const ruleSet = useMemo(() => loadRuleSet(data.rules), [data]);
  const fixtures = useMemo(() => readFixtures(data.fixtures), [data]);
  const deciderFor = useMemo(() => decidersOver(ruleSet), [ruleSet]);
  const [view, setView] = useState<(typeof VIEWS)[number]>(VIEWS[0]);
  const [tried, setTried] = useState<Case>({ record: data.example, typed: {}, variants: [] });

  const decided = useAsync(async () => {
    const decider = deciderFor(tried.variants);
    const entry = entryOfCase(tried, decider.ruleSet);
    return { decider, entry, trace: await decider.trace(entry) };
  }, [tried]);
  const { value: runs = [] } = useAsync(
    (pause) => runFixtures(ruleSet, fixtures, pause),
    [ruleSet],
    AFTER_FIRST_DRAW_MS,
  );
  const open = (fixture: Fixture): void => {
    setTried(caseOf(fixture));
    setView(VIEWS[0]);
    window.scrollTo(0, 0);
  };

  return (
    <>
      <header>
        <div class="bar">
          <div>
            <h1>Apply Date workbench</h1>
            <p class="quiet">
              Rules: {data.title} ({ruleSet.hash}). Nothing you type leaves this page.
            </p>
          </div>
          <nav aria-label="Views">
            {VIEWS.map((name) => (
              <button
                key={name}
                type="button"
                aria-current={name === view ? "page" : undefined}
                onClick={() => setView(name)}
              >
                {name}
              </button>
            ))}
          </nav>
        </div>
      </header>
      <main>
        {view === "Try a case" && decided.value && (
          <TryView
            tried={tried}
            onChange={setTried}
            fixtures={fixtures}
            decided={decided.value}
            current={decided.current}
          />
        )}
        {view === "Rulebook" && (
          <RulebookView ruleSet={ruleSet} runs={runs} deciding={decided.value?.trace.rule?.json.name} onOpen={open} />
        )}
        {/* Hidden, not removed, so that an edit survives a look at another view. */}
        <div hidden={view !== "Change a rule"}>
          <ChangeView data={data} ruleSet={ruleSet} runs={runs} tried={tried} before={decided.value?.trace.result} />
        </div>
      </main>
    </>
  );
}
