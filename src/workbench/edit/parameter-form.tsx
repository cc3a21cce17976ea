import { Fragment, type VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { ParameterJson, ParameterValue } from "../../ruleset/format";
import { isNoticeParameter } from "../../ruleset/format";
import type { RuleSet } from "../../ruleset/model";
import { parseJson } from "../../ruleset/parse/json-text";
import { FaultCollector } from "../../ruleset/parse/locations";
import { formatJson } from "../../support/format-json";
import { isObject } from "../../support/text";
import { Grid } from "../components";
import type { EditorFault } from "./attempt";
import { CodeEditor } from "./code-editor";
import { completionFor } from "./completion";
import {
  Box,
  type FormProps,
  Labelled,
  NEEDS_SOURCE,
  needsDateIn,
  parseTypedDate,
  parseTypedNumber,
  Remove,
  SourceCells,
  type SourceDraft,
  sourceDraft,
  sourceFor,
  sourceFromDraft,
} from "./inputs";
import { EXAMPLE_TEST } from "./templates";

const KINDS = ["number", "yes or no", "text or date", "list"] as const;
type Kind = (typeof KINDS)[number] | "cutoffs";
type Cutoff = [month: string, day: string];

const WHEN_WIDTH = 60;
const NO_FAULTS: EditorFault[] = [];

interface ValueDraft {
  /** It stays the same when values above it are removed. */
  key: number;
  from: string;
  /** For an exception: its condition, as JSON text. */
  when: string | undefined;
  text: string;
  cutoffs: Cutoff[];
  source: SourceDraft;
}

/** What a value's source is the source of. */
const contentOf = ({ from, when, text, cutoffs }: Omit<ValueDraft, "source">): unknown => [from, when, text, cutoffs];

/** The first box of a value that cannot be read, by its label. `what` is as in "value 2". */
function needsOfValue({ from, when, text, cutoffs }: ValueDraft, what: string, kind: Kind): string | undefined {
  const months = cutoffs.map(([month]) => parseTypedDate(month, "month"));
  return [
    from.trim() !== "" && needsDateIn(`Start of ${what}`, from),
    kind === "number" && typeof parseTypedNumber(text) !== "number" && `Write ${what} as a number.`,
    ...cutoffs.flatMap(([month, day], index) => [
      needsDateIn(`Benefit month ${index + 1} of ${what}`, month, "month"),
      needsDateIn(`Last mailing day ${index + 1} of ${what}`, day),
    ]),
    new Set(months).size < months.length && `Give each month one cutoff, in ${what}.`,
    when !== undefined && parseWhen(when) === undefined && `Write the condition of ${what} as valid JSON.`,
  ].find((need) => typeof need === "string");
}

function kindOf(value: ParameterValue | undefined): Kind {
  if (typeof value === "object") return Array.isArray(value) ? "list" : "cutoffs";
  if (typeof value === "boolean") return "yes or no";
  // A new parameter starts with empty text, and is most likely a number.
  return typeof value === "string" && value !== "" ? "text or date" : "number";
}

function textOf(value: ParameterValue): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  return Array.isArray(value) ? value.join("; ") : String(value);
}

/** `asText` keeps a list of codes such as "019" from becoming numbers. */
function parseDraftValue({ text, cutoffs }: ValueDraft, kind: Kind, asText: boolean): unknown {
  if (kind === "cutoffs")
    return Object.fromEntries(cutoffs.map(([month, day]) => [parseTypedDate(month, "month"), parseTypedDate(day)]));
  if (kind === "number") return parseTypedNumber(text);
  if (kind === "yes or no") return text === "yes";
  if (kind === "text or date") return parseTypedDate(text);
  const items = text.split(";").flatMap((item) => item.trim() || []);
  return items.map((item) => (!asText && String(Number(item)) === item ? Number(item) : parseTypedDate(item)));
}

/** Undefined if there is no text, or it is not valid JSON. */
function parseWhen(text: string | undefined): unknown {
  return text === undefined ? undefined : parseJson({ name: "when", text }, new FaultCollector());
}

function Cutoffs({ cutoffs, onChange }: { cutoffs: Cutoff[]; onChange(next: Cutoff[]): void }): VNode {
  const headings = ["Benefit month", "Last mailing day"];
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
                    onInput={(text) => onChange(cutoffs.with(index, cutoff.with(part, text) as Cutoff))}
                  />
                </td>
              ))}
              <Remove what={`cutoff ${index + 1}`} onClick={() => onChange(cutoffs.toSpliced(index, 1))} />
            </tr>
          ))}
        </Grid>
      )}
      <button type="button" class="whole" onClick={() => onChange([...cutoffs, ["", ""]])}>
        Add a cutoff
      </button>
    </>
  );
}

export function ParameterForm({
  name,
  start,
  ruleSet,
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
  function addValue(when: string | undefined): void {
    const key = Math.max(...values.map((draft) => draft.key)) + 1;
    setValues([...values, { key, from: "", when, text: "", cutoffs: [], source: sourceDraft(undefined) }]);
  }
  const dates = ruleSet.facts
    .filter(({ type, constant }) => type.kind === "date" && constant === undefined)
    .map((fact) => fact.name);

  function needs(): string | undefined {
    const inValue = values
      .map((draft, index) => needsOfValue(draft, isList ? `value ${index + 1}` : "the value", kind))
      .find(Boolean);
    if (inValue) return inValue;
    if (values.some(({ source }) => source.citation.trim() === "")) return NEEDS_SOURCE;
    return needsDate && on === "" ? "Choose the date that picks the value." : undefined;
  }
  useLayoutEffect(() => {
    const asText = Array.isArray(first) && typeof first[0] === "string";
    const keepsNoDate = (draft: ValueDraft): boolean => isList && draft.key === 0 && draft.from === "";
    const each = values.map((draft) => ({
      from: parseTypedDate(draft.from) || undefined,
      when: parseWhen(draft.when),
      evenWithNoDate: keepsNoDate(draft) ? start.values?.[0]?.evenWithNoDate : undefined,
      value: parseDraftValue(draft, kind, asText),
      source: sourceFromDraft(draft.source),
    }));
    const asList = { source: start.values && start.source, on: needsDate ? on : undefined, values: each };
    onChange({ description, ...(isList ? asList : each[0]) }, needs());
  }, [name, kind, description, on, values]);

  return (
    <>
      <Labelled label="Description" size="long" value={description} onInput={setDescription} />
      {first === "" && <Labelled label="Kind" value={kind} options={KINDS} onInput={(next) => setKind(next as Kind)} />}
      {needsDate && <Labelled label="The date that picks the value" value={on} options={dates} onInput={setOn} />}
      <Grid label="Values to edit" headings={[...(isList ? ["From"] : []), "Value", "Basis", "Source"]}>
        {values.map((draft, index) => {
          const what = isList ? `value ${index + 1}` : "the value";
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
              <tr>
                {isList && (
                  <td>
                    <Box
                      label={`Start of ${what}`}
                      size="date"
                      hint={index === 0 || draft.when !== undefined ? "the start" : "YYYY-MM-DD"}
                      value={draft.from}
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
                      onInput={(text) => set({ text })}
                    />
                  )}
                </td>
                <SourceCells of={what} source={draft.source} onChange={(source) => set({ source })} />
                {values.length > 1 && <Remove what={what} onClick={() => setValues(values.toSpliced(index, 1))} />}
              </tr>
              {draft.when !== undefined && (
                <tr>
                  <th scope="row">Only when</th>
                  <td colSpan={3}>
                    <CodeEditor
                      label={`Condition of ${what}`}
                      start={draft.when}
                      faults={NO_FAULTS}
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
      <div class="row">
        <button type="button" onClick={() => addValue(undefined)}>
          Add a later value
        </button>
        {name !== "sweepPrograms" && (
          <button type="button" onClick={() => addValue(formatJson(EXAMPLE_TEST, WHEN_WIDTH))}>
            Add an exception
          </button>
        )}
      </div>
    </>
  );
}
