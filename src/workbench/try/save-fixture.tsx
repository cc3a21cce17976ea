import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { FORMAT_VERSION } from "../../ruleset/format";
import type { Trace } from "../../runner/decision";
import { recordToObject } from "../../runner/record";
import { fixtureFromTrace } from "../../testing/fixtures";
import type { TrialCase } from "../case";
import { download } from "../download";

export function SaveFixture({ tried, trace }: { tried: TrialCase; trace: Trace }): VNode {
  const { record } = trace;
  const [title, setTitle] = useState("");
  // What could not be read from the form has no value to save.
  if (record.errors) return <p class="quiet">Correct the marked fields to save this case as a fixture.</p>;
  const [forFile, forCase] = tried.variants;
  const fixture = {
    ...fixtureFromTrace(title.trim() || "A case from the workbench", recordToObject(record), trace),
    variant: forCase,
  };
  return (
    <>
      <div class="field">
        <label for="fixture-title">Title: the policy that this case pins</label>
        <input id="fixture-title" type="text" value={title} onInput={(event) => setTitle(event.currentTarget.value)} />
      </div>
      <p class="quiet">The fixture expects the outcome shown here. Check that against the policy first.</p>
      <button
        type="button"
        onClick={() => download("fixture.json", { formatVersion: FORMAT_VERSION, variant: forFile, cases: [fixture] })}
      >
        Save as fixture
      </button>
    </>
  );
}
