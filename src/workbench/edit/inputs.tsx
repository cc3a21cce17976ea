/** The boxes that the small forms share. */
import type { VNode } from "preact";
import { useId } from "preact/hooks";
import { type DateDialect, readDate } from "../../files/values/dates";
import { readMoney } from "../../files/values/money";
import { BASES, type SourceJson } from "../../ruleset/format";
import type { EditorFault } from "./json-box";

/** Why a form cannot be saved yet, apart from what the loader finds. */
export interface Needs {
  /** A box that cannot be read. The loader would say the same, in less helpful words. */
  unreadable?: string | undefined;
  /** What must still be given, though the rest can be checked without it. */
  lacks?: string | undefined;
}

/** A form gives the entry as JSON, and marks the boxes in which the loader then finds faults. */
export interface FormProps<T> {
  name: string;
  start: T;
  faults: EditorFault[];
  warnings: EditorFault[];
  onChange(json: object, needs?: Needs): void;
}

/** On a phone the end of a form is out of sight, so what is wrong with a row is said under that row too. */
export function RowNotes({ notes, columns }: { notes: EditorFault[]; columns: number }): VNode | null {
  if (notes.length === 0) return null;
  return (
    <tr class="narrow-only">
      <td colSpan={columns}>
        {notes.map(({ text }) => (
          <p key={text} class="note row-note">
            {text}
          </p>
        ))}
      </td>
    </tr>
  );
}

export const needsDescription = (typed: string): string | undefined =>
  typed.trim() === "" ? "Give it a description." : undefined;

export const NEEDS_SOURCE = "Give the source of the new value.";

// Typing is read as a file's cells are. What cannot be read goes in as it is, and the loader says what is wrong.
export function parseTypedDate(typed: string, kind: "date" | "month" = "date", dialect?: DateDialect): string {
  const date = readDate(typed.trim(), kind, dialect);
  return typeof date === "string" ? date : typed;
}

export function parseTypedNumber(typed: string): number | string {
  const number = readMoney(typed, false, true);
  return typeof number === "number" ? number : typed;
}

interface BoxProps {
  label: string;
  value: string;
  options?: readonly string[];
  hint?: string;
  size?: "figure" | "name" | "date" | "long";
  isInvalid?: boolean;
  id?: string;
  onInput(text: string): void;
}

/** A box in a table's cell, which its column's heading labels for the eye. */
export function Box({ label, value, options, hint, size, isInvalid, id, onInput }: BoxProps): VNode {
  const shared = {
    id,
    value,
    "aria-label": id ? undefined : label,
    onInput: (event: Event) => onInput((event.target as HTMLInputElement).value),
  };
  if (size === "long") return <textarea {...shared} rows={2} />;
  if (!options)
    return (
      <input {...shared} type="text" class={size} placeholder={hint} aria-invalid={isInvalid} autocomplete="off" />
    );
  return (
    <select {...shared}>
      {[...new Set([...options, value])].map((option) => (
        <option key={option}>{option}</option>
      ))}
    </select>
  );
}

export function Labelled(props: BoxProps): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{props.label}</label>
      <Box {...props} id={id} />
    </div>
  );
}

/** A source as it is being edited. Until the analyst types one, `was` is the citation that it started with. */
export type SourceDraft = SourceJson & { was: string; wasFor: string };

/** `value` is what it is the source of, as the form holds it. */
export const sourceDraft = (source: SourceJson | undefined, value?: unknown): SourceDraft => ({
  basis: "assumption",
  citation: "",
  ...source,
  was: source?.citation ?? "",
  wasFor: JSON.stringify(value ?? null),
});

/** A stand-in lets the loader check the rest, and warn of it, while the real source is awaited. */
export const orStandIn = ({ basis, citation }: SourceJson): SourceJson => ({
  basis,
  citation: citation.trim() === "" ? "No source yet" : citation,
});

/** The old citation was for the old value. So it goes when the value changes, and comes back when the value does. */
export function sourceFor(value: unknown, source: SourceDraft): SourceDraft {
  if (source.was === "") return source;
  return { ...source, citation: JSON.stringify(value) === source.wasFor ? source.was : "" };
}

/** What a box needs, named by its label, if it does not hold a date. */
export function needsDateIn(label: string, typed: string, kind: "date" | "month" = "date"): string | undefined {
  if (typeof readDate(typed.trim(), kind) === "string") return undefined;
  return `${label}: write a ${kind}, as ${kind === "date" ? "YYYY-MM-DD" : "YYYY-MM"}.`;
}

export function SourceCells({
  of,
  source,
  onChange,
}: {
  of: string;
  source: SourceDraft;
  onChange(next: SourceDraft): void;
}): VNode {
  return (
    <>
      <td>
        <Box
          label={`Basis of ${of}`}
          value={source.basis}
          options={BASES}
          onInput={(basis) => onChange({ ...source, basis: basis as SourceJson["basis"] })}
        />
      </td>
      <td class="citation">
        <Box
          label={`Source of ${of}`}
          value={source.citation}
          hint="Where is this from?"
          isInvalid={source.citation.trim() === ""}
          onInput={(citation) => onChange({ ...source, citation, was: "" })}
        />
      </td>
    </>
  );
}
