/** Small pieces that several views show. */

import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Finding } from "../analysis/check/finding";
import { sideText } from "../analysis/diff/move-layout";
import { changedFields, HEADLINE_FIELDS, type Move } from "../analysis/diff/moves";
import { programName } from "../explain/entries";
import { formatResultDate, statusWord } from "../explain/explain";
import type { SourceJson } from "../ruleset/format";
import { formatValue } from "../ruleset/format-value";
import { isBuiltIn } from "../ruleset/merge/definition";
import { isSameJson } from "../ruleset/merge/hash";
import { mergeFields } from "../ruleset/merge-fields";
import type { Field, ResultField, RuleSet, Value } from "../ruleset/model";
import { isBlank } from "../runner/record";
import { readResultField } from "../runner/result";
import type { Result } from "../runner/types";
import { capitalize } from "../support/text";
import { inPageWords, withLabels } from "./messages";

/** A result, with how it differs from another. When the date or status differs, the deadlines that follow are left out. */
export function describeBriefly(result: Result, other: Result, { fields, results }: RuleSet): string {
  if (result.status === "error") return withLabels(sideText(result, []), fields);
  const changed = changedFields(result, other);
  const others = changed.includes("applyDate") || changed.includes("status") ? [] : changed;
  const parts = results
    .filter(({ name }) => others.includes(name) && !HEADLINE_FIELDS.includes(name))
    .map(({ name, label, kind }) => {
      const value = readResultField(result, name) as Value;
      return `${capitalize(label)}: ${(value !== null && formatResultValue(kind, value)) || "none"}.`;
    });
  return [sideText(result, []), ...parts].join(" ");
}

export const Working = (): VNode => <p class="quiet">Working...</p>;

/** Marks an entry that the draft has changed or added. */
export function ChangeBadge({ old, now }: { old: object | undefined; now: object | undefined }): VNode | null {
  if (isSameJson(now, old)) return null;
  return <span class="badge changed">{old ? "Changed" : "New"}</span>;
}

export function BothResults({ old, now, ruleSet }: { old: Result; now: Result; ruleSet: RuleSet }): VNode {
  return (
    <dl class="sides">
      <dt>Before</dt>
      <dd>{describeBriefly(old, now, ruleSet)}</dd>
      <dt>After</dt>
      <dd>{changedFields(old, now).length === 0 ? "The same." : describeBriefly(now, old, ruleSet)}</dd>
    </dl>
  );
}

/** The fields that the record fills in. The user's own come first, since one of those is often what sets it apart. */
export function Inputs({ record, old, now }: { record: Move["record"]; old: RuleSet; now: RuleSet }): VNode {
  const fields = mergeFields(old.fields, now.fields);
  const filled = fields.filter(
    ({ name, kind }) => !isBlank(record[name]) && !(kind === "id" && isBuiltIn("fields", name)),
  );
  const describe = ({ name, label, kind }: Field): string => {
    const value = name === "program" ? programName(String(record[name]), now, old) : (record[name] as Value);
    return `${capitalize(label)}: ${kind === "money" || kind === "boolean" ? formatValue({ kind }, value) : value}`;
  };
  const own = filled.filter(({ name }) => !isBuiltIn("fields", name));
  return (
    <ul class="inputs quiet">
      {[...own, ...filled.filter((field) => !own.includes(field))].map((field) => (
        <li key={field.name}>{own.includes(field) ? <strong>{describe(field)}</strong> : describe(field)}</li>
      ))}
    </ul>
  );
}

export function Card({
  title,
  children,
  kind = "",
  id,
}: {
  title: string;
  children: ComponentChildren;
  kind?: string;
  id?: string;
}): VNode {
  return (
    <section id={id} tabIndex={id ? -1 : undefined} class={`card ${kind}`} aria-label={title}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

export function Cited({ source }: { source: Record<keyof SourceJson, string> | undefined }): VNode | null {
  if (!source) return null;
  return (
    <p class="cited">
      <span class={`badge ${source.basis}`}>{capitalize(source.basis)}</span> {source.citation}
    </p>
  );
}

export function formatResultValue(kind: ResultField["kind"], value: Value): string | null {
  if (kind === "date") return formatResultDate(value as string | null);
  return formatValue({ kind: kind === "money" || kind === "boolean" ? kind : "text" }, value);
}

/** `own` are the further result fields that the rules declare. */
export function Outcome({
  result,
  own,
  fields,
}: {
  result: Result;
  own: ResultField[];
  fields: readonly Field[];
}): VNode {
  if (result.status === "error") {
    return (
      <div class="problem">
        <strong>Not decided.</strong>
        <ul>
          {result.errors.map(({ message }) => (
            <li key={message}>{withLabels(message, fields)}</li>
          ))}
        </ul>
      </div>
    );
  }
  const parts = [
    ["Apply Date", formatResultDate(result.applyDate) ?? "None"],
    ["Apply Reason", result.applyReason ?? "None"],
    ["Status", statusWord(result)],
    ...own.flatMap(({ name, label, kind }) => {
      const value = readResultField(result, name) as Value;
      const words = formatResultValue(kind, value);
      return value === null || words === null ? [] : [[capitalize(label), words]];
    }),
  ];
  return (
    <dl class="outcome">
      {parts.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

/** A table, which may scroll sideways. The keyboard must be able to reach it to scroll it. */
export function Grid({
  label,
  headings,
  children,
}: {
  label: string;
  headings: (string | number)[];
  children: ComponentChildren;
}): VNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: see above
    <section class="wide" tabIndex={0} aria-label={label}>
      <table>
        <thead>
          <tr>
            {headings.map((heading) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </section>
  );
}

/** A list whose later items wait behind a click. */
export function FirstFew<T>({
  items,
  count = 6,
  children,
}: {
  items: T[];
  count?: number;
  children(item: T): ComponentChildren;
}): VNode {
  const list = (some: T[]): VNode => (
    <ul class="few">
      {some.map((item, index) => (
        <li key={index}>{children(item)}</li>
      ))}
    </ul>
  );
  return (
    <>
      {list(items.slice(0, count))}
      {items.length > count && (
        <details>
          <summary>{items.length - count} more</summary>
          {list(items.slice(count))}
        </details>
      )}
    </>
  );
}

export function FindingNote({
  finding,
  ruleSet,
  children,
}: {
  finding: Finding;
  ruleSet: RuleSet;
  children?: ComponentChildren;
}): VNode {
  const { severity, message, fix } = finding;
  return (
    <p class={severity === "fault" ? "problem" : "note"}>
      <strong>{capitalize(severity)}.</strong> {inPageWords(`${message} ${fix}`, ruleSet)} {children}
    </p>
  );
}

interface QuestionProps {
  children: ComponentChildren;
  /** The answer that changes nothing. It has the focus. */
  keep: [label: string, act: () => void];
  others: [label: string, act: () => void][];
}

/** Asks before something is lost. */
export function Question({ children, keep, others }: QuestionProps): VNode {
  const safe = useRef<HTMLButtonElement>(null);
  useEffect(() => safe.current?.focus(), []);
  return (
    <div class="problem" role="alert">
      {children}
      <div class="row">
        <button type="button" ref={safe} onClick={keep[1]}>
          {keep[0]}
        </button>
        {others.map(([label, act]) => (
          <button key={label} type="button" onClick={act}>
            {label}
          </button>
        ))}
      </div>
    </div>
  );
}

export function FileButton({
  label,
  accept,
  onChoose,
}: {
  label: string;
  accept?: string;
  onChoose(file: File): void;
}): VNode {
  const choose = (input: HTMLInputElement): void => {
    const [file] = input.files ?? [];
    if (file) onChoose(file);
    // So that choosing the same file again, after an edit to it, is heard.
    input.value = "";
  };
  return (
    <label class="file">
      {label}
      <input type="file" accept={accept} onChange={(event) => choose(event.currentTarget)} />
    </label>
  );
}
