import { Fragment, type VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { ParameterJson } from "../../ruleset/format";
import { isNoticeParameter } from "../../ruleset/format";
import type { RuleSet } from "../../ruleset/model";
import { formatJson } from "../../support/format-json";
import { isObject } from "../../support/text";
import { Grid } from "../components";
import { CodeEditor } from "./code-editor";
import { completionFor } from "./completion";
import {
  Box,
  type FormProps,
  Labelled,
  NEEDS_SOURCE,
  type Needs,
  needsDateIn,
  needsDescription,
  orStandIn,
  parseTypedDate,
  parseTypedNumber,
  RowNotes,
  SourceCells,
  sourceDraft,
  sourceFor,
} from "./inputs";
import { faultsAt, faultsInBox, readJsonBox } from "./json-box";
import { EXAMPLE_TEST } from "./templates";
import { useRemovals } from "./use-removals";
import {
  type Cutoff,
  contentOf,
  KINDS,
  type Kind,
  kindOf,
  needsOfValue,
  parseDraftValue,
  textOf,
  type ValueDraft,
} from "./value-draft";

const WHEN_WIDTH = 60;

function Cutoffs({ cutoffs, onChange }: { cutoffs: Cutoff[]; onChange(next: Cutoff[]): void }): VNode {
  const headings = ["Benefit month", "Last mailing day"];
  const removals = useRemovals(cutoffs, onChange);
  return (
    <>
      {cutoffs.length > 0 && (
        <Grid label="Cutoffs" headings={headings}>
          {cutoffs.map((cutoff, index) => (
            <tr key={index}>
              {headings.map((heading, part) => (
                <td key={heading}>
                  <Box
                    label={`${heading} ${index + 1}`}
                    size="date"
                    hint={part === 0 ? "YYYY-MM" : "YYYY-MM-DD"}
                    value={cutoff[part] ?? ""}
                    isInvalid={needsDateIn(heading, cutoff[part] ?? "", part === 0 ? "month" : "date") !== undefined}
                    onInput={(text) => onChange(cutoffs.with(index, cutoff.with(part, text) as Cutoff))}
                  />
                </td>
              ))}
              {removals.button(index, `cutoff ${index + 1}`, cutoff[0])}
            </tr>
          ))}
        </Grid>
      )}
      <button type="button" class="whole" onClick={() => onChange([...cutoffs, ["", ""]])}>
        Add a cutoff
      </button>{" "}
      {removals.undoButtons}
    </>
  );
}

export function ParameterForm({
  name,
  start,
  ruleSet,
  faults,
  warnings,
  onChange,
}: FormProps<ParameterJson> & { ruleSet: RuleSet }): VNode {
  const written = start.values ?? [{ from: undefined, when: undefined, value: start.value, source: start.source }];
  const first = written[0]?.value;
  const [kind, setKind] = useState(kindOf(first));
  const [description, setDescription] = useState(start.description);
  const [on, setOn] = useState(start.on ?? "");
  const [values, setValues] = useState(
    written.map(({ from = "", when, value, source }, key): ValueDraft => {
      const cutoffs = isObject(value) ? Object.entries(value) : [];
      const cells = { key, from, when: when && formatJson(when, WHEN_WIDTH), text: textOf(value), cutoffs };
      return { ...cells, source: sourceDraft(source, contentOf(cells)) };
    }),
  );
  const isList = values.length > 1 || values.some(({ from, when }) => from !== "" || when !== undefined);
  const needsDate = values.some(({ from }) => from !== "") && !isNoticeParameter(name);
  const removals = useRemovals(values, setValues);
  const keyCount = useRef(values.length);
  function addValue(when: string | undefined): void {
    const key = keyCount.current++;
    setValues([...values, { key, from: "", when, text: "", cutoffs: [], source: sourceDraft(undefined) }]);
  }
  const dates = ruleSet.facts
    .filter(({ type, constant }) => type.kind === "date" && constant === undefined)
    .map((fact) => fact.name);

  function needs(): Needs {
    const inValue = values
      .map((draft, index) => needsOfValue(draft, isList ? `value ${index + 1}` : "the value", kind))
      .find(Boolean);
    const inDate = needsDate && on === "" ? "Choose the date that picks the value." : undefined;
    return {
      unreadable: inValue ?? needsDescription(description) ?? inDate,
      lacks: values.some(({ source }) => source.citation.trim() === "") ? NEEDS_SOURCE : undefined,
    };
  }
  useLayoutEffect(() => {
    const asText = Array.isArray(first) && typeof first[0] === "string";
    const keepsNoDate = (draft: ValueDraft): boolean => isList && draft.key === 0 && draft.from === "";
    const each = values.map((draft) => ({
      from: parseTypedDate(draft.from) || undefined,
      when: draft.when === undefined ? undefined : readJsonBox(draft.when).json,
      evenWithNoDate: keepsNoDate(draft) ? start.values?.[0]?.evenWithNoDate : undefined,
      value: parseDraftValue(draft, kind, asText),
      source: orStandIn(draft.source),
    }));
    const asList = { source: start.values && start.source, on: needsDate ? on : undefined, values: each };
    onChange({ description, ...(isList ? asList : each[0]) }, needs());
  }, [name, kind, description, on, values]);

  return (
    <>
      <Labelled label="Description" size="long" value={description} onInput={setDescription} />
      {first === "" && <Labelled label="Kind" value={kind} options={KINDS} onInput={(next) => setKind(next as Kind)} />}
      {needsDate && <Labelled label="The date that picks the value" value={on} options={dates} onInput={setOn} />}
      <div class="values">
        <Grid label="Values to edit" headings={[...(isList ? ["From"] : []), "Value", "Basis", "Source"]}>
          {values.map((draft, index) => {
            const what = isList ? `value ${index + 1}` : "the value";
            const path = isList ? ["values", index] : [];
            const hasFault = (key: string): boolean => faultsAt([...path, key], faults).length > 0;
            const set = (changes: Partial<ValueDraft>): void =>
              setValues(
                values.with(index, {
                  ...draft,
                  source: sourceFor(contentOf({ ...draft, ...changes }), draft.source),
                  ...changes,
                }),
              );
            return (
              <Fragment key={draft.key}>
                <tr class="value-row">
                  {isList && (
                    <td>
                      <Box
                        label={`Start of ${what}`}
                        size="date"
                        hint={index === 0 || draft.when !== undefined ? "the start" : "YYYY-MM-DD"}
                        value={draft.from}
                        isInvalid={hasFault("from")}
                        onInput={(from) => set({ from })}
                      />
                    </td>
                  )}
                  <td>
                    {kind === "cutoffs" ? (
                      <Cutoffs cutoffs={draft.cutoffs} onChange={(cutoffs) => set({ cutoffs })} />
                    ) : (
                      <Box
                        label={isList ? `Value ${index + 1}` : "Value"}
                        size={kind === "number" ? "figure" : undefined}
                        hint={kind === "list" ? "one; another" : undefined}
                        options={kind === "yes or no" ? ["yes", "no"] : undefined}
                        value={kind === "yes or no" && draft.text !== "yes" ? "no" : draft.text}
                        isInvalid={
                          hasFault("value") || (kind === "number" && typeof parseTypedNumber(draft.text) !== "number")
                        }
                        onInput={(text) => set({ text })}
                      />
                    )}
                  </td>
                  <SourceCells of={what} source={draft.source} onChange={(source) => set({ source })} />
                  {values.length > 1 && removals.button(index, what, draft.text)}
                </tr>
                <RowNotes notes={faultsAt(path, [...faults, ...warnings])} columns={4} />
                {draft.when !== undefined && (
                  <tr class="value-row">
                    <th scope="row">Only when</th>
                    <td colSpan={3} class="citation">
                      <CodeEditor
                        label={`Condition of ${what}`}
                        start={draft.when}
                        faults={faultsInBox(draft.when, [...path, "when"], faults)}
                        completion={completionFor(ruleSet, "conditions", ["conditions"])}
                        onChange={(when) => set({ when })}
                      />
                    </td>
                  </tr>
                )}
              </Fragment>
            );
          })}
        </Grid>
      </div>
      <div class="row">
        <button type="button" onClick={() => addValue(undefined)}>
          Add a later value
        </button>
        {name !== "sweepPrograms" && (
          <button type="button" onClick={() => addValue(formatJson(EXAMPLE_TEST, WHEN_WIDTH))}>
            Add an exception
          </button>
        )}
        {removals.undoButtons}
      </div>
    </>
  );
}
