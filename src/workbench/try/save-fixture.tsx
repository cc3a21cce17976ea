import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { recordToObject } from "../../runner/record";
import { fixtureFromTrace } from "../../testing/fixtures";
import type { DecidedCase, TrialCase } from "../case";
import type { Draft } from "../draft/use-draft";
import { Labelled } from "../edit/inputs";

interface Props {
  draft: Draft;
  tried: TrialCase;
  decided: DecidedCase;
}

/** Adds the case to the draft, where it is run with the other fixtures and downloaded with the change. */
export function SaveFixture({ draft, tried, decided: { trace, variantsFit } }: Props): VNode {
  const [typedTitle, setTypedTitle] = useState("");
  const [message, setMessage] = useState<string>();
  // What could not be read from the form has no value to save.
  if (trace.record.errors) return <p class="quiet">Correct the marked fields to save this case as a fixture.</p>;

  function save(): string {
    const title = typedTitle.trim();
    if (title === "") return "Give it a title first.";
    if (draft.fixtures.some((fixture) => fixture.title === title))
      return "Another fixture has this title. Choose a new one.";
    const record = recordToObject(trace.record);
    const { expect } = fixtureFromTrace(title, record, trace);
    const variants = variantsFit ? tried.variants : [];
    draft.change({
      fixtures: [...draft.fixtures, { title, place: undefined, isInVariant: true, record, variants, expect }],
    });
    setTypedTitle("");
    return `"${title}" is in your draft.`;
  }

  return (
    <>
      <Labelled label="Title: the policy that this case pins" value={typedTitle} onInput={setTypedTitle} />
      <p class="quiet">The fixture expects the outcome shown here. Check that against the policy first.</p>
      <div class="row">
        <button type="button" onClick={() => setMessage(save())}>
          Save as fixture
        </button>
        <span role="status">{message}</span>
      </div>
    </>
  );
}
