/** Edits an entry as JSON. A rule or a condition has boxes for its source, which is asked for again if its logic changes. */

import { parse } from "jsonc-parser";
import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { SourceJson } from "../../ruleset/format";
import { BASES, WORDING_KEYS } from "../../ruleset/format";
import { canonicalJsonWithout } from "../../ruleset/merge/hash";
import type { RuleSet } from "../../ruleset/model";
import { formatJson } from "../../support/format-json";
import { isObject } from "../../support/text";
import type { EditorFault, Target } from "./attempt";
import { CodeEditor } from "./code-editor";
import { completionFor } from "./completion";
import { Labelled } from "./inputs";

const CODE_WIDTH = 72;
/** When explanations mention a rule is no part of what it does either. */
const KEYS_OF_WORDING = [...WORDING_KEYS, "explainMissWhen"];

interface Props {
  ruleSet: RuleSet;
  target: Target;
  start: { source?: SourceJson | undefined };
  faults: EditorFault[];
  /** `needs` says what must still be filled in. */
  onChange(text: string, needs?: string): void;
}

/** What an entry does, without the words that describe it. */
const logicOf = (json: unknown): string => canonicalJsonWithout(KEYS_OF_WORDING, json);

/** It goes at the end, so that each fault's offset still points into the analyst's own text. */
function withSource(text: string, source: SourceJson): string {
  return text.replace(/\s*\}\s*$/, (end) => `, "source": ${JSON.stringify(source)}${end}`);
}

export function JsonForm({ ruleSet, target, start, faults, onChange }: Props): VNode {
  const asksForSource = target.section === "rules" || target.section === "conditions";
  const [text, setText] = useState(() =>
    formatJson(asksForSource ? { ...start, source: undefined } : start, CODE_WIDTH),
  );
  const [typed, setTyped] = useState<Partial<SourceJson>>({});

  const json: unknown = parse(text);
  // An entry that is pasted in whole brings its own source.
  const hasBoxes = asksForSource && !(isObject(json) && "source" in json);
  const hasNewLogic = target.name === undefined || logicOf(json) !== logicOf(start);
  const source: SourceJson = { basis: "assumption", citation: "", ...(hasNewLogic ? {} : start.source), ...typed };
  const isBlankSource = source.citation.trim() === "";
  const needsSource = hasBoxes && isBlankSource && (hasNewLogic || start.source !== undefined);

  useLayoutEffect(() => {
    // A stand-in source lets the loader check the rest, and the words be shown, while the real one is awaited.
    if (needsSource) onChange(withSource(text, { ...source, citation: "No source yet" }), "Give its source.");
    else onChange(hasBoxes && !isBlankSource ? withSource(text, source) : text);
  }, [text, typed]);

  return (
    <>
      <CodeEditor
        label="JSON"
        start={text}
        faults={faults}
        completion={completionFor(ruleSet, target.section)}
        onChange={setText}
      />
      {hasBoxes && (
        <div class="source-boxes">
          <Labelled
            label="Basis"
            value={source.basis}
            options={BASES}
            onInput={(basis) => setTyped({ ...typed, basis: basis as SourceJson["basis"] })}
          />
          <Labelled
            label="Source"
            hint="Where is this from?"
            value={source.citation}
            onInput={(citation) => setTyped({ ...typed, citation })}
          />
        </div>
      )}
    </>
  );
}
