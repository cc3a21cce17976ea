/** A rule set as one set of named entries, merged from its files but still as written. */

import type { Place } from "../../support/errors";
import { isObject } from "../../support/text";
import { BUILT_IN, LATER_FIELDS } from "../built-in";
import type { EntryJson, Section } from "../format";
import { SECTION_NAMES } from "../format";
import type { JsonLocation } from "../parse/locations";

export type RuleSetDefinition = { [S in Section]: Map<string, EntryJson[S]> } & {
  /** For a variant: the rules that it extends. */
  base?: RuleSetDefinition;
  /** Every file that it was merged from came with the package. */
  isShipped: boolean;
  /** This layer is a file that `freeze` wrote. */
  isFrozen: boolean;
  /** What variants disabled or replaced, and where they did so. */
  overridden: { section: Section; name: string; json: object; at: JsonLocation }[];
  /** Inherited entries that were left out, so that a stored variant still loads. See `set-aside.ts` and `taken-names.ts`. */
  setAside: SetAside[];
  /** Where each entry's name is written, by `section name`. A disabled entry stays listed. */
  locations: Map<string, JsonLocation>;
};

export interface EntryName {
  section: Section;
  name: string;
}

export const isSameEntry = (a: EntryName, b: EntryName): boolean => a.section === b.section && a.name === b.name;

export interface SetAside extends EntryName {
  /** Completes "It is set aside, because ...". */
  why: string;
  fix: string;
  place: Place | undefined;
}

/** With no original, it holds just the built-in fields and results. */
export function copyDefinition(original: Partial<RuleSetDefinition> = BUILT_IN): RuleSetDefinition {
  const sections = SECTION_NAMES.map((section) => [section, new Map<string, object>(original[section])]);
  return {
    ...Object.fromEntries(sections),
    base: original.base,
    isShipped: false,
    isFrozen: original.isFrozen ?? false,
    overridden: [...(original.overridden ?? [])],
    setAside: [...(original.setAside ?? [])],
    locations: new Map(original.locations),
  };
}

/** What lies under the user's own variants: a shipped rule set, or the user's own folder. */
export function withoutOwnVariants(definition: RuleSetDefinition): RuleSetDefinition {
  return definition.base && !definition.isShipped ? withoutOwnVariants(definition.base) : definition;
}

/** The rules as they were when an entry was last written: this definition, or one of its bases. */
export function layerOf(definition: RuleSetDefinition, { section, name }: EntryName): RuleSetDefinition {
  const { base } = definition;
  return base && base[section].get(name) === definition[section].get(name)
    ? layerOf(base, { section, name })
    : definition;
}

/** The folder's definition, and then the definition after each variant. */
export function layersOf(definition: RuleSetDefinition): RuleSetDefinition[] {
  return definition.base ? [...layersOf(definition.base), definition] : [definition];
}

export function isBuiltIn(section: Section, name: string): boolean {
  return (section === "fields" || section === "results") && BUILT_IN[section].has(name);
}

/** An entry as it takes effect: a built-in field or result keeps whatever keys its new declaration leaves out. */
export function effectiveEntry<S extends Section>(
  definition: RuleSetDefinition,
  section: S,
  name: string,
): EntryJson[S] | undefined {
  const json = (definition[section] as Map<string, EntryJson[S]>).get(name);
  if (!json || !isBuiltIn(section, name) || isShadowedByUser(definition, name)) return json;
  return { ...BUILT_IN[section as "fields" | "results"].get(name), ...json };
}

/** Whether the user's own entry has the name of a built-in field, which is then left out. */
export function isShadowedByUser({ fields }: RuleSetDefinition, name: string): boolean {
  return LATER_FIELDS.includes(name) && fields.get(name)?.since === undefined;
}

export function locateEntry(definition: RuleSetDefinition, section: Section, name: string): JsonLocation | undefined {
  return definition.locations.get(`${section} ${name}`);
}

/** Where an entry was last written or disabled. */
export function locateChange(definition: RuleSetDefinition, { section, name }: EntryName): JsonLocation | undefined {
  if (definition[section].has(name)) return locateEntry(definition, section, name);
  return definition.overridden.findLast((each) => isSameEntry(each, { section, name }))?.at;
}

/** Where one key of a parameter is written. A variant may give just the value, with no key. */
export function locateParameter(definition: RuleSetDefinition, name: string, key = "value"): JsonLocation | undefined {
  const [holder] = locateEntry(definition, "parameters", name) ?? [];
  if (!holder) return undefined;
  const json = (holder as Record<string, unknown>)[name];
  return isObject(json) && key in json ? [json, key] : [holder, name];
}

/** The warnings that each layer wrote, the base's first. Of two with one priority, a result lists the earlier first. */
export function warningsByLayer(definition: RuleSetDefinition): Map<RuleSetDefinition, EntryJson["warnings"][]> {
  const byLayer = new Map(
    layersOf(definition).map((layer): [RuleSetDefinition, EntryJson["warnings"][]] => [layer, []]),
  );
  for (const [name, json] of definition.warnings)
    byLayer.get(layerOf(definition, { section: "warnings", name }))?.push(json);
  return byLayer;
}

export function warningsInOrder(definition: RuleSetDefinition): EntryJson["warnings"][] {
  return [...warningsByLayer(definition).values()].flat().sort(highestFirst);
}

// A priority that is no number is already a fault.
const rank = ({ priority }: EntryJson["rules"]): number => (typeof priority === "number" ? priority : 0);
export const highestFirst = (a: EntryJson["rules"], b: EntryJson["rules"]): number => rank(b) - rank(a);
