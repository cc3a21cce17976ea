/** Small pieces that several views show. */

import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Finding } from "../analysis/check/finding";
import type { SourceJson } from "../ruleset/format";
import { isSameJson } from "../ruleset/merge/hash";
import { capitalize } from "../support/text";
import { describeFault } from "./messages";

export const Working = (): VNode => <p class="quiet">Working...</p>;

/** Marks an entry that the draft has changed or added. */
export function ChangeBadge({ old, now }: { old: object | undefined; now: object | undefined }): VNode | null {
  if (isSameJson(now, old)) return null;
  return <span class="badge changed">{old ? "Changed" : "New"}</span>;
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

export function FindingNote({ finding, children }: { finding: Finding; children?: ComponentChildren }): VNode {
  return (
    <p class={finding.severity === "fault" ? "problem" : "note"}>
      <strong>{capitalize(finding.severity)}.</strong> {describeFault(finding)} {children}
    </p>
  );
}

/** `consequence` is shown under the answer's button. */
type Answer = [label: string, act: () => void, consequence?: VNode];

interface QuestionProps {
  children: ComponentChildren;
  /** The answer that changes nothing. It has the focus. */
  keep: Answer;
  others: Answer[];
}

/** Asks before something is lost. */
export function Question({ children, keep, others }: QuestionProps): VNode {
  const safe = useRef<HTMLButtonElement>(null);
  useEffect(() => safe.current?.focus(), []);
  return (
    <div class="problem" role="alert">
      {children}
      <div class="row answers">
        <button type="button" ref={safe} onClick={keep[1]}>
          {keep[0]}
        </button>
        {others.map(([label, act, consequence]) => (
          <div key={label} class={consequence && "explained"}>
            <button type="button" onClick={act}>
              {label}
            </button>
            {consequence}
          </div>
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
