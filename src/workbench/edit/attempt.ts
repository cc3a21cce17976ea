/** Tries out an edit to one entry, by laying it on the draft as a small variant. The loader finds its faults. */
import { parse } from "jsonc-parser";
import { LISTED_SECTIONS, SECTION_LABELS, type Section } from "../../ruleset/format";
import { applyVariant } from "../../ruleset/load";
import { isBuiltIn } from "../../ruleset/merge/definition";
import type { RuleSet } from "../../ruleset/model";
import { ApplyDateError, type Fault } from "../../support/errors";
import { quote } from "../../support/text";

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

function toEditorFault({ message, fix, place }: Fault, text: string): EditorFault {
  // The entry's text starts on the variant's second line.
  const lines = text.split("\n");
  if (place?.file !== FILE)
    return { text: `${place ? `In ${place.file}, line ${place.line}: ` : ""}${message} ${fix}` };
  const isInside = place.line > 1 && place.line <= lines.length + 1;
  const offset = lines.slice(0, place.line - 2).reduce((sum, line) => sum + line.length + 1, place.column - 1);
  return { text: `${message} ${fix}`, offset: isInside ? offset : undefined };
}

function tryVariant(ruleSet: RuleSet, name: string, variant: string, text = ""): Attempt {
  try {
    return { name, ruleSet: applyVariant(ruleSet, { name: FILE, text: variant }), faults: [] };
  } catch (error) {
    if (!(error instanceof ApplyDateError)) throw error;
    return { name, faults: error.faults.map((fault) => toEditorFault(fault, text)) };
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
  const isListed = LISTED_SECTIONS.includes(section);
  const name = isListed ? String(parse(text)?.name ?? target.name ?? "") : typedName.trim();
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
  const renaming = target.name !== undefined && name !== target.name ? `${disabling(target)}, ` : "";
  // The entry's text gets lines of its own, so that a fault's place can be traced back into it.
  const entries = isListed ? `[\n${text}\n]` : `{${JSON.stringify(name)}:\n${text}\n}`;
  return tryVariant(ruleSet, name, `{${renaming}"${section}": ${entries}}`, text);
}
