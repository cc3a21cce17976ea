/**
 * A variant may disable a program or a reason that inherited entries still name. No record can have that value, so
 * it simply matches none. An entry that is written afterwards may not name it, since that would be a slip.
 */

import { memoByObject } from "../../support/memoize";
import type { EntryJson, VocabularySection } from "../format";
import { SECTION_NAMES, VOCABULARY_SECTIONS } from "../format";
import type { RuleSetDefinition } from "./definition";
import { layersOf, locateEntry } from "./definition";

export interface DisabledValue {
  section: VocabularySection;
  name: string;
  json: EntryJson[VocabularySection];
  /** The rules as the file that disabled it left them. */
  layer: RuleSetDefinition;
}

export function disabledValues(definition: RuleSetDefinition): DisabledValue[] {
  const values = new Map<string, DisabledValue>();
  for (const layer of layersOf(definition)) {
    for (const { section: inSection, name, json } of layer.overridden.slice(layer.base?.overridden.length)) {
      const section = VOCABULARY_SECTIONS.find((each) => each === inSection);
      if (!section || definition[section].has(name)) continue;
      values.set(`${section} ${name}`, { section, name, json: json as DisabledValue["json"], layer });
    }
  }
  return [...values.values()];
}

export const spellingsOf = ({ name, json }: DisabledValue): string[] => [name, ...[json.spellings ?? []].flat()];

/** Every object and list in the entries, however deep. */
const partsOf = memoByObject((definition: RuleSetDefinition): Set<unknown> => {
  const parts = new Set<unknown>(SECTION_NAMES.flatMap((section): object[] => [...definition[section].values()]));
  // A loop over a Set also visits what is added during the loop.
  for (const part of parts) {
    for (const inner of Object.values(part as object)) if (typeof inner === "object" && inner) parts.add(inner);
  }
  return parts;
});

/**
 * Whether this is a disabled value that `holder`, a test or a list, may name. A file that both defines and disables a
 * value may name it anywhere. That is how one file says what a chain of variants says.
 */
export function mayNameDisabled(
  definition: RuleSetDefinition,
  section: VocabularySection,
  value: unknown,
  holder: object,
): boolean {
  const disabled = disabledValues(definition).find(
    (each) => each.section === section && spellingsOf(each).some((spelling) => spelling === value),
  );
  if (!disabled) return false;
  const { layer, name } = disabled;
  const { base } = layer;
  return !base || locateEntry(layer, section, name) !== locateEntry(base, section, name) || partsOf(base).has(holder);
}
