/** A rule set as one set of named entries, still as written. */
import { isObject } from "../../support/text";
import { RELEASED } from "../built-in";
import { type Entries, SECTION_NAMES, type Section } from "../format";
import type { At } from "../parse/locations";

export type Definition = { [S in Section]: Map<string, Entries[S]> } & {
  /** What variants switched off or replaced, and where they did so. */
  setAside: { section: Section; name: string; json: object; at: At }[];
  /** Where each entry's name is written, by `section name`. */
  places: Map<string, At>;
};

/** With no base: just the released fields and results. */
export function copyOf(base: Partial<Definition> = RELEASED): Definition {
  const sections = SECTION_NAMES.map((section) => [section, new Map<string, object>(base[section])]);
  return { ...Object.fromEntries(sections), setAside: [...(base.setAside ?? [])], places: new Map(base.places) };
}

export function isReleased(section: Section, name: string): boolean {
  return (section === "fields" || section === "results") && RELEASED[section].has(name);
}

export function entryAt(definition: Definition, section: Section, name: string): At | undefined {
  return definition.places.get(`${section} ${name}`);
}

/** Where one key of a parameter is written: a variant may give just the value. */
export function parameterAt(definition: Definition, name: string, key = "value"): At | undefined {
  const [holder] = entryAt(definition, "parameters", name) ?? [];
  if (!holder) return undefined;
  const written = (holder as Record<string, unknown>)[name];
  return isObject(written) && key in written ? [written, key] : [holder, name];
}
