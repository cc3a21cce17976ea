import type { Ref, VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { RuleSource, SourceFile } from "../../ruleset/format";
import type { Fault } from "../../support/errors";
import { findParameter, withParameter } from "./draft";

interface ParameterProps {
  name: string;
  description: string;
  draft: RuleSource;
  onChange(draft: RuleSource): void;
}

export function ParameterEditor({ name, description, draft, onChange }: ParameterProps): VNode {
  // While the box has the focus it shows what was typed, which may not be JSON yet.
  const [typing, setTyping] = useState<string>();
  const found = findParameter(draft, name);
  const written = found?.file.text.slice(found.node.offset, found.node.offset + found.node.length) ?? "";
  const shared = { id: `parameter-${name}`, disabled: !found, "aria-describedby": `about-${name}` };
  const type = (text: string): void => {
    setTyping(text);
    onChange(withParameter(draft, name, text));
  };
  return (
    <div class="field">
      <label for={shared.id}>{name}</label>
      {found?.node.type === "boolean" && typing === undefined ? (
        <select
          {...shared}
          value={written}
          onInput={(event) => onChange(withParameter(draft, name, event.currentTarget.value))}
        >
          <option value="true">Yes</option>
          <option value="false">No</option>
        </select>
      ) : (
        <input
          {...shared}
          type="text"
          value={typing ?? written}
          onInput={(event) => type(event.currentTarget.value)}
          onBlur={() => setTyping(undefined)}
        />
      )}
      <p id={`about-${name}`} class="quiet">
        {description}
      </p>
    </div>
  );
}

interface FileProps {
  file: SourceFile;
  faults: readonly Fault[];
  textRef: Ref<HTMLTextAreaElement>;
  onChange(text: string): void;
}

export function FileEditor({ file, faults, textRef, onChange }: FileProps): VNode {
  const gutter = useRef<HTMLPreElement>(null);
  const faulty = new Set(faults.flatMap(({ place }) => (place?.file === file.name ? [place.line] : [])));
  const numbers = file.text.split("\n").map((_, index) => `${faulty.has(index + 1) ? "▶ " : ""}${index + 1}`);
  return (
    <div class="editor">
      <pre ref={gutter} aria-hidden="true">
        {`${numbers.join("\n")}\n\n\n`}
      </pre>
      <textarea
        ref={textRef}
        aria-label={`JSON of ${file.name}`}
        aria-invalid={faulty.size > 0}
        spellcheck={false}
        autocapitalize="off"
        wrap="off"
        value={file.text}
        onInput={(event) => onChange(event.currentTarget.value)}
        onScroll={(event) => gutter.current?.scrollTo(0, event.currentTarget.scrollTop)}
      />
    </div>
  );
}
