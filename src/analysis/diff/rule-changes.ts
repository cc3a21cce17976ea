/** What differs between two rule sets. */

import type { EntryWords } from "../../explain/entries";
import { describeEntry } from "../../explain/entries";
import { type ExemptionJson, SECTION_LABELS, SECTION_NAMES } from "../../ruleset/format";
import { entriesReadBy, namesMentionedIn } from "../../ruleset/mentions";
import type { EntryName, RuleSetDefinition } from "../../ruleset/merge/definition";
import { isSameJson, withoutWording } from "../../ruleset/merge/hash";
import type { Exemption, Guarantee, RuleSet } from "../../ruleset/model";
import { capitalize, joinWords } from "../../support/text";

/** Up to this length, a part's old and new words share one line. */
const MAX_INLINE_LENGTH = 40;

/** The entries that were added, removed or changed. */
export function changedEntries(old: RuleSetDefinition, now: RuleSetDefinition): EntryName[] {
  return SECTION_NAMES.flatMap((section) =>
    [...new Set([...old[section].keys(), ...now[section].keys()])]
      .filter((name) => !isSameJson(old[section].get(name), now[section].get(name)))
      .map((name) => ({ section, name })),
  );
}

/** One text for each entry that differs. It may run over several lines. */
export function describeRuleChanges(old: RuleSet, now: RuleSet): string[] {
  return changedEntries(old.definition, now.definition).map((entry) => describeRuleChange(old, now, entry));
}

export function describeRuleChange(old: RuleSet, now: RuleSet, entry: EntryName, called = entry.name): string {
  const subject = `${capitalize(SECTION_LABELS[entry.section])} ${called}`.trim();
  const oldJson = old.definition[entry.section].get(entry.name);
  const newJson = now.definition[entry.section].get(entry.name);
  if (!oldJson || !newJson) return `${subject} is ${newJson ? "new" : "gone"}: ${(newJson ?? oldJson)?.description}`;

  const before = describeEntry(old, entry);
  const after = describeEntry(now, entry);
  // Two facts may have one label, so the words alone could hide that one was put in place of the other.
  const oldNames = namesUsedBy(oldJson, old.definition);
  const newNames = namesUsedBy(newJson, now.definition);
  const logicLooksSame = [...before].every(
    ([part, words]) => part === "source" || part === "description" || after.get(part) === words,
  );
  if (logicLooksSame && oldNames !== newNames) {
    before.set("uses", oldNames);
    after.set("uses", newNames);
  }
  // A parameter that has several values gives a source with each of them, and none of its own.
  if (entry.section === "parameters" && before.has("source") !== after.has("source")) {
    for (const words of [before, after]) words.delete("source");
  }
  return describeChange(subject, before, after, entry.section === "parameters" ? "value" : "meaning");
}

function namesUsedBy(json: object, { facts, conditions, parameters, tables }: RuleSetDefinition): string {
  const isEntry = (name: string): boolean =>
    [facts, conditions, parameters, tables].some((section) => section.has(name));
  return joinWords([...new Set(namesMentionedIn(json).filter(isEntry))]) || "nothing";
}

/** `mainPart` is what the part with no name is called. */
function describeChange(subject: string, before: EntryWords, after: EntryWords, mainPart: string): string {
  const inline: string[] = [];
  const blocks: string[] = [];
  const inBlocks: string[] = [];
  for (const part of new Set([...before.keys(), ...after.keys()])) {
    const oldWords = before.get(part) ?? "none";
    const newWords = after.get(part) ?? "none";
    if (oldWords === newWords) continue;
    if (part === "source") {
      inline.push("its source changes");
    } else if (Math.max(oldWords.length, newWords.length) <= MAX_INLINE_LENGTH) {
      inline.push(`${part && `${part} `}${oldWords} becomes ${newWords}`);
    } else {
      inBlocks.push(part || mainPart);
      const which = part && ` (${part})`;
      blocks.push(`  Before${which}: ${oldWords}`, `  After${which}: ${newWords}`);
    }
  }
  if (inline.length + blocks.length === 0) return `${subject} is written another way, and reads the same.`;
  // The first line must not name one change and pass over another.
  if (inBlocks.length > 0 && (inline.length > 0 || mainPart === "value")) {
    const parts = joinWords(inBlocks.map((part) => (part === "when" ? "condition" : part)));
    inline.unshift(`its ${parts} ${inBlocks.length > 1 ? "change" : "changes"}`);
  }
  return [inline.length > 0 ? `${subject}: ${inline.join("; ")}.` : `${subject}:`, ...blocks].join("\n");
}

/** Each guarantee with an exemption that is new to it, or that may have become wider. */
export function newlyExempted(old: RuleSet, now: RuleSet): { guarantee: Guarantee; exemption: Exemption }[] {
  const logicOf = ({ when }: ExemptionJson, { definition }: RuleSet): string => {
    const read = entriesReadBy(when, definition).map(({ section, name }) => definition[section].get(name));
    return withoutWording([when, read]);
  };
  return now.guarantees.flatMap((guarantee) =>
    guarantee.exemptions.flatMap((exemption) => {
      const before = old.definition.exemptions.get(exemption.json.name);
      const isSame =
        before?.guarantees.includes(guarantee.json.name) && logicOf(before, old) === logicOf(exemption.json, now);
      return isSame ? [] : [{ guarantee, exemption }];
    }),
  );
}

export function describeNewExemptions(old: RuleSet, now: RuleSet): string[] {
  const exempted = newlyExempted(old, now);
  return [...new Set(exempted.map((each) => each.exemption))].map((exemption) => {
    const names = exempted.filter((each) => each.exemption === exemption).map(({ guarantee }) => guarantee.json.name);
    return `The exemption ${exemption.json.name} takes records out of ${joinWords(names)}.`;
  });
}

/** Whether a table has only gained rows, such as next year's. */
export function hasOnlyNewRows(name: string, old: RuleSetDefinition, now: RuleSetDefinition): boolean {
  const rowsNow = now.tables.get(name)?.rows.map(withoutWording) ?? [];
  return old.tables.get(name)?.rows.every((row) => rowsNow.includes(withoutWording(row))) ?? false;
}
