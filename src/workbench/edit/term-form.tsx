import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { EntryJson, VocabularySection } from "../../ruleset/format";
import { type FormProps, Labelled, needsDescription } from "./inputs";

/** A program, a Change Reason or an Apply Reason. Renamed, it keeps its old name as a spelling. */
export function TermForm({
  name,
  oldName,
  start,
  onChange,
}: FormProps<EntryJson[VocabularySection]> & { oldName?: string }): VNode {
  const [description, setDescription] = useState(start.description);
  const [typed, setTyped] = useState(start.spellings?.join("; ") ?? "");
  const kept = oldName !== undefined && oldName !== name.trim() ? [oldName] : [];
  useLayoutEffect(() => {
    const own = typed === start.spellings?.join("; ") ? start.spellings : typed.split(";").map((each) => each.trim());
    const spellings = [...new Set([...kept, ...own])].filter(Boolean);
    onChange(
      { ...start, description, spellings: spellings.length > 0 ? spellings : undefined },
      { unreadable: needsDescription(description) },
    );
  }, [name, description, typed]);
  return (
    <>
      <Labelled label="Description" size="long" value={description} onInput={setDescription} />
      <Labelled label="Other spellings, with ; between them" value={typed} onInput={setTyped} />
      {kept.length > 0 && (
        <p class="quiet">The old name stays as a spelling, so records and rules that hold it are still read.</p>
      )}
    </>
  );
}
