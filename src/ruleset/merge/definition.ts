/** A rule set as one set of named entries, still as written. */
import { isObject } from "../../support/text";
import { BUILT_IN } from "../built-in";
import { type EntryJson, SECTION_NAMES, type Section } from "../format";
import type { JsonLocation } from "../parse/locations";

export type RuleSetDefinition = { [S in Section]: Map<string, EntryJson[S]> } & {
  /** What variants switched off or replaced, and where they did so. */
  overridden: { section: Section; name: string; json: object; at: JsonLocation }[];
  /** Where each entry's name is written, by `section name`. */
  locations: Map<string, JsonLocation>;
};

/** With no base, it holds just the built-in fields and results. */
export function copyDefinition(base: Partial<RuleSetDefinition> = BUILT_IN): RuleSetDefinition {
  const sections = SECTION_NAMES.map((section) => [section, new Map<string, object>(base[section])]);
  return {
    ...Object.fromEntries(sections),
    overridden: [...(base.overridden ?? [])],
    locations: new Map(base.locations),
  };
}

export function isBuiltIn(section: Section, name: string): boolean {
  return (section === "fields" || section === "results") && BUILT_IN[section].has(name);
}

export function locateEntry(definition: RuleSetDefinition, section: Section, name: string): JsonLocation | undefined {
  return definition.locations.get(`${section} ${name}`);
}

/** Where one key of a parameter is written: a variant may give just the value. */
export function locateParameter(definition: RuleSetDefinition, name: string, key = "value"): JsonLocation | undefined {
  const [holder] = locateEntry(definition, "parameters", name) ?? [];
  if (!holder) return undefined;
  const written = (holder as Record<string, unknown>)[name];
  return isObject(written) && key in written ? [written, key] : [holder, name];
}
