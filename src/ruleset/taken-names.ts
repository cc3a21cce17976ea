/**
 * A release may add a built-in field under a name that a user's stored rules already use. Those rules must keep their
 * meaning. So the field is left out, with the inherited rules and warnings that read it.
 */
import { looseForm } from "../support/loose-form";
import { quote } from "../support/text";
import { BUILT_IN, isBuiltInOutcome, LATER_FIELDS } from "./built-in";
import type { RuleJson } from "./format";
import { SECTION_LABELS } from "./format";
import { entriesReadBy, namesMentionedIn } from "./mentions";
import type { EntryName, RuleSetDefinition, SetAside } from "./merge/definition";
import { layerOf, locateEntry } from "./merge/definition";
import { placeOf } from "./parse/locations";
import { withoutEntries } from "./set-aside";

/** The user's own field that a column of this name is read into, if there is one. */
export function ownFieldHeaded(name: string, { fields }: RuleSetDefinition): string | undefined {
  const own = [...fields].find(([key, { since, spellings }]) => {
    // Spellings that are not a list of texts are already a fault.
    const headings = [key, spellings].flat().filter((heading) => typeof heading === "string");
    return since === undefined && headings.map(looseForm).includes(looseForm(name));
  });
  return own?.[0];
}

function ownEntryNamed(name: string, definition: RuleSetDefinition): EntryName | undefined {
  const field = ownFieldHeaded(name, definition);
  if (field !== undefined) return { section: "fields", name: field };
  const section = (["facts", "parameters", "results"] as const).find((each) => definition[each].has(name));
  return section && { section, name };
}

function namesReadBy({ conditions }: RuleJson, definition: RuleSetDefinition): string[] {
  const helpers = entriesReadBy(conditions, definition).map(({ section, name }) => definition[section].get(name));
  return namesMentionedIn([conditions, ...helpers]);
}

/** Call it on each layer, once that is merged. */
export function dropBuiltInsShadowedByUser(definition: RuleSetDefinition): RuleSetDefinition {
  const takers = new Map<string, EntryName>();
  for (const name of LATER_FIELDS) {
    const taker = ownEntryNamed(name, definition);
    if (taker) takers.set(name, taker);
  }
  // A warning that reads an outcome would be given the user's field of that name in its place.
  for (const name of definition.fields.keys()) {
    if (isBuiltInOutcome(name)) takers.set(name, { section: "fields", name });
  }
  if (takers.size === 0) return definition;

  const isInherited = (entry: EntryName): boolean => layerOf(definition, entry) !== definition;
  const setAside = readersOfLaterFields(definition)
    .filter(isInherited)
    .flatMap(({ section, name, reads }): SetAside[] => {
      for (const [taken, taker] of takers) {
        if (reads.includes(taken)) return [{ section, name, ...describeClash(taken, taker, definition) }];
      }
      return [];
    });
  const reduced = withoutEntries(definition, setAside, isInherited);
  reduced.setAside.push(...setAside);
  for (const name of takers.keys()) {
    if (reduced.fields.get(name)?.since !== undefined) reduced.fields.delete(name);
  }
  return reduced;
}

function readersOfLaterFields({ base }: RuleSetDefinition): (EntryName & { reads: string[] })[] {
  if (!base) return [];
  const laterFields = LATER_FIELDS.filter((name) => base.fields.get(name)?.since !== undefined);
  return (["rules", "warnings"] as const)
    .flatMap((section) => [...base[section]].map(([name, json]) => ({ section, name, reads: namesReadBy(json, base) })))
    .filter(({ reads }) => laterFields.some((name) => reads.includes(name)));
}

function describeClash(
  taken: string,
  { section, name }: EntryName,
  definition: RuleSetDefinition,
): Omit<SetAside, keyof EntryName> {
  const since = section === "fields" && name === taken ? BUILT_IN.fields.get(taken)?.since : undefined;
  const orMark = since ? ` If yours is meant to be the built-in field, give it "since": ${since}.` : "";
  return {
    why: `it reads the built-in ${taken}, and your ${SECTION_LABELS[section]} ${quote(name)} has taken that name.`,
    fix: `To have it, rename yours.${orMark} To do without it, disable it.`,
    place: placeOf(locateEntry(definition, section, name)),
  };
}
