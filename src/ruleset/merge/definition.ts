/** Merges a folder's files and its variants into one set of named entries. */
import { suggestion } from "../../support/nearest";
import { isObject, quote } from "../../support/text";
import {
  type Entries,
  LISTED_SECTIONS,
  type ParameterJson,
  type RuleFileJson,
  type RuleSource,
  SECTION_NAMES,
  SECTIONS,
  type Section,
  type Source,
} from "../format";
import { readDocument } from "../parse/document";
import { type At, type Faults, fileAndLine } from "../parse/places";
import { validateRuleFile } from "../schema/validators";

export type Definition = { [S in Section]: Map<string, Entries[S]> } & {
  /** What variants switched off or replaced. */
  setAside: object[];
  /** Where each entry's name is written, by `section name`. */
  places: Map<string, At>;
};

const VARIANT_SOURCE: Source = { basis: "assumption", citation: "Set by a variant" };

export function copyOf(base?: Definition): Definition {
  const sections = SECTION_NAMES.map((section) => [section, new Map<string, object>(base?.[section])]);
  return { ...Object.fromEntries(sections), setAside: [...(base?.setAside ?? [])], places: new Map(base?.places) };
}

export function entryAt(definition: Definition, section: Section, name: string): At | undefined {
  return definition.places.get(`${section} ${name}`);
}

/** Where a parameter's value is written: a variant may give just the value. */
export function parameterAt(definition: Definition, name: string): At | undefined {
  const [holder] = entryAt(definition, "parameters", name) ?? [];
  if (!holder) return undefined;
  const written = (holder as Record<string, unknown>)[name];
  return isObject(written) && "value" in written ? [written, "value"] : [holder, name];
}

export function readDefinition({ folder, variants }: RuleSource, faults: Faults): Definition {
  const read = (file: RuleSource["folder"][number]): RuleFileJson => {
    const json = readDocument(file, validateRuleFile, faults);
    faults.namesMissing ||= json === undefined;
    return json ?? {};
  };
  const definition = copyOf();
  const seen = new Map<string, At>();
  for (const json of folder.map(read)) {
    const key = typeof json.extends === "string" ? "extends" : json.disable && "disable";
    if (key) {
      const fix = "Move it into variants/, and name it with --rules.";
      faults.add("variant-in-folder", [json, key, "key"], "This file is a variant, not part of a rules folder.", fix);
    } else {
      addEntries(definition, json, seen, faults, false);
    }
  }
  return variants.map(read).reduce((base, variant) => withVariant(base, variant, faults), definition);
}

export function withVariant(base: Definition, variant: RuleFileJson, faults: Faults): Definition {
  const definition = copyOf(base);
  addEntries(definition, variant, new Map(), faults, true);
  const disable = Array.isArray(variant.disable) ? variant.disable : [];
  const known = LISTED_SECTIONS.flatMap((section) => [...definition[section].keys()]);
  disable.forEach((name, index) => {
    // Switching off what is already off is harmless, and a fixture's variant does it under a like variant.
    if (typeof name === "string" && !LISTED_SECTIONS.some((section) => entryAt(definition, section, name))) {
      faults.addUnknown("unknown-rule", [disable, index], `No rule is called ${quote(name)}.`, suggestion(name, known));
    }
    for (const section of LISTED_SECTIONS) setAside(definition, section, name).delete(name);
  });
  return definition;
}

function setAside(definition: Definition, section: Section, name: string): Map<string, object> {
  const entries: Map<string, object> = definition[section];
  const old = entries.get(name);
  if (old) definition.setAside.push(old);
  return entries;
}

function* entriesIn(json: RuleFileJson, section: Section): Generator<[string, unknown, At]> {
  const holder = json[section];
  if (!LISTED_SECTIONS.includes(section)) {
    if (isObject(holder))
      for (const [name, entry] of Object.entries(holder)) yield [name, entry, [holder, name, "key"]];
  } else if (Array.isArray(holder)) {
    for (const entry of holder) if (typeof entry?.name === "string") yield [entry.name, entry, [entry, "name"]];
  }
}

function addEntries(into: Definition, json: RuleFileJson, seen: Map<string, At>, faults: Faults, isVariant: boolean) {
  for (const section of SECTION_NAMES) {
    for (const [name, written, at] of entriesIn(json, section)) {
      const key = `${section} ${name}`;
      const first = seen.get(key);
      if (first) {
        const message = `The ${SECTIONS[section]} ${quote(name)} is also defined at ${fileAndLine(first)}.`;
        faults.add("duplicate-name", at, message, "Rename or remove one.");
        continue;
      }
      const entry = section === "parameters" ? parameter(name, written, at, into, faults, isVariant) : written;
      const usable = isObject(entry) ? entry : {};
      if (usable !== entry) faults.misshapen.add(usable);
      setAside(into, section, name).set(name, usable);
      seen.set(key, at);
      into.places.set(key, at);
    }
  }
}

function parameter(name: string, written: unknown, at: At, into: Definition, faults: Faults, isVariant: boolean) {
  if (written === null || (typeof written === "object" && faults.misshapen.has(written))) return undefined;
  const given = (isObject(written) && "value" in written ? written : { value: written }) as Partial<ParameterJson>;
  const old = isVariant ? into.parameters.get(name) : undefined;
  if (old) return { description: old.description, source: VARIANT_SOURCE, ...given };
  if (given.description && given.source) return given;
  const howToAdd = 'Write it as {"description": ..., "source": ..., "value": ...}.';
  if (isVariant && !given.description) {
    const fix = suggestion(name, into.parameters.keys(), howToAdd);
    faults.addUnknown("unknown-parameter", at, `There is no parameter ${quote(name)} to change.`, fix);
  } else {
    faults.add("missing-key", at, `The parameter ${quote(name)} needs a description and a source.`, howToAdd);
  }
  return given;
}

/** JSON with sorted keys, so that layout and the order of keys never count as a difference. */
export function canonical(value: unknown): string {
  return JSON.stringify(value, (_, each: unknown) =>
    isObject(each) ? Object.fromEntries(Object.entries(each).sort(([a], [b]) => (a < b ? -1 : 1))) : each,
  );
}

/** Two 32-bit FNV-1a style passes. It tells rule sets apart; it is no defence against forgery. */
export function hashOf(definition: Definition): string {
  const text = canonical(SECTION_NAMES.map((section) => Object.fromEntries<object>(definition[section])));
  let high = 0x811c9dc5;
  let low = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) {
    high = Math.imul(high ^ text.charCodeAt(at), 0x01000193);
    low = Math.imul(low ^ text.charCodeAt(at) ^ (high >>> 16), 0x01000193);
  }
  const hex = (part: number): string => (part >>> 0).toString(16).padStart(8, "0");
  // The letter stops a spreadsheet from taking a hash such as 1234e567 for a number.
  return `r${hex(high)}${hex(low)}`.slice(0, 12);
}
