/** Small pieces that several views show. */

import type { ComponentChildren, VNode } from "preact";
import { spokenDate, statusWord } from "../explain/explain";
import type { Source } from "../ruleset/format";
import type { Result } from "../runner/types";
import { capitalized } from "../support/text";

export function Card({
  title,
  children,
  kind = "",
}: {
  title: string;
  children: ComponentChildren;
  kind?: string;
}): VNode {
  return (
    <section class={`card ${kind}`} aria-label={title}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

export function Cited({ source }: { source: Record<keyof Source, string> | undefined }): VNode | null {
  if (!source) return null;
  return (
    <p class="cited">
      <span class={`badge ${source.basis}`}>{capitalized(source.basis)}</span> {source.citation}
    </p>
  );
}

export function Outcome({ result }: { result: Result }): VNode {
  if (result.status === "error") {
    return (
      <div class="problem">
        <strong>Not decided.</strong>
        <ul>
          {result.errors.map(({ message }) => (
            <li key={message}>{message}</li>
          ))}
        </ul>
      </div>
    );
  }
  const parts = [
    ["Apply Date", spokenDate(result.applyDate) ?? "None"],
    ["Apply Reason", result.applyReason ?? "None"],
    ["Status", statusWord(result)],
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

/** Something wide, which scrolls sideways. The keyboard must be able to reach it to scroll it. */
export function Wide({ label, children }: { label: string; children: ComponentChildren }): VNode {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: see above
    <section class="wide" tabIndex={0} aria-label={label}>
      {children}
    </section>
  );
}
