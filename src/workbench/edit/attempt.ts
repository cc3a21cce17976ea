/** Tries out an edit to one entry, by laying it on the draft as a small variant. The loader finds its faults. */

import { getLocation } from "jsonc-parser";
import { findingsInText } from "../../analysis/check/check";
import type { Finding } from "../../analysis/check/finding";
import { LISTED_SECTIONS, SECTION_LABELS, type Section } from "../../ruleset/format";
import { applyVariant } from "../../ruleset/load";
import { isBuiltIn } from "../../ruleset/merge/definition";
import type { RuleSet } from "../../ruleset/model";
import { ApplyDateError, type Fault } from "../../support/errors";
import { quote } from "../../support/text";
import { describeEntryName, describeFault, entryAt } from "../messages";
import { type EditorFault, offsetIn, readJsonBox } from "./json-box";

const FILE = "your edit";

/** No name: a new entry. */
export interface Target {
  section: Section;
  name?: string | undefined;
  /** For a new rule: the rule that it goes just above. */
  above?: string;
}

export interface Attempt {
  name: string;
  ruleSet?: RuleSet;
  faults: EditorFault[];
}

/** `text` is the entry's own, which starts on the variant's second line. */
export function toEditorFault(fault: Fault, ruleSet: RuleSet, text = ""): EditorFault {
  const { place } = fault;
  const words = describeFault(fault);
  if (place?.file !== FILE) {
    const entry = entryAt(place, ruleSet);
    return { text: entry ? `In ${describeEntryName(entry)}: ${words}` : words };
  }
  if (place.line === 1 || place.line > text.split("\n").length + 1) return { text: words };
  const offset = offsetIn(text, place.line - 1, place.column);
  return { text: words, offset, path: getLocation(text, offset).path };
}

/** What `check` would say of the edited entry itself. Each place is in the entry's text. */
export function findingsInEdit({ ruleSet }: Attempt): Finding[] {
  return ruleSet ? findingsInText(ruleSet).filter(({ place }) => place?.file === FILE) : [];
}

function tryVariant(ruleSet: RuleSet, name: string, variant: string, entryText?: string): Attempt {
  try {
    return { name, ruleSet: applyVariant(ruleSet, { name: FILE, text: variant }), faults: [] };
  } catch (error) {
    if (!(error instanceof ApplyDateError)) throw error;
    return { name, faults: error.faults.map((fault) => toEditorFault(fault, ruleSet, entryText)) };
  }
}

const disabling = ({ section, name }: Target): string => `"disable": [${JSON.stringify(`${section}.${name}`)}]`;

export const canDisable = ({ section, name }: Target): boolean => name !== undefined && !isBuiltIn(section, name);

export function tryDisabling(ruleSet: RuleSet, target: Target): Attempt {
  return tryVariant(ruleSet, target.name ?? "", `{${disabling(target)}}`);
}

/** `typedName` is not used for an entry such as a rule, whose JSON holds its own name. */
export function tryEdit(ruleSet: RuleSet, target: Target, typedName: string, text: string): Attempt {
  const { section } = target;
  // Inside a variant, an entry that is empty or not closed could pass, or be blamed on the text around it.
  const { json, faults } = readJsonBox(text);
  if (!json) return { name: target.name ?? "", faults };
  const isListed = LISTED_SECTIONS.includes(section);
  const name = isListed ? String(json.name ?? target.name ?? "") : typedName.trim();
  if (name === "" && !isListed) return { name, faults: [{ text: "Give it a name.", isPrompt: true }] };
  if (name !== target.name && ruleSet.definition[section].has(name)) {
    return {
      name,
      faults: [
        {
          text: `There is already a ${SECTION_LABELS[section]} ${quote(name)}. Choose another name, or edit that one.`,
        },
      ],
    };
  }
  const renaming = target.name === undefined || name === target.name ? "" : `${disabling(target)}, `;
  // The entry's text gets lines of its own, so that a fault's place can be traced back into it.
  const entries = isListed ? `[\n${text}\n]` : `{${JSON.stringify(name)}:\n${text}\n}`;
  return tryVariant(ruleSet, name, `{${renaming}"${section}": ${entries}}`, text);
}
