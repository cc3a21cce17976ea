/** What the draft does: to the current case, to any household, to the guarantees and to the fixtures. */
import type { VNode } from "preact";
import { searchMoves } from "../../analysis/diff/move-search";
import { changedFields, describeShift, programOf } from "../../analysis/diff/moves";
import { describeRuleChanges } from "../../analysis/diff/rule-changes";
import { createDecider } from "../../runner/decider";
import type { Result } from "../../runner/types";
import { capitalize, pluralize } from "../../support/text";
import { type FixtureRun, mismatchText, runFixtures } from "../../testing/fixtures";
import { caseOfFixture, caseOfRecord, type DecidedCase, type TrialCase } from "../case";
import { Card, describeBriefly, FirstFew } from "../components";
import { useAsync } from "../use-async";
import type { Check, Draft } from "./use-draft";

const RECORDS_PER_SIDE = 15_000;

interface Props {
  draft: Draft;
  check: Check;
  runs: FixtureRun[];
  decided: DecidedCase | undefined;
  onOpen(next: TrialCase): void;
}

const Working = (): VNode => <p class="quiet">Working...</p>;

function Sides({ old, now }: { old: Result; now: Result }): VNode {
  return (
    <dl class="sides">
      <dt>Before</dt>
      <dd>{describeBriefly(old, now)}</dd>
      <dt>After</dt>
      <dd>{changedFields(old, now).length === 0 ? "The same." : describeBriefly(now, old)}</dd>
    </dl>
  );
}

function Moves({ draft: { base, ruleSet }, onOpen }: Props): VNode {
  const { value, current } = useAsync(
    (pause) => searchMoves([createDecider(base), createDecider(ruleSet)], { pause }, RECORDS_PER_SIDE),
    [base, ruleSet],
  );
  if (!value || !current) return <Working />;
  return (
    <>
      <p>
        {value.moves.length === 0 ? "No record moved." : `${pluralize(value.moves.length, "kind")} of move.`}{" "}
        <span class="quiet">{pluralize(value.tried, "record")} tried: a search, not a proof.</span>
      </p>
      <FirstFew items={value.moves}>
        {(move) => (
          <>
            <button type="button" class="link" onClick={() => onOpen(caseOfRecord(move.record))}>
              {programOf(move)}: {describeShift(move)}
            </button>
            <Sides old={move.old} now={move.new} />
          </>
        )}
      </FirstFew>
    </>
  );
}

function Guarantees({ check, onOpen }: Props): VNode {
  if (!check) return <Working />;
  return (
    <>
      {check.findings.map(({ severity, message, fix, example }) => (
        <p key={message} class={severity === "fault" ? "problem" : "note"}>
          <strong>{capitalize(severity)}.</strong> {message} {fix}{" "}
          {example && (
            <button type="button" class="link" onClick={() => onOpen(caseOfRecord(example))}>
              Open a case that shows it
            </button>
          )}
        </p>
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

function Fixtures({ draft: { base, set }, runs, onOpen }: Props): VNode {
  const { value: before } = useAsync((pause) => runFixtures(base, set.fixtures, pause), [base]);
  if (!before) return <Working />;
  const passed = new Set(before.filter(({ mismatches }) => mismatches.length === 0).map(({ fixture }) => fixture));
  const failed = runs.filter(({ fixture, mismatches }) => mismatches.length > 0 && passed.has(fixture));
  return (
    <>
      <p>
        Of {pluralize(passed.size, "fixture")} that passed before,{" "}
        <strong>
          {failed.length || "none"} now {failed.length > 1 ? "fail" : "fails"}
        </strong>
        .
      </p>
      <FirstFew items={failed}>
        {({ fixture, mismatches }) => (
          <>
            <button type="button" class="link" onClick={() => onOpen(caseOfFixture(fixture))}>
              {fixture.title}
            </button>
            <div class="quiet">{mismatches.map(mismatchText).join("; ")}</div>
          </>
        )}
      </FirstFew>
    </>
  );
}

export function BeforeAndAfter(props: Props): VNode {
  const { draft, decided } = props;
  return (
    <div class="columns even">
      <div class="side">
        <Card title="What changes">
          <FirstFew items={describeRuleChanges(draft.base, draft.ruleSet)}>
            {(text) => <span class="lines">{text}</span>}
          </FirstFew>
        </Card>
        <Card title="Guarantees and gaps">
          <Guarantees {...props} />
        </Card>
        <Card title="Fixtures" kind="last">
          <Fixtures {...props} />
        </Card>
      </div>
      <div class="side">
        <Card title="Your case">{decided?.before && <Sides old={decided.before} now={decided.trace.result} />}</Card>
        <Card title="Who moves">
          <Moves {...props} />
        </Card>
      </div>
    </div>
  );
}
