/** Merges a folder's files, and lays each variant on top. */

import { suggestion } from "../../support/nearest";
import { isObject, joinWords, quote } from "../../support/text";
import {
  LISTED_SECTIONS,
  type RuleFileJson,
  type RuleFiles,
  SECTION_LABELS,
  SECTION_NAMES,
  type Section,
  type SourceFile,
} from "../format";
import { readDocument } from "../parse/document";
import { type FaultCollector, fileAndLine, type JsonLocation } from "../parse/locations";
import { validateRuleFile } from "../schema/validators";
import { dropBuiltInsShadowedByUser } from "../taken-names";
import { copyDefinition, isBuiltIn, isShadowedByUser, locateEntry, type RuleSetDefinition } from "./definition";
import { hashRuleSet } from "./hash";
import { completeEntry } from "./short-forms";

export function readRuleFile(file: SourceFile, faults: FaultCollector): RuleFileJson {
  const json = readDocument(file, validateRuleFile, faults);
  faults.namesMissing ||= json === undefined;
  return json ?? {};
}

export function readDefinition({ folder, variants }: RuleFiles, faults: FaultCollector): RuleSetDefinition {
  const read = (file: SourceFile): RuleFileJson => readRuleFile(file, faults);
  const definition = { ...copyDefinition(), isShipped: folder.every(({ isShipped }) => isShipped) };
  const seen = new Map<string, JsonLocation>();
  for (const json of folder.map(read)) {
    const key = variantOnlyKey(json);
    if (json.frozen !== undefined) {
      if (folder.length === 1) addFrozen(definition, json, faults);
      else
        refuseFrozen(
          json,
          faults,
          "This is a frozen rule set, not part of a rules folder.",
          "Move it out of this folder.",
        );
    } else if (key) {
      const fix = "Move it into variants/, and name that file as the rules.";
      faults.add("variant-in-folder", [json, key, "key"], "This file is a variant, not part of a rules folder.", fix);
    } else {
      if (json.fixtures) {
        const fix = "Move them to a fixture file, as its cases.";
        faults.add("variant-in-folder", [json, "fixtures", "key"], "Only a variant can hold fixtures.", fix);
      }
      if (json.dropFixtures) {
        const fix = "Remove it, and delete those fixtures from their files.";
        faults.add("variant-in-folder", [json, "dropFixtures", "key"], "Only a variant can drop fixtures.", fix);
      }
      addEntries(definition, json, seen, faults);
    }
  }
  return variants.reduce(
    (base, file) => withVariant(base, read(file), faults, file),
    dropBuiltInsShadowedByUser(definition),
  );
}

function addFrozen(definition: RuleSetDefinition, json: RuleFileJson, faults: FaultCollector): void {
  definition.isFrozen = true;
  addEntries(definition, json, new Map(), faults);
  disableAll(definition, json, faults);
  if (faults.list().length > 0 || hashRuleSet(definition) === json.frozen) return;
  const message = `These rules were frozen as ${quote(json.frozen)}, and have been edited since.`;
  refuseFrozen(json, faults, message, "Restore the file. To change it, write a variant that extends it.");
}

function refuseFrozen(json: RuleFileJson, faults: FaultCollector, message: string, fix: string): void {
  faults.add("frozen", [json, "frozen"], message, fix);
}

function variantOnlyKey(json: RuleFileJson): "extends" | "disable" | undefined {
  if (typeof json.extends === "string") return "extends";
  return json.disable ? "disable" : undefined;
}

export function withVariant(
  base: RuleSetDefinition,
  variant: RuleFileJson,
  faults: FaultCollector,
  file?: SourceFile,
): RuleSetDefinition {
  const definition = copyDefinition(base);
  definition.base = base;
  definition.isFrozen = false;
  definition.isShipped = base.isShipped && file?.isShipped === true;
  if (variant.frozen !== undefined) refuseFrozen(variant, faults, "A variant cannot be frozen.", "Remove this key.");
  addEntries(definition, variant, new Map(), faults, base);
  disableAll(definition, variant, faults);
  return dropBuiltInsShadowedByUser(definition);
}

function disableAll(definition: RuleSetDefinition, json: RuleFileJson, faults: FaultCollector): void {
  const names = Array.isArray(json.disable) ? json.disable : [];
  for (const [index, name] of names.entries()) {
    if (typeof name === "string") disable(definition, name, [names, index], faults);
  }
}

function disable(definition: RuleSetDefinition, authored: string, at: JsonLocation, faults: FaultCollector): void {
  const named = SECTION_NAMES.find((section) => authored.startsWith(`${section}.`));
  const name = named ? authored.slice(named.length + 1) : authored;
  const sections = named ? [named] : LISTED_SECTIONS;
  if (named && isBuiltIn(named, name) && !isShadowedByUser(definition, name)) {
    faults.add("released-field", at, `Every rule set has the ${SECTION_LABELS[named]} ${quote(name)}.`, "Leave it on.");
    return;
  }
  // `locateEntry` also finds what is already disabled. That is no fault: a fixture's variant may repeat the rules' own.
  if (!sections.some((section) => locateEntry(definition, section, name))) {
    const message = `No ${SECTION_LABELS[named ?? "rules"]} is called ${quote(name)}.`;
    faults.addUnknownName("unknown-rule", at, message, whatToDisable(definition, name, named));
  }
  for (const section of sections) recordOverride(definition, section, name, at).delete(name);
}

function whatToDisable(definition: RuleSetDefinition, name: string, named: Section | undefined): string {
  const owner = SECTION_NAMES.find((section) => definition[section].has(name));
  if (owner) return `It is a ${SECTION_LABELS[owner]}: write ${quote(`${owner}.${name}`)}.`;
  if (!named && name.includes(".")) return `Before the dot, write ${joinWords(SECTION_NAMES, "or")}.`;
  const known = (named ? [named] : LISTED_SECTIONS).flatMap((section) => [...definition[section].keys()]);
  return suggestion(name, known);
}

function recordOverride(
  definition: RuleSetDefinition,
  section: Section,
  name: string,
  at: JsonLocation,
): Map<string, object> {
  const entries: Map<string, object> = definition[section];
  const json = entries.get(name);
  if (json && locateEntry(definition, section, name)) definition.overridden.push({ section, name, json, at });
  return entries;
}

function* entriesIn(json: RuleFileJson, section: Section): Generator<[string, unknown, JsonLocation]> {
  const holder = json[section];
  if (!LISTED_SECTIONS.includes(section)) {
    if (!isObject(holder)) return;
    const order = json.order?.[section];
    const names = Object.keys(holder);
    if (Array.isArray(order)) names.sort((a, b) => order.indexOf(a) - order.indexOf(b));
    for (const name of names) yield [name, holder[name], [holder, name, "key"]];
  } else if (Array.isArray(holder)) {
    for (const entry of holder) if (typeof entry?.name === "string") yield [entry.name, entry, [entry, "name"]];
  }
}

/** Only a variant has a `base`. */
function addEntries(
  into: RuleSetDefinition,
  json: RuleFileJson,
  seen: Map<string, JsonLocation>,
  faults: FaultCollector,
  base?: RuleSetDefinition,
) {
  for (const section of SECTION_NAMES) {
    for (const [name, authored, at] of entriesIn(json, section)) {
      const key = `${section} ${name}`;
      const first = seen.get(key);
      if (first) {
        const message = `The ${SECTION_LABELS[section]} ${quote(name)} is also defined at ${fileAndLine(first)}.`;
        faults.add("duplicate-name", at, message, "Rename or remove one.");
        continue;
      }
      // A frozen file's entries are whole, and its values may stand in the order that several variants gave them.
      const isWhole = into.isFrozen && !faults.invalid.has(json);
      const entry = isWhole ? authored : completeEntry(section, authored, { name, at, base, faults });
      const usable = isObject(entry) ? entry : {};
      if (usable !== entry) faults.invalid.add(usable);
      recordOverride(into, section, name, at).set(name, usable);
      seen.set(key, at);
      into.locations.set(key, at);
    }
  }
}
