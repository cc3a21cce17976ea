/** Which entries mention a name. It reads the JSON alone, so it also serves for entries that are not loaded. */

import { isObject } from "../support/text";
import type { Section } from "./format";
import { SECTION_NAMES } from "./format";
import type { RuleSetDefinition } from "./merge/definition";

export interface EntryName {
  section: Section;
  name: string;
}

/** The keys whose text is prose or a keyword, and never the name of another entry. */
const PROSE_KEYS = ["name", "label", "description", "source", "type", "operator", "spellings", "lookalikes", "message"];

/** Every text in the JSON that may be the name of an entry. */
export function namesMentionedIn(json: unknown): string[] {
  if (typeof json === "string") return [json];
  if (typeof json !== "object" || json === null) return [];
  return Object.entries(json).flatMap(([key, value]) => {
    // In an event's params, the keys are names too: those of result fields.
    if (key === "params" && isObject(value)) return [...Object.keys(value), ...namesMentionedIn(Object.values(value))];
    return PROSE_KEYS.includes(key) ? [] : namesMentionedIn(value);
  });
}

/** For each name, the entries that mention it. */
export function mentionsByName(definition: RuleSetDefinition): Map<string, EntryName[]> {
  const mentions = new Map<string, EntryName[]>();
  for (const section of SECTION_NAMES) {
    for (const [name, json] of definition[section]) {
      const mentioned = new Set(namesMentionedIn(json));
      // A result field takes its value from the fact of the same name.
      if (section === "results") mentioned.add(name);
      for (const each of mentioned) {
        const entries = mentions.get(each) ?? [];
        entries.push({ section, name });
        mentions.set(each, entries);
      }
    }
  }
  return mentions;
}
