/** Changes for which no authority is given. */

import type { ParameterJson, SourceJson, TableJson } from "../../ruleset/format";
import type { EntryName, RuleSetDefinition } from "../../ruleset/merge/definition";
import { isSameJson, withoutWording } from "../../ruleset/merge/hash";
import { VARIANT_SOURCE, valuesAsList } from "../../ruleset/merge/short-forms";
import { changedEntries } from "./rule-changes";

export interface UnsourcedChange extends EntryName {
  /** `old source`: it says something new, and cites what it cited before. */
  lack: "no source" | "old source" | "removed";
}

type Part = { source?: SourceJson };

/** No source is owed for the key that `addValues` gives to a base's value. */
const logicOf = (json: object): string => withoutWording({ ...json, evenWithNoDate: undefined });

/** A parameter gives a source with each value, and a table with each row. */
function partsOf(definition: RuleSetDefinition, { section, name }: EntryName): Part[] {
  const json = definition[section].get(name);
  if (!json) return [];
  if (section === "parameters") return valuesAsList(json as ParameterJson);
  return section === "tables" ? (json as TableJson).rows : [json];
}

function lackOf(entry: EntryName, old: RuleSetDefinition, now: RuleSetDefinition): UnsourcedChange["lack"] | undefined {
  if (!now[entry.section].has(entry.name)) return "removed";
  const before = partsOf(old, entry);
  const after = partsOf(now, entry);
  const logicBefore = new Set(before.map(logicOf));
  const logicAfter = new Set(after.map(logicOf));
  const written = after.filter((part) => !logicBefore.has(logicOf(part)));
  const replaced = before.filter((part) => !logicAfter.has(logicOf(part)));
  // A new fact or field with no source is a helper. What uses it is a change too, and has the source.
  const isHelper = before.length === 0;
  if (written.some(({ source }) => (source ? isSameJson(source, VARIANT_SOURCE) : !isHelper))) return "no source";
  const keepsSource = ({ source }: Part): boolean => replaced.some((part) => isSameJson(part.source, source));
  return written.some(keepsSource) ? "old source" : undefined;
}

export function unsourcedChanges(old: RuleSetDefinition, now: RuleSetDefinition): UnsourcedChange[] {
  return changedEntries(old, now).flatMap((entry) => {
    const lack = lackOf(entry, old, now);
    return lack ? [{ ...entry, lack }] : [];
  });
}
