import type { VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { ParameterJson } from "../../ruleset/format";
import {
  type EntryJson,
  LISTED_SECTIONS,
  RUNNER_PARAMETERS,
  SECTION_LABELS,
  VOCABULARY_SECTIONS,
} from "../../ruleset/format";
import { mentionsByName } from "../../ruleset/mentions";
import { parameterAsWritten } from "../../ruleset/merge/shortest-variant";
import type { RuleSet } from "../../ruleset/model";
import { formatJson } from "../../support/format-json";
import { type Draft, useAskBeforeLeaving } from "../draft/use-draft";
import { EntryBody } from "../rulebook/entry-body";
import { canDisable, type EditorFault, type Target, tryDisabling, tryEdit } from "./attempt";
import { CodeEditor } from "./code-editor";
import { completionFor } from "./completion";
import { Labelled } from "./inputs";
import { ParameterForm } from "./parameter-form";
import { TableForm } from "./table-form";
import { TEMPLATES } from "./templates";
import { TermForm } from "./term-form";

const CODE_WIDTH = 72;
const MAX_FAULTS_SHOWN = 6;

interface Props {
  draft: Draft;
  target: Target;
  /** Given the entry's name, as it is now. */
  onClose(name?: string): void;
}

function Users({
  ruleSet: { definition },
  target: { section, name = "" },
}: {
  ruleSet: RuleSet;
  target: Target;
}): VNode {
  const vocabulary = VOCABULARY_SECTIONS.find((each) => each === section);
  const spellings = (vocabulary && definition[vocabulary].get(name)?.spellings) ?? [];
  const mentions = mentionsByName(definition);
  const users = [name, ...spellings]
    .flatMap((each) => mentions.get(each) ?? [])
    .filter((user) => user.section !== section || user.name !== name);
  const words = new Set(users.map((user) => `${SECTION_LABELS[user.section]} ${user.name}`));
  if (section === "parameters" && RUNNER_PARAMETERS.some((each) => each === name)) words.add("the runner itself");
  return (
    <>
      <h4>Used by</h4>
      <p class="users">
        {[...words].join(", ") ||
          (LISTED_SECTIONS.includes(section) || section === "results" ? "The runner itself." : "Nothing yet.")}
      </p>
    </>
  );
}

export function EntryEditor({ draft, target, onClose }: Props): VNode {
  const { ruleSet } = draft;
  const { section } = target;
  const [start] = useState(() => {
    const json = ruleSet.definition[section].get(target.name ?? "") ?? TEMPLATES[section];
    return section === "parameters" ? parameterAsWritten(json as ParameterJson) : json;
  });
  const [name, setName] = useState(target.name ?? "");
  const [{ text, needs }, setEdit] = useState<{ text: string; needs?: string }>({
    text: formatJson(start, CODE_WIDTH),
  });
  const [refused, setRefused] = useState<EditorFault[]>([]);
  const attempt = useMemo(
    () => (needs ? { name, faults: [{ text: needs }] } : tryEdit(ruleSet, target, name, text)),
    [ruleSet, name, text, needs],
  );
  useAskBeforeLeaving(attempt.ruleSet?.hash !== ruleSet.hash);
  // While the edit has faults, the sentences of its last valid version stay beside it.
  const shown = useRef(target.name === undefined ? undefined : { ruleSet, name: target.name });
  if (attempt.ruleSet) shown.current = { ruleSet: attempt.ruleSet, name: attempt.name };
  const box = useRef<HTMLElement>(null);
  useEffect(() => {
    const first = (selector: string) => box.current?.querySelector<HTMLElement>(selector);
    ((target.name && first(".cm-content")) || first("input, .cm-content"))?.focus({ preventScroll: true });
    box.current?.scrollIntoView({ block: "nearest" });
  }, []);
  useEffect(() => setRefused([]), [attempt]);

  const form = {
    name,
    onChange: (json: object, missing?: string) => setEdit({ text: formatJson(json), needs: missing }),
  };
  const keep = (next: RuleSet | undefined): void => {
    if (!next) return;
    draft.change(next);
    onClose(attempt.name);
  };
  const disable = (): void => {
    const tried = tryDisabling(ruleSet, target);
    setRefused(
      tried.faults.length > 0 ? [{ text: "It cannot be disabled while other entries use it." }, ...tried.faults] : [],
    );
    keep(tried.ruleSet);
  };

  function inputs(): VNode {
    if (section === "tables") return <TableForm {...form} start={start as EntryJson["tables"]} />;
    // The form has no place for a condition, so a parameter that varies by case is edited as JSON.
    if (section === "parameters" && !(start as ParameterJson).values?.some(({ when }) => when))
      return <ParameterForm {...form} ruleSet={ruleSet} start={start as EntryJson["parameters"]} />;
    if (VOCABULARY_SECTIONS.some((each) => each === section))
      return <TermForm {...form} oldName={target.name} start={start as EntryJson["programs"]} />;
    const completion: ReturnType<typeof completionFor> = (context) => completionFor(ruleSet, section)(context);
    return (
      <CodeEditor
        label="JSON"
        start={text}
        faults={attempt.faults}
        completion={completion}
        onChange={(next) => setEdit({ text: next })}
      />
    );
  }

  const title =
    target.name === undefined
      ? `New ${SECTION_LABELS[section]}`
      : `Editing the ${SECTION_LABELS[section]} ${target.name}`;
  return (
    <section ref={box} class={`editing ${section}`} aria-label={title}>
      <div>
        <h3>{title}</h3>
        {!LISTED_SECTIONS.includes(section) && <Labelled label="Name" value={name} onInput={setName} />}
        {inputs()}
        <div role="status">
          {[...refused, ...attempt.faults].slice(0, MAX_FAULTS_SHOWN).map((fault, index) => (
            <p key={index} class={needs ? "note" : "problem"}>
              {fault.text}
            </p>
          ))}
        </div>
        <div class="row actions">
          <button type="button" class="primary" disabled={!attempt.ruleSet} onClick={() => keep(attempt.ruleSet)}>
            Save to the draft
          </button>
          <button type="button" onClick={() => onClose(target.name)}>
            Cancel
          </button>
          {canDisable(target) && (
            <button type="button" onClick={disable}>
              Disable
            </button>
          )}
        </div>
      </div>
      <div class={attempt.ruleSet ? "beside" : "beside stale"}>
        {shown.current && section !== "tables" && <EntryBody {...shown.current} section={section} />}
        {target.name !== undefined && <Users ruleSet={ruleSet} target={target} />}
      </div>
    </section>
  );
}
