/** What a change that loads would do: to the current case, to the guarantees and to the fixtures. */

import type { VNode } from "preact";
import { checkRules } from "../../analysis/check/check";
import { decidersOver, type FixtureRun, mismatchText, runFixtures } from "../../analysis/fixtures";
import { changedFields, fieldText, HEADLINE_FIELDS } from "../../analysis/moves";
import type { RuleSet } from "../../ruleset/model";
import { createDecider } from "../../runner/decider";
import type { Result } from "../../runner/types";
import { ApplyDateError } from "../../support/errors";
import { counted } from "../../support/text";
import { type Case, entryOfCase } from "../case";
import { Card, Outcome } from "../parts";
import { useAsync } from "../use-async";

const RECORDS_TRIED = 20_000;
const TYPING_PAUSE_MS = 200;
const MOST_SHOWN = 6;

const Working = (): VNode => <p class="quiet">Working...</p>;

export function CaseImpact({ changed, tried, before }: { changed: RuleSet; tried: Case; before: Result }): VNode {
  const { value: after, current } = useAsync(async () => {
    try {
      const { ruleSet, trace } = decidersOver(changed)(tried.variants);
      return (await trace(entryOfCase(tried, ruleSet))).result;
    } catch (error) {
      if (error instanceof ApplyDateError) return undefined;
      throw error;
    }
  }, [changed, tried]);
  const fields = after ? changedFields(before, after) : [];
  return (
    <Card title="Your case" kind="last">
      <div class="halves" aria-busy={!current}>
        <div>
          <h3>Before</h3>
          <Outcome result={before} />
        </div>
        <div id="after">
          <h3>After</h3>
          {after ? (
            <Outcome result={after} />
          ) : current ? (
            <p>This fixture's own change no longer fits the rules.</p>
          ) : (
            <Working />
          )}
        </div>
      </div>
      <ul>
        {after && fields.length === 0 && <li>Nothing in its result moves.</li>}
        {fields
          .filter((field) => !HEADLINE_FIELDS.includes(field))
          .map((field) => (
            <li key={field}>
              {field}: {fieldText(before, field)} becomes {after && fieldText(after, field)}.
            </li>
          ))}
      </ul>
      <details>
        <summary>The result after, as JSON</summary>
        <pre id="after-json">{JSON.stringify(after, null, 2)}</pre>
      </details>
    </Card>
  );
}

export function GuaranteeImpact({ changed }: { changed: RuleSet }): VNode {
  const { value, current } = useAsync(
    (pause) => checkRules(createDecider(changed), { records: RECORDS_TRIED, pause }),
    [changed],
    TYPING_PAUSE_MS,
  );
  return (
    <Card title="Guarantees and gaps" kind="last">
      {!value || !current ? (
        <Working />
      ) : (
        <>
          {value.findings.map(({ severity, message, fix, example, outcome }) => (
            <div key={message} class={severity === "fault" ? "problem" : "note"}>
              <strong>{severity === "fault" ? "Fault." : "Warning."}</strong> {message} {fix}
              {example && (
                <p>
                  For example:{" "}
                  {Object.entries(example)
                    .map(([field, cell]) => `${field} ${cell}`)
                    .join(", ")}
                  . {outcome}
                </p>
              )}
            </div>
          ))}
          <p>
            {value.findings.some(({ severity }) => severity === "fault")
              ? ""
              : "No guarantee is broken, and no gap was found. "}
            <span class="quiet">{counted(value.tried, "record")} tried: a search, not a proof.</span>
          </p>
        </>
      )}
    </Card>
  );
}

function Failures({ runs }: { runs: FixtureRun[] }): VNode {
  return (
    <ul class="failures">
      {runs.map(({ fixture, mismatches }, index) => (
        <li key={index}>
          {fixture.title}
          <div class="quiet">{mismatches.map(mismatchText).join("; ")}</div>
        </li>
      ))}
    </ul>
  );
}

export function FixtureImpact({ changed, runs }: { changed: RuleSet; runs: FixtureRun[] }): VNode {
  const passing = runs.filter(({ mismatches }) => mismatches.length === 0).map(({ fixture }) => fixture);
  const { value, current } = useAsync(
    (pause) => runFixtures(changed, passing, pause),
    [changed, runs],
    TYPING_PAUSE_MS,
  );
  const failed = value?.filter(({ mismatches }) => mismatches.length > 0) ?? [];
  return (
    <Card title="Fixtures" kind="last">
      {!current ? (
        <Working />
      ) : (
        <>
          <p>
            Of {counted(passing.length, "fixture")} that passed before,{" "}
            <strong>
              {failed.length || "none"} now {failed.length === 1 ? "fails" : "fail"}
            </strong>
            .
          </p>
          <Failures runs={failed.slice(0, MOST_SHOWN)} />
          {failed.length > MOST_SHOWN && (
            <details>
              <summary>{failed.length - MOST_SHOWN} more</summary>
              <Failures runs={failed.slice(MOST_SHOWN)} />
            </details>
          )}
        </>
      )}
    </Card>
  );
}
