import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { FixtureRun } from "../../analysis/fixtures";
import { ruleChanges } from "../../analysis/rule-changes";
import { filesOf } from "../../ruleset/format";
import type { RuleSet } from "../../ruleset/model";
import type { Result } from "../../runner/types";
import type { Fault, Place } from "../../support/errors";
import type { Case } from "../case";
import { Download } from "../download";
import type { PageData } from "../page-data";
import { Card } from "../parts";
import { changeFile, tryLoading, withText } from "./draft";
import { FileEditor, ParameterEditor } from "./editors";
import { CaseImpact, FixtureImpact, GuaranteeImpact } from "./impact";

interface Props {
  data: PageData;
  ruleSet: RuleSet;
  runs: FixtureRun[];
  tried: Case;
  before: Result | undefined;
}

function useAskBeforeLeaving(unsaved: boolean): void {
  useEffect(() => {
    if (!unsaved) return undefined;
    const ask = (event: Event): void => event.preventDefault();
    window.addEventListener("beforeunload", ask);
    return () => window.removeEventListener("beforeunload", ask);
  }, [unsaved]);
}

function showLine(area: HTMLTextAreaElement, { line, column }: Place): void {
  const lines = area.value.split("\n");
  const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
  area.focus();
  area.setSelectionRange(start + column - 1, start + (lines[line - 1]?.length ?? 0));
  area.scrollTop = (area.scrollHeight * line) / lines.length - area.clientHeight / 2;
}

function FaultList({ faults, onShow }: { faults: readonly Fault[]; onShow(place: Place): void }): VNode {
  return (
    <>
      {faults.map(({ place, message, fix }, index) => (
        <p key={index} class="problem">
          {place && (
            <button type="button" class="link" onClick={() => onShow({ ...place })}>
              {place.file}, line {place.line}:
            </button>
          )}{" "}
          {message} {fix}
        </p>
      ))}
    </>
  );
}

export function ChangeView({ data, ruleSet, runs, tried, before }: Props): VNode {
  const [draft, setDraft] = useState(data.rules);
  const [savedHash, setSavedHash] = useState(ruleSet.hash);
  const { ruleSet: loaded, faults } = useMemo(
    () => (draft === data.rules ? { ruleSet, faults: [] } : tryLoading(draft)),
    [draft],
  );
  const changed = loaded?.hash === ruleSet.hash ? undefined : loaded;
  useAskBeforeLeaving(!loaded || (changed !== undefined && changed.hash !== savedHash));

  const files = filesOf(draft);
  const [fileName, setFileName] = useState(files.find(({ text }) => text.includes('"rules"'))?.name);
  const file = files.find(({ name }) => name === fileName) ?? files[0];
  const [shown, setShown] = useState<Place>();
  const area = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => {
    if (shown && area.current) showLine(area.current, shown);
  }, [shown]);
  const show = (place: Place): void => {
    setFileName(place.file);
    setShown(place);
  };

  return (
    <div class="columns even">
      <div class="side">
        <Card title="Parameters">
          <div class="fields">
            {[...ruleSet.definition.parameters].map(([name, { description }]) => (
              <ParameterEditor key={name} name={name} description={description} draft={draft} onChange={setDraft} />
            ))}
          </div>
        </Card>
        <Card title="Rule files" kind="last">
          <div class="field">
            <label for="rule-file">File</label>
            <select id="rule-file" value={file?.name} onInput={(event) => setFileName(event.currentTarget.value)}>
              {files.map(({ name }) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          </div>
          {file && (
            <FileEditor
              file={file}
              faults={faults}
              textRef={area}
              onChange={(text) => setDraft(withText(draft, file.name, text))}
            />
          )}
        </Card>
      </div>
      <div class="side follows">
        <Card title="Your change">
          <div role="status">
            <FaultList faults={faults} onShow={show} />
            {loaded && !changed && (
              <p>Nothing has changed yet. Edit a parameter or a rule file, and its effects show here.</p>
            )}
            <ul>
              {changed && ruleChanges(ruleSet.definition, changed.definition).map((text) => <li key={text}>{text}</li>)}
            </ul>
          </div>
          <div class="row">
            {changed && (
              <Download
                name="my-change.json"
                json={changeFile(ruleSet.definition, changed.definition, data.shippedAs)}
                onSaved={() => setSavedHash(changed.hash)}
              >
                Download the change
              </Download>
            )}
            {(changed || !loaded) && (
              <button type="button" onClick={() => window.confirm("Undo all your changes?") && setDraft(data.rules)}>
                Undo all
              </button>
            )}
          </div>
          {changed && (
            <p class="quiet">
              Use it with <code>--rules my-change.json</code>. The other two views keep the rules as they were.
            </p>
          )}
        </Card>
        {changed && before && <CaseImpact changed={changed} tried={tried} before={before} />}
        {changed && <GuaranteeImpact changed={changed} />}
        {changed && <FixtureImpact changed={changed} runs={runs} />}
      </div>
    </div>
  );
}
