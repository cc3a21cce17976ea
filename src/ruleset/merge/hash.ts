import { isObject } from "../../support/text";
import { type ParameterJson, SECTION_NAMES, type Section, WORDING_KEYS } from "../format";
import { locateEntry, type RuleSetDefinition } from "./definition";

/** JSON with sorted keys, so that layout and the order of keys never count as a difference. */
export function canonicalJson(value: unknown): string {
  return JSON.stringify(value, (_, each: unknown) =>
    isObject(each) ? Object.fromEntries(Object.entries(each).sort(([a], [b]) => (a < b ? -1 : 1))) : each,
  );
}

/** The same, without mere wording at any depth. Two entries do the same if this is the same. */
export function withoutWording(value: unknown): string {
  const kept = JSON.stringify(value ?? null, (key, each: unknown) => (WORDING_KEYS.includes(key) ? undefined : each));
  return canonicalJson(JSON.parse(kept));
}

export const isSameJson = (a: unknown, b: unknown): boolean => a === b || canonicalJson(a) === canonicalJson(b);

/** Stored hashes were made when `evenWithNoDate` had another name. */
function asHashed(json: ParameterJson): object {
  const values = json.values?.map(({ evenWithNoDate, ...value }) => ({ ...value, wasSingle: evenWithNoDate }));
  return { ...json, values };
}

/** These count only if a file has entries in them, so that rules from before they existed keep their hash. */
const LATER_SECTIONS: readonly Section[] = ["fields", "results", "exemptions"];

function content(definition: RuleSetDefinition): object[] {
  return SECTION_NAMES.flatMap((section) => {
    if (section === "parameters")
      return [Object.fromEntries([...definition.parameters].map(([name, json]) => [name, asHashed(json)]))];
    const entries = [...definition[section]];
    if (!LATER_SECTIONS.includes(section)) return [Object.fromEntries<object>(entries)];
    const declared = entries.filter(([name]) => locateEntry(definition, section, name));
    return declared.length > 0 ? [{ [section]: Object.fromEntries<object>(declared) }] : [];
  });
}

/** Two 32-bit FNV-1a style passes. It tells rule sets apart; it is no defence against forgery. */
export function hashRuleSet(definition: RuleSetDefinition): string {
  const text = canonicalJson(content(definition));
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
