import type { VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { searchForWinners } from "../../analysis/check/rule-order";
import { type EntryJson, LISTED_SECTIONS, SECTION_LABELS, VOCABULARY_SECTIONS } from "../../ruleset/format";
import { isSameJson } from "../../ruleset/merge/hash";
import type { RuleSet } from "../../ruleset/model";
import { createDecider } from "../../runner/decider";
import { assertDefined } from "../../support/assert";
import { formatJson } from "../../support/format-json";
import { joinWords } from "../../support/text";
import { FindingNote, FirstFew, Question, Working } from "../components";
import type { Content } from "../draft/change-file";
import type { Draft } from "../draft/use-draft";
import { describeFault } from "../messages";
import { EntryBody } from "../rulebook/entry-body";
import { Links } from "../rulebook/links";
import { useAsync } from "../use-async";
import { canDisable, findingsInEdit, type Target, toEditorFault, tryDisabling, tryEdit } from "./attempt";
import { findingsAfter, withEntryNamed } from "./consequences";
import { Labelled, type Needs } from "./inputs";
import type { EditorFault } from "./json-box";
import { JsonForm } from "./json-form";
import { ParameterForm } from "./parameter-form";
import { TableForm } from "./table-form";
import { templateFor } from "./templates";
import { TermForm } from "./term-form";

// They stay on the screen with Save, so they must leave room for the entry.
const MAX_FAULTS_SHOWN = 2;
const MAX_WARNINGS_SHOWN = 4;
const TYPING_PAUSE_MS = 300;
const LOSES_TYPING = "What you typed here is not saved to the draft.";

interface Props {
  id: string | undefined;
  draft: Draft;
  target: Target;
  /** Given the entry's name, as it is now. */
  onClose(name: string | undefined): void;
}

function Winners({ ruleSet, name }: { ruleSet: RuleSet; name: string }): VNode {
  const rule = assertDefined(ruleSet.rules.find(({ json }) => json.name === name));
  const { value = [], current } = useAsync(
    (pause) => searchForWinners(createDecider(ruleSet), rule, pause),
    [ruleSet],
    TYPING_PAUSE_MS,
  );
  const names = joinWords(value.map(({ json }) => `${json.name} (${json.priority})`));
  return (
    <>
      <h4>Rules that still beat it</h4>
      {current ? (
        <p>{names ? `Where it fits, a search found that these can decide first: ${names}.` : "A search found none."}</p>
      ) : (
        <Working />
      )}
    </>
  );
}

/** For example: "the rule my-rule", or "a new rule above my-rule". */
function describeTarget({ section, name, above }: Target): string {
  const label = SECTION_LABELS[section];
  if (name !== undefined) return `the ${label} ${name}`;
  return above === undefined ? `a new ${label}` : `a new ${label} above ${above}`;
}

function faultsToShow(found: EditorFault[], { unreadable, lacks }: Needs): EditorFault[] {
  if (unreadable) return [{ text: unreadable, isPrompt: true }];
  return lacks && found.length === 0 ? [{ text: lacks, isPrompt: true }] : found;
}

export function EntryEditor({ id, draft, target, onClose }: Props): VNode {
  const { ruleSet } = draft;
  const { section } = target;
  const [start] = useState(() => ruleSet.definition[section].get(target.name ?? "") ?? templateFor(target, ruleSet));
  const [name, setName] = useState(target.name ?? "");
  const [{ text, needs }, setEdit] = useState<{ text: string; needs: Needs }>({ text: formatJson(start), needs: {} });
  const [refused, setRefused] = useState<EditorFault[]>([]);
  const attempt = useMemo(() => tryEdit(ruleSet, target, name, text), [ruleSet, name, text]);
  const faults = [...refused, ...faultsToShow(attempt.faults, needs)];
  const isWaiting = needs.unreadable !== undefined || needs.lacks !== undefined;

  const subject = describeTarget(target);
  const isUnsaved = attempt.ruleSet?.hash !== ruleSet.hash;
  useEffect(() => {
    draft.setEditUnsaved(subject, isUnsaved);
    return () => draft.setEditUnsaved(subject, false);
  }, [isUnsaved]);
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

  // A form gives its first text as it opens. Any later one is the analyst's typing.
  const firstText = useRef<string | undefined>(undefined);
  function onText(next: string, missing: Needs = {}): void {
    firstText.current ??= next;
    setEdit({ text: next, needs: missing });
  }
  const hasTyping = isUnsaved && (name !== (target.name ?? "") || text !== firstText.current);

  const edited = attempt.ruleSet && withEntryNamed(attempt.name, attempt.ruleSet, target, draft);
  const warnings = useAsync(
    async () => (edited && !needs.unreadable ? findingsAfter(edited, draft, target, findingsInEdit(attempt)) : []),
    [attempt, needs.unreadable],
    TYPING_PAUSE_MS,
  );
  const findings = (warnings.current && warnings.value) || [];
  const form = {
    name,
    faults: attempt.faults,
    warnings: findings.map((finding) => toEditorFault(finding, ruleSet, text)),
    onChange: (json: object, missing?: Needs) => onText(formatJson(json), missing),
  };

  const [asking, setAsking] = useState<{ text: string; answer: [string, () => void] }>();
  useEffect(() => setAsking(undefined), [attempt]);

  function keep(changes: Partial<Content> | undefined): void {
    if (!changes) return;
    const found = draft.change(changes);
    setAsking(undefined);
    if (found.length > 0) setRefused(found.map((fault) => toEditorFault(fault, ruleSet)));
    else onClose(attempt.name);
  }
  function save(): void {
    const isOutdated = target.name !== undefined && !isSameJson(start, ruleSet.definition[section].get(target.name));
    const warning = "This entry has changed since you began this edit, and saving would undo that.";
    if (isOutdated) setAsking({ text: warning, answer: ["Save anyway", () => keep(edited)] });
    else keep(edited);
  }
  function cancel(): void {
    const close = (): void => onClose(target.name);
    if (hasTyping) setAsking({ text: LOSES_TYPING, answer: ["Throw it away", close] });
    else close();
  }
  function disable(): void {
    const tried = tryDisabling(ruleSet, target);
    if (!tried.ruleSet) {
      setRefused([{ text: "It cannot be disabled." }, ...tried.faults]);
      return;
    }
    const changes = withEntryNamed(undefined, tried.ruleSet, target, draft);
    const cautions = [
      ...findingsAfter(changes, draft, target).map(describeFault),
      ...(hasTyping ? [LOSES_TYPING] : []),
    ];
    if (cautions.length > 0) setAsking({ text: cautions.join(" "), answer: ["Disable anyway", () => keep(changes)] });
    else keep(changes);
  }

  function inputs(): VNode {
    if (section === "tables") return <TableForm {...form} start={start as EntryJson["tables"]} />;
    if (section === "parameters")
      return <ParameterForm {...form} ruleSet={ruleSet} start={start as EntryJson["parameters"]} />;
    if (VOCABULARY_SECTIONS.some((each) => each === section))
      return <TermForm {...form} oldName={target.name} start={start as EntryJson["programs"]} />;
    return <JsonForm ruleSet={ruleSet} target={target} start={start} faults={attempt.faults} onChange={onText} />;
  }

  const title = `Editing ${subject}`;
  return (
    <section ref={box} id={id} class={`editing ${section}`} aria-label={title}>
      <div>
        <h3>{title}</h3>
        {!LISTED_SECTIONS.includes(section) && <Labelled label="Name" value={name} onInput={setName} />}
        {inputs()}
        <div class="editor-foot">
          <div role="status">
            {faults.slice(0, MAX_FAULTS_SHOWN).map((fault, index) => (
              <p key={index} class={fault.isPrompt ? "note" : "problem"}>
                {fault.text}
              </p>
            ))}
            {faults.length > MAX_FAULTS_SHOWN && <p class="error">And {faults.length - MAX_FAULTS_SHOWN} more.</p>}
            <FirstFew items={findings} count={MAX_WARNINGS_SHOWN}>
              {(finding) => <FindingNote finding={finding} />}
            </FirstFew>
          </div>
          {asking && (
            <Question keep={["Keep editing", () => setAsking(undefined)]} others={[asking.answer]}>
              <p>{asking.text}</p>
            </Question>
          )}
          <div class="row actions">
            <button type="button" class="primary" disabled={!attempt.ruleSet || isWaiting} onClick={save}>
              Save to the draft
            </button>
            <button type="button" onClick={cancel}>
              Cancel
            </button>
            {canDisable(target) && (
              <button type="button" onClick={disable}>
                Disable
              </button>
            )}
          </div>
        </div>
      </div>
      <div class={attempt.ruleSet ? "beside" : "beside stale"}>
        {shown.current && section !== "tables" && <EntryBody {...shown.current} section={section} />}
        {shown.current && section === "rules" && <Winners {...shown.current} />}
        {target.name !== undefined && <Links definition={ruleSet.definition} entry={{ section, name: target.name }} />}
      </div>
    </section>
  );
}
