/** Edits an entry as JSON. One that holds policy has boxes for its source, which is asked for again if its logic changes. */

import { parse } from "jsonc-parser";
import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { SourceJson } from "../../ruleset/format";
import { BASES } from "../../ruleset/format";
import { withoutWording } from "../../ruleset/merge/hash";
import type { RuleSet } from "../../ruleset/model";
import { formatJson } from "../../support/format-json";
import { isObject } from "../../support/text";
import type { Target } from "./attempt";
import { CodeEditor } from "./code-editor";
import { completionFor } from "./completion";
import { Labelled, type Needs, orStandIn } from "./inputs";
import { type EditorFault, readJsonBox } from "./json-box";

const CODE_WIDTH = 72;

interface Props {
  ruleSet: RuleSet;
  target: Target;
  start: { source?: SourceJson | undefined };
  faults: EditorFault[];
  onChange(text: string, needs?: Needs): void;
}

/** It goes at the end, so that each fault's offset still points into the analyst's own text. */
function withSource(text: string, source: SourceJson): string {
  const { json } = readJsonBox(text);
  if (!json) return text;
  const comma = Object.keys(json).length > 0 ? ", " : "";
  return text.replace(/\s*\}\s*$/, (end) => `${comma}"source": ${JSON.stringify(source)}${end}`);
}

export function JsonForm({ ruleSet, target, start, faults, onChange }: Props): VNode {
  const asksForSource = target.section !== "fields" && target.section !== "results";
  const [text, setText] = useState(() =>
    formatJson(asksForSource ? { ...start, source: undefined } : start, CODE_WIDTH),
  );
  const [typed, setTyped] = useState<Partial<SourceJson>>({});

  const json: unknown = parse(text);
  // An entry that is pasted in whole brings its own source.
  const hasBoxes = asksForSource && !(isObject(json) && "source" in json);
  const hasNewLogic = target.name === undefined || withoutWording(json) !== withoutWording(start);
  const source: SourceJson = { basis: "assumption", citation: "", ...(hasNewLogic ? {} : start.source), ...typed };
  const isBlankSource = source.citation.trim() === "";
  // A new fact is only a helper. What uses it is a change too, and has the source.
  const isHelper = target.section === "facts" && target.name === undefined;
  const needsSource = hasBoxes && isBlankSource && !isHelper && (hasNewLogic || start.source !== undefined);

  useLayoutEffect(() => {
    if (needsSource) onChange(withSource(text, orStandIn(source)), { lacks: "Give its source." });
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
