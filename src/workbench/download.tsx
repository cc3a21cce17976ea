import type { ComponentChildren, VNode } from "preact";
import { useEffect, useMemo } from "preact/hooks";

interface Props {
  name: string;
  json: object;
  onSaved?: () => void;
  children: ComponentChildren;
}

export function Download({ name, json, onSaved, children }: Props): VNode {
  const text = `${JSON.stringify(json, null, 2)}\n`;
  const url = useMemo(() => URL.createObjectURL(new Blob([text], { type: "application/json" })), [text]);
  useEffect(() => () => URL.revokeObjectURL(url), [url]);
  return (
    <a class="button" href={url} download={name} onClick={onSaved}>
      {children}
    </a>
  );
}
