/** Which entries mention a name. It reads the JSON alone, so it also serves for entries that are not loaded. */

import { isObject } from "../support/text";
import { SECTION_NAMES } from "./format";
import type { EntryName, RuleSetDefinition } from "./merge/definition";

/** These hold prose, keywords and column names, and never the name of another entry. */
const KEYS_WITH_NO_NAMES = [
  "name",
  "label",
  "labels",
  "description",
  "source",
  "type",
  "operator",
  "spellings",
  "lookalikes",
  "message",
];

/** Every text in the JSON that may be the name of an entry. */
export function namesMentionedIn(json: unknown): string[] {
  if (typeof json === "string") return [json];
  if (typeof json !== "object" || json === null) return [];
  return Object.entries(json).flatMap(([key, value]) => {
    // In an event's params, the keys are names too: those of result fields.
    if (key === "params" && isObject(value)) return [...Object.keys(value), ...namesMentionedIn(Object.values(value))];
    return KEYS_WITH_NO_NAMES.includes(key) ? [] : namesMentionedIn(value);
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

/** The facts, conditions, parameters and tables that some JSON reads, however deep. It does not go into `skip`. */
export function entriesReadBy(
  json: unknown,
  definition: RuleSetDefinition,
  skip: (name: string) => boolean = () => false,
): EntryName[] {
  const entries: EntryName[] = [];
  const names = new Set(namesMentionedIn(json));
  // A loop over a Set also visits what is added during the loop.
  for (const name of names) {
    for (const section of ["facts", "conditions", "parameters", "tables"] as const) {
      if (!definition[section].has(name) || skip(name)) continue;
      entries.push({ section, name });
      for (const inner of namesMentionedIn(definition[section].get(name))) names.add(inner);
    }
  }
  return entries;
}
