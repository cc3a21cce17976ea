import type { VNode } from "preact";
import { changedFields } from "../../analysis/diff/moves";
import { explain } from "../../explain/explain";
import { caseOfFixture, caseOfRecord, type DecidedCase, type TrialCase, withTyped } from "../case";
import { Card } from "../components";
import { CHANGE_FILE } from "../draft/change-file";
import type { Draft } from "../draft/use-draft";
import { describeBriefly, Outcome } from "../results";
import { CaseForm } from "./case-form";
import { RunCalendar } from "./run-calendar";
import { SaveFixture } from "./save-fixture";
import { Timeline } from "./timeline";
import type { CaseState } from "./use-case";
import { Why } from "./why";

interface Props extends CaseState {
  draft: Draft;
  decided: DecidedCase;
  /** Whether `decided` has caught up with `tried`. */
  current: boolean;
}

function FixturePicker({ tried, draft: { fixtures }, replace }: Pick<Props, "tried" | "draft" | "replace">): VNode {
  const files = [...new Set(fixtures.map(({ place }) => place?.file))];
  const pick = (value: string): void => {
    const fixture = fixtures[Number(value)];
    if (fixture) replace(caseOfFixture(fixture));
  };
  return (
    <div class="field">
      <label for="fixture">Start from a fixture</label>
      <select
        id="fixture"
        value={tried.fixture ? fixtures.indexOf(tried.fixture) : -1}
        onInput={(event) => pick(event.currentTarget.value)}
      >
        <option value={-1}>Choose one</option>
        {files.map((file) => (
          <optgroup key={file} label={file === undefined || file === CHANGE_FILE ? "Your draft" : file}>
            {fixtures.map(
              (fixture, index) => fixture.place?.file === file && <option value={index}>{fixture.title}</option>,
            )}
          </optgroup>
        ))}
      </select>
    </div>
  );
}

function Origin({ tried: { record, fromCaseload }, onClear }: { tried: TrialCase; onClear(): void }): VNode {
  const ids = [record.id !== undefined && `id ${record.id}`, record.caseId !== undefined && `case ${record.caseId}`];
  return (
    <>
      <p class="bar origin">
        <span>
          {fromCaseload &&
            `From ${fromCaseload.source.file.name}: ${ids.filter(Boolean).join(", ") || `line ${fromCaseload.line}`}.`}
          {fromCaseload?.source.dateOrder === "dmy" && " Dates that you type are read day first."}
        </span>
        <button type="button" onClick={onClear}>
          Clear the case
        </button>
      </p>
      {fromCaseload?.refusal && (
        <p class="problem">It may lack columns that these rules read. {fromCaseload.refusal}</p>
      )}
    </>
  );
}

export function TryView({ tried, draft, decided, current, update, replace, bringBack }: Props): VNode {
  const { decider, trace, before, variantsFit } = decided;
  const { ruleSet } = decider;
  const { record, result, facts, rule } = trace;
  const changed = before ? changedFields(before, result) : [];
  const explanation = explain(ruleSet, trace);
  return (
    <div class="columns" aria-busy={!current}>
      <div class="side">
        <Card title="The case">
          <FixturePicker tried={tried} draft={draft} replace={replace} />
          <Origin tried={tried} onClear={() => replace(caseOfRecord({}))} />
          {bringBack && (
            <p>
              <button type="button" class="link" onClick={bringBack}>
                Bring back the case that you typed
              </button>
            </p>
          )}
          {tried.variants.length > 0 && (
            <p class="note">
              {variantsFit
                ? "This fixture runs under its own change to the rules:"
                : "This fixture's own change does not fit these rules, and is left out:"}{" "}
              <code>{JSON.stringify(tried.variants).slice(1, -1)}</code>{" "}
              <button type="button" onClick={() => update({ record: tried.record, typed: tried.typed, variants: [] })}>
                Use the page's rules
              </button>
            </p>
          )}
          <CaseForm
            tried={tried}
            ruleSet={ruleSet}
            errors={result.status === "error" ? result.errors : []}
            warnings={explanation.warnings.map(({ code }) => code)}
            onChange={update}
          />
        </Card>
        <Card title="Keep it" kind="last">
          <SaveFixture draft={draft} tried={tried} decided={decided} />
          <details>
            <summary>The result as JSON</summary>
            <pre id="result-json">{JSON.stringify(result, null, 2)}</pre>
          </details>
        </Card>
      </div>
      <div class="side">
        <Card title="Outcome" kind="first">
          <div role="status">
            <Outcome result={result} ruleSet={ruleSet} />
            {before && changed.length > 0 && (
              <p class="was">
                <strong>Before your draft:</strong> {describeBriefly(before, result, ruleSet)}
              </p>
            )}
            {explanation.warnings.map(({ code, description }) => (
              <p key={code} class="note">
                <strong>Warning.</strong> {description} <code>{code}</code>
              </p>
            ))}
          </div>
          {facts && result.status !== "error" && <Timeline ruleSet={ruleSet} facts={facts} />}
        </Card>
        {facts && (
          <Card title="If EDBC ran on another day">
            <RunCalendar
              decider={decider}
              record={record}
              facts={facts}
              onPick={(day) => update(withTyped(tried, "runDate", day))}
            />
          </Card>
        )}
        {rule && (
          <Card title="Why">
            <Why explanation={explanation} />
          </Card>
        )}
      </div>
    </div>
  );
}
