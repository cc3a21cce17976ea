import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { factsReadByRule, withInputs } from "../../ruleset/dependencies";
import { isBuiltIn } from "../../ruleset/merge/definition";
import { type Field, factNamed, type RuleSet } from "../../ruleset/model";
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

/** A case may be a real household's, and the download may be mailed. So an id stays only if the rules need it. */
function withoutIds(record: Record<string, unknown>, ruleSet: RuleSet): Record<string, unknown> {
  const read = withInputs([...ruleSet.rules, ...ruleSet.warnings].flatMap(factsReadByRule));
  const isNeeded = ({ name, kind, required }: Field): boolean =>
    kind !== "id" || required || read.has(factNamed(ruleSet, name));
  const names = ruleSet.fields.filter(isNeeded).map(({ name }) => name);
  return Object.fromEntries(Object.entries(record).filter(([name]) => names.includes(name)));
}

/** Adds the case to the draft, where it is run with the other fixtures and downloaded with the change. */
export function SaveFixture({ draft, tried, decided: { decider, trace, variantsFit } }: Props): VNode {
  const [typedTitle, setTypedTitle] = useState("");
  const [refusal, setRefusal] = useState<string>();
  const [savedTitle, setSavedTitle] = useState<string>();
  // What could not be read from the form has no value to save.
  if (trace.record.errors) return <p class="quiet">Correct the marked fields to save this case as a fixture.</p>;

  /** Gives why it could not be saved. */
  function save(): string | undefined {
    const title = typedTitle.trim();
    if (title === "") return "Give it a title first.";
    if (draft.fixtures.some((fixture) => fixture.title === title))
      return "Another fixture has this title. Choose a new one.";
    const { ruleSet } = decider;
    const record = withoutIds(recordToObject(trace.record), ruleSet);
    const ownResults = ruleSet.results
      .filter(({ name, kind }) => kind !== "id" && ruleSet.definition.results.has(name) && !isBuiltIn("results", name))
      .map(({ name }) => name);
    const { expect } = fixtureFromTrace(title, record, trace, ownResults);
    const variants = variantsFit ? tried.variants : [];
    const [fault] = draft.change({
      fixtures: [...draft.fixtures, { title, place: undefined, record, variants, expect }],
    });
    if (fault) return `It cannot be saved. ${fault.message}`;
    setTypedTitle("");
    setSavedTitle(title);
    return undefined;
  }
  // Undo, or another rule set, may have taken it away since.
  const isSaved = draft.fixtures.some(({ title }) => title === savedTitle);

  return (
    <>
      <Labelled label="Title: the policy that this case pins" value={typedTitle} onInput={setTypedTitle} />
      <p class="quiet">The fixture expects the outcome shown here. Check that against the policy first.</p>
      <div class="row">
        <button type="button" onClick={() => setRefusal(save())}>
          Save as fixture
        </button>
        <span role="status">{refusal ?? (isSaved && `"${savedTitle}" is in your draft.`)}</span>
      </div>
    </>
  );
}
