/**
 * A release may add a guarantee or a warning that names something which a user's stored variant disables, such as a
 * table. That variant must still load. So such an inherited entry is left out, and `check` warns of it.
 */
import type { Fault } from "../support/errors";
import { entriesReadBy, mentionsByName } from "./mentions";
import type { EntryName, RuleSetDefinition } from "./merge/definition";
import { copyDefinition } from "./merge/definition";

const UNKNOWN_NAME_CODES = ["unknown-fact", "unknown-condition", "unknown-table", "unknown-value"];

export const isUnknownName = ({ code }: Fault): boolean => UNKNOWN_NAME_CODES.includes(code);

/** `base` is what the variant extends, and must itself load. */
export function setAsideInherited(
  definition: RuleSetDefinition,
  base: RuleSetDefinition,
  faultsOf: (candidate: RuleSetDefinition) => Fault[],
): RuleSetDefinition {
  const isInherited = ({ section, name }: EntryName): boolean =>
    definition[section].get(name) === base[section].get(name);
  const without = (entries: EntryName[]): RuleSetDefinition => withoutEntries(definition, entries, isInherited);
  const inherited = (["guarantees", "warnings"] as const)
    .flatMap((section) => [...definition[section].keys()].map((name) => ({ section, name })))
    .filter(isInherited);

  // If the variant has faults of its own, only those are reported. The user could not mend the others.
  const withNone = without(inherited);
  if (faultsOf(withNone).length > 0) return withNone;

  const setAside = inherited.flatMap((entry) => {
    const fault = faultsOf(without(inherited.filter((other) => other !== entry))).find(isUnknownName);
    if (!fault) return [];
    const why = `it names something that a variant disables. ${fault.message}`;
    const fix =
      "To keep its protection, write it again in the variant without that name. To do without it, disable it too.";
    return [{ ...entry, why, fix, place: fault.place }];
  });
  const reduced = without(setAside);
  reduced.setAside.push(...setAside);
  return reduced;
}

/** Removes these entries, with the inherited facts and conditions that nothing else reads. */
export function withoutEntries(
  definition: RuleSetDefinition,
  entries: EntryName[],
  isInherited: (entry: EntryName) => boolean,
): RuleSetDefinition {
  const reduced = copyDefinition(definition);
  const removed = entries.map(({ section, name }) => definition[section].get(name));
  const helpers = entriesReadBy(removed, definition).filter(
    (entry) => (entry.section === "facts" || entry.section === "conditions") && isInherited(entry),
  );
  for (const { section, name } of entries) reduced[section].delete(name);

  // Removing one helper can leave another unread, so this goes on until nothing more can go.
  let unread: EntryName[];
  do {
    const mentions = mentionsByName(reduced);
    unread = helpers.filter(({ section, name }) => reduced[section].has(name) && !mentions.has(name));
    for (const { section, name } of unread) reduced[section].delete(name);
  } while (unread.length > 0);
  return reduced;
}
