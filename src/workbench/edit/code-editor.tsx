import { autocompletion, type CompletionSource, closeBrackets } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { json } from "@codemirror/lang-json";
import { bracketMatching, HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorView, keymap } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import type { EditorFault } from "./json-box";

interface Props {
  label: string;
  /** The editor keeps the text from then on. */
  start: string;
  faults: EditorFault[];
  completion: CompletionSource;
  onChange(text: string): void;
}

// No red: that is kept for faults.
const COLOURS = HighlightStyle.define([
  { tag: tags.propertyName, color: "var(--quiet)" },
  { tag: [tags.string, tags.number, tags.bool, tags.null], color: "var(--accent)" },
]);
const TOKEN = /^(?:"(?:[^"\\\n]|\\.)*"|[\w.-]+|.)/;

/** Tab is left alone, so that the keyboard can leave the editor. */
export function CodeEditor({ label, start, faults, completion, onChange }: Props): VNode {
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView | undefined>(undefined);
  // The editor is made once, and must still call the newest of these.
  const latest = useRef({ completion, onChange });
  latest.current = { completion, onChange };
  useLayoutEffect(() => {
    const extensions = [
      json(),
      history(),
      bracketMatching(),
      closeBrackets(),
      syntaxHighlighting(COLOURS),
      autocompletion({ override: [(context) => latest.current.completion(context)], icons: false }),
      keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
      EditorView.updateListener.of(
        ({ docChanged, state }) => docChanged && latest.current.onChange(state.doc.toString()),
      ),
    ];
    view.current = new EditorView({ doc: start, extensions, parent: parent.current ?? undefined });
    return () => view.current?.destroy();
  }, []);

  useEffect(() => {
    const state = view.current?.state;
    if (!state) return;
    const marks = faults.flatMap(({ text, offset }): Diagnostic[] => {
      if (offset === undefined || offset > state.doc.length) return [];
      return [
        {
          from: offset,
          to: offset + (TOKEN.exec(state.sliceDoc(offset))?.[0].length ?? 0),
          severity: "error",
          message: text,
        },
      ];
    });
    view.current?.dispatch(setDiagnostics(state, marks));
  }, [faults]);

  return <div ref={parent} class="code" />;
}
