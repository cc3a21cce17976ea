/** Merges a folder's files, and lays each variant on top. */
import { suggestion } from "../../support/nearest";
import { isObject, listOf, quote } from "../../support/text";
import {
  LISTED_SECTIONS,
  type RuleFileJson,
  type RuleSource,
  SECTION_NAMES,
  SECTIONS,
  type Section,
  type SourceFile,
} from "../format";
import { readDocument } from "../parse/document";
import { type At, type Faults, fileAndLine } from "../parse/locations";
import { validateRuleFile } from "../schema/validators";
import { copyOf, type Definition, entryAt, isReleased } from "./definition";
import { mergedParameter, mergedTable } from "./short-forms";

export function readRuleFile(file: SourceFile, faults: Faults): RuleFileJson {
  const json = readDocument(file, validateRuleFile, faults);
  faults.namesMissing ||= json === undefined;
  return json ?? {};
}

export function readDefinition({ folder, variants }: RuleSource, faults: Faults): Definition {
  const read = (file: SourceFile): RuleFileJson => readRuleFile(file, faults);
  const definition = copyOf();
  const seen = new Map<string, At>();
  for (const json of folder.map(read)) {
    const key = typeof json.extends === "string" ? "extends" : json.disable && "disable";
    if (key) {
      const fix = "Move it into variants/, and name it with --rules.";
      faults.add("variant-in-folder", [json, key, "key"], "This file is a variant, not part of a rules folder.", fix);
    } else {
      addEntries(definition, json, seen, faults);
    }
  }
  return variants.map(read).reduce((base, variant) => withVariant(base, variant, faults), definition);
}

export function withVariant(base: Definition, variant: RuleFileJson, faults: Faults): Definition {
  const definition = copyOf(base);
  addEntries(definition, variant, new Map(), faults, base);
  const names = Array.isArray(variant.disable) ? variant.disable : [];
  for (const [index, name] of names.entries()) {
    if (typeof name === "string") disable(definition, name, [names, index], faults);
  }
  return definition;
}

function disable(definition: Definition, written: string, at: At, faults: Faults): void {
  const named = SECTION_NAMES.find((section) => written.startsWith(`${section}.`));
  const name = named ? written.slice(named.length + 1) : written;
  const sections = named ? [named] : LISTED_SECTIONS;
  if (named && isReleased(named, name)) {
    faults.add("released-field", at, `Every rule set has the ${SECTIONS[named]} ${quote(name)}.`, "Leave it on.");
    return;
  }
  // Switching off what is already off is harmless, and a fixture's variant does it under a like variant.
  if (!sections.some((section) => entryAt(definition, section, name))) {
    const message = `No ${SECTIONS[named ?? "rules"]} is called ${quote(name)}.`;
    faults.addUnknown("unknown-rule", at, message, whatToDisable(definition, name, named));
  }
  for (const section of sections) setAside(definition, section, name, at).delete(name);
}

function whatToDisable(definition: Definition, name: string, named: Section | undefined): string {
  const owner = SECTION_NAMES.find((section) => definition[section].has(name));
  if (owner) return `It is a ${SECTIONS[owner]}: write ${quote(`${owner}.${name}`)}.`;
  if (!named && name.includes(".")) return `Before the dot, write ${listOf(SECTION_NAMES, "or")}.`;
  const known = (named ? [named] : LISTED_SECTIONS).flatMap((section) => [...definition[section].keys()]);
  return suggestion(name, known);
}

function setAside(definition: Definition, section: Section, name: string, at: At): Map<string, object> {
  const entries: Map<string, object> = definition[section];
  const json = entries.get(name);
  if (json && entryAt(definition, section, name)) definition.setAside.push({ section, name, json, at });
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

/** Only a variant has a `base`. */
function addEntries(into: Definition, json: RuleFileJson, seen: Map<string, At>, faults: Faults, base?: Definition) {
  for (const section of SECTION_NAMES) {
    for (const [name, written, at] of entriesIn(json, section)) {
      const key = `${section} ${name}`;
      const first = seen.get(key);
      if (first) {
        const message = `The ${SECTIONS[section]} ${quote(name)} is also defined at ${fileAndLine(first)}.`;
        faults.add("duplicate-name", at, message, "Rename or remove one.");
        continue;
      }
      const merge = section === "parameters" ? mergedParameter : section === "tables" ? mergedTable : undefined;
      const entry = merge ? merge(written, { name, at, base, faults }) : written;
      const usable = isObject(entry) ? entry : {};
      if (usable !== entry) faults.misshapen.add(usable);
      setAside(into, section, name, at).set(name, usable);
      seen.set(key, at);
      into.places.set(key, at);
    }
  }
}
