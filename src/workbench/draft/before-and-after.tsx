/** What the draft does: to the current case, to any household, to the guarantees and to the fixtures. */

import type { VNode } from "preact";
import { describeRuleChanges } from "../../analysis/diff/rule-changes";
import { pluralize } from "../../support/text";
import { caseOfRecord, type DecidedCase, type TrialCase } from "../case";
import type { CaseloadState } from "../caseload/use-caseload";
import { Card, FindingNote, FirstFew, Working } from "../components";
import { BothResults } from "../results";
import { BrokenFixtures } from "./broken-fixtures";
import { describeFixtureChanges } from "./fixture-changes";
import type { Check, Draft } from "./use-draft";
import type { FixtureRuns } from "./use-fixture-runs";
import { WhoMoves } from "./who-moves";

interface Props {
  draft: Draft;
  check: Check;
  fixtureRuns: FixtureRuns;
  caseload: CaseloadState;
  decided: DecidedCase | undefined;
  onOpen(next: TrialCase): void;
  onListMoves(): void;
}

function Guarantees({ check, onOpen }: Props): VNode {
  if (!check) return <Working />;
  return (
    <>
      {check.findings.map(({ example, ...finding }) => (
        <FindingNote key={finding.message} finding={finding}>
          {example && (
            <button type="button" class="link" onClick={() => onOpen(caseOfRecord(example))}>
              Open a case that shows it
            </button>
          )}
        </FindingNote>
      ))}
      <p>
        {check.findings.every(({ severity }) => severity !== "fault") &&
          "The search found no broken guarantee, and no gap. "}
        <span class="quiet">
          It tried {pluralize(check.tried, "record")}, and is no proof: <code>apply-date check</code> proves the
          download.
        </span>
      </p>
    </>
  );
}

/** It is saved when the box is left, so that Undo takes back the whole text and not one letter. */
function Purpose({ draft }: { draft: Draft }): VNode {
  return (
    <div class="field">
      <label for="purpose">What this change is for. It heads the memo</label>
      <textarea
        id="purpose"
        rows={2}
        defaultValue={draft.description}
        onChange={(event) => draft.change({ description: event.currentTarget.value.trim() || undefined })}
      />
    </div>
  );
}

export function BeforeAndAfter(props: Props): VNode {
  const { draft, decided } = props;
  return (
    <div class="columns even">
      <div class="side">
        <Card title="What changes">
          <Purpose key={draft.description} draft={draft} />
          <FirstFew
            items={[
              ...describeRuleChanges(draft.base, draft.ruleSet),
              ...describeFixtureChanges(draft.baseFixtures, draft.fixtures),
            ]}
          >
            {(text) => <span class="lines">{text}</span>}
          </FirstFew>
        </Card>
        <Card title="Guarantees and gaps">
          <Guarantees {...props} />
        </Card>
        <Card title="Fixtures" kind="last">
          <BrokenFixtures {...props} />
        </Card>
      </div>
      <div class="side">
        <Card title="Your case">
          {decided?.before && <BothResults old={decided.before} now={decided.trace.result} ruleSet={draft.ruleSet} />}
        </Card>
        <Card title="Who moves">
          <WhoMoves {...props} />
        </Card>
      </div>
    </div>
  );
}
