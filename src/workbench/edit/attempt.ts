/** Tries out an edit to one entry, by laying it on the draft as a small variant. The loader finds its faults. */

import { LISTED_SECTIONS, SECTION_LABELS, type Section } from "../../ruleset/format";
import { applyVariant } from "../../ruleset/load";
import { isBuiltIn } from "../../ruleset/merge/definition";
import type { RuleSet } from "../../ruleset/model";
import { parseJson } from "../../ruleset/parse/json-text";
import { FaultCollector } from "../../ruleset/parse/locations";
import { describeUsersOf } from "../../ruleset/resolve/unknown-entry";
import { isUnknownName } from "../../ruleset/set-aside";
import { ApplyDateError, type Fault } from "../../support/errors";
import { isObject, quote } from "../../support/text";
import { describeEntryName, entryAt, inPageWords } from "../messages";

const FILE = "your edit";

/** No name: a new entry. */
export interface Target {
  section: Section;
  name?: string | undefined;
  /** For a new rule: the rule that it goes just above. */
  above?: string;
}

/** A fault, with its offset in the entry's text if it lies there. */
export interface EditorFault {
  text: string;
  offset?: number | undefined;
  /** It only asks for something that has not been filled in yet, so it is not shown as a mistake. */
  isPrompt?: boolean;
}

export interface Attempt {
  name: string;
  ruleSet?: RuleSet;
  faults: EditorFault[];
}

function offsetIn(text: string, line: number, column: number): number {
  const linesAbove = text.split("\n").slice(0, line - 1);
  return linesAbove.reduce((sum, each) => sum + each.length + 1, column - 1);
}

/** `text` is the entry's own, which starts on the variant's second line. */
export function toEditorFault({ message, fix, place }: Fault, ruleSet: RuleSet, text = ""): EditorFault {
  const words = inPageWords(`${message} ${fix}`, ruleSet);
  if (place?.file !== FILE) {
    const entry = entryAt(place, ruleSet);
    return { text: entry ? `In ${describeEntryName(entry)}: ${words}` : words };
  }
  const isInside = place.line > 1 && place.line <= text.split("\n").length + 1;
  return { text: words, offset: isInside ? offsetIn(text, place.line - 1, place.column) : undefined };
}

function tryVariant(ruleSet: RuleSet, name: string, variant: string, describe: (fault: Fault) => EditorFault): Attempt {
  try {
    return { name, ruleSet: applyVariant(ruleSet, { name: FILE, text: variant }), faults: [] };
  } catch (error) {
    if (!(error instanceof ApplyDateError)) throw error;
    return { name, faults: error.faults.map(describe) };
  }
}

/** Inside a variant, an entry that is empty or not closed could pass, or be blamed on the text around it. */
function syntaxFaults(text: string): EditorFault[] {
  if (text.trim() === "") return [{ text: "It is empty. Write it again, or choose Cancel." }];
  const faults = new FaultCollector();
  const json = parseJson({ name: FILE, text }, faults);
  if (json !== undefined && !isObject(json)) return [{ text: "It must be one {object}. Start it with {.", offset: 0 }];
  return faults.list().map(({ message, fix, place }) => ({
    text: `${message} ${fix}`,
    offset: place && offsetIn(text, place.line, place.column),
  }));
}

const disabling = ({ section, name }: Target): string => `"disable": [${JSON.stringify(`${section}.${name}`)}]`;

/** The loader puts this fault at the "disable", which is on the variant's first line. */
const isStillUsed = (fault: Fault): boolean =>
  isUnknownName(fault) && fault.place?.file === FILE && fault.place.line === 1;

/** A renaming disables the old name, but the analyst did not, so the loader's words would mislead. */
function cannotRename(section: Section, name: string, { definition }: RuleSet): EditorFault {
  const why = `The ${SECTION_LABELS[section]} ${quote(name)} cannot be renamed while it is used by ${describeUsersOf(name, definition)}.`;
  return { text: `${why} Add a new one, and change those to use it.` };
}

export const canDisable = ({ section, name }: Target): boolean => name !== undefined && !isBuiltIn(section, name);

export function tryDisabling(ruleSet: RuleSet, target: Target): Attempt {
  return tryVariant(ruleSet, target.name ?? "", `{${disabling(target)}}`, (fault) => toEditorFault(fault, ruleSet));
}

/** `typedName` is not used for an entry such as a rule, whose JSON holds its own name. */
export function tryEdit(ruleSet: RuleSet, target: Target, typedName: string, text: string): Attempt {
  const { section } = target;
  const faults = syntaxFaults(text);
  if (faults.length > 0) return { name: target.name ?? "", faults };
  const isListed = LISTED_SECTIONS.includes(section);
  const name = isListed ? String(JSON.parse(text).name ?? target.name ?? "") : typedName.trim();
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
  const oldName = name === target.name ? undefined : target.name;
  const renaming = oldName === undefined ? "" : `${disabling(target)}, `;
  // The entry's text gets lines of its own, so that a fault's place can be traced back into it.
  const entries = isListed ? `[\n${text}\n]` : `{${JSON.stringify(name)}:\n${text}\n}`;
  return tryVariant(ruleSet, name, `{${renaming}"${section}": ${entries}}`, (fault) =>
    oldName !== undefined && isStillUsed(fault)
      ? cannotRename(section, oldName, ruleSet)
      : toEditorFault(fault, ruleSet, text),
  );
}
