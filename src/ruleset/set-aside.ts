/**
 * A release may add a guarantee that names something which a user's stored variant disables, such as a program. That
 * variant must still load. So an inherited guarantee that names a disabled entry is left out, and `check` warns of it.
 */
import type { Fault } from "../support/errors";
import { entriesReadBy, mentionsByName } from "./mentions";
import type { EntryName, RuleSetDefinition } from "./merge/definition";
import { copyDefinition } from "./merge/definition";

const UNKNOWN_NAME_CODES = ["unknown-fact", "unknown-condition", "unknown-table", "unknown-value"];

export const isUnknownName = ({ code }: Fault): boolean => UNKNOWN_NAME_CODES.includes(code);

/** `base` is what the variant extends, and must itself load. */
export function setAsideGuarantees(
  definition: RuleSetDefinition,
  base: RuleSetDefinition,
  faultsOf: (candidate: RuleSetDefinition) => Fault[],
): RuleSetDefinition {
  const isInherited = ({ section, name }: EntryName): boolean =>
    definition[section].get(name) === base[section].get(name);
  const without = (names: string[]): RuleSetDefinition => withoutGuarantees(definition, names, isInherited);
  const inherited = [...definition.guarantees.keys()].filter((name) => isInherited({ section: "guarantees", name }));

  // If the variant has faults of its own, only those are reported. The user could not mend the others.
  const withNone = without(inherited);
  if (faultsOf(withNone).length > 0) return withNone;

  const setAside = inherited.flatMap((name) => {
    const fault = faultsOf(without(inherited.filter((other) => other !== name))).find(isUnknownName);
    return fault ? [{ name, fault }] : [];
  });
  const reduced = without(setAside.map(({ name }) => name));
  reduced.setAside.push(...setAside);
  return reduced;
}

/** Removes these guarantees, with the inherited facts and conditions that nothing else reads. */
function withoutGuarantees(
  definition: RuleSetDefinition,
  names: string[],
  isInherited: (entry: EntryName) => boolean,
): RuleSetDefinition {
  const reduced = copyDefinition(definition);
  const guarantees = names.map((name) => definition.guarantees.get(name));
  const helpers = entriesReadBy(guarantees, definition).filter(
    (entry) => (entry.section === "facts" || entry.section === "conditions") && isInherited(entry),
  );
  for (const name of names) reduced.guarantees.delete(name);

  // Removing one helper can leave another unread, so this goes on until nothing more can go.
  let unread: EntryName[];
  do {
    const mentions = mentionsByName(reduced);
    unread = helpers.filter(({ section, name }) => reduced[section].has(name) && !mentions.has(name));
    for (const { section, name } of unread) reduced[section].delete(name);
  } while (unread.length > 0);
  return reduced;
}
