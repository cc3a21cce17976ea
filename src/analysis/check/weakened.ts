/** What the user did to the guarantees. A proof says little when the guarantee itself was changed or taken away. */

import { SECTION_LABELS } from "../../ruleset/format";
import { entriesReadBy } from "../../ruleset/mentions";
import type { EntryName, RuleSetDefinition } from "../../ruleset/merge/definition";
import { locateChange } from "../../ruleset/merge/definition";
import { withoutWording } from "../../ruleset/merge/hash";
import { quote } from "../../support/text";
import { hasOnlyNewRows } from "../diff/rule-changes";
import type { Finding } from "./finding";
import { warningAt } from "./finding";

const FIX = "Make sure that the law allows it: the check no longer holds the rules to what the guarantee said.";

export function weakenedFindings(definition: RuleSetDefinition, original: RuleSetDefinition | undefined): Finding[] {
  const findings = definition.setAside.map(({ section, name, why, fix, place }): Finding => {
    const kind = SECTION_LABELS[section];
    const message = `The ${kind} ${quote(name)} is set aside, because ${why}`;
    return { severity: "warning", code: `${kind}-set-aside`, message, fix, place };
  });
  findings.push(...changedGuaranteeFindings(earlierVersions(definition, original), definition));

  if (definition.guarantees.size === 0) {
    const message = "These rules have no guarantees, so nothing holds them to the law.";
    findings.push(
      warningAt(undefined, "no-guarantees", message, 'Add "guarantees", or extend a rule set that has them.'),
    );
  }
  return findings;
}

export function changedGuaranteeFindings(versions: RuleSetDefinition[], definition: RuleSetDefinition): Finding[] {
  const changes = versions.flatMap((earlier) => changesToGuarantees(earlier, definition));
  // Several guarantees, in several versions, may lead to one entry.
  const byEntry = new Map(changes.toReversed().map((change) => [`${change.section} ${change.name}`, change]));
  return [...byEntry.values()].toReversed().map((change) => changeFinding(change, definition));
}

/** The rules as they were before each thing that the user did: under each of their variants, and before their edits. */
function earlierVersions(definition: RuleSetDefinition, original: RuleSetDefinition | undefined): RuleSetDefinition[] {
  const { base } = definition;
  // When the original has a variant, the lowest variant here is a copy of it, and is compared with that alone.
  const isCopiedVariant = original?.base !== undefined && base?.base === undefined;
  if (base && !definition.isShipped && !isCopiedVariant) return [base, ...earlierVersions(base, original)];
  return original ? [original] : [];
}

interface Change extends EntryName {
  /** The guarantee that this entry is, or that reads it. */
  guarantee: string;
}

function changesToGuarantees(earlier: RuleSetDefinition, now: RuleSetDefinition): Change[] {
  return [...earlier.guarantees].flatMap(([guarantee, json]): Change[] => {
    if (now.setAside.some(({ section, name }) => section === "guarantees" && name === guarantee)) return [];
    const itself = { section: "guarantees", name: guarantee, guarantee } as const;
    if (isChanged(itself, earlier, now)) return [itself];
    // A guarantee checks the result fields, so how those are worked out is no part of it.
    const read = entriesReadBy(json, earlier, (name) => earlier.results.has(name));
    return read.filter((entry) => isChanged(entry, earlier, now)).map((entry) => ({ ...entry, guarantee }));
  });
}

function isChanged({ section, name }: EntryName, earlier: RuleSetDefinition, now: RuleSetDefinition): boolean {
  if (section !== "tables")
    return withoutWording(earlier[section].get(name)) !== withoutWording(now[section].get(name));
  return !hasOnlyNewRows(name, earlier, now);
}

function changeFinding(change: Change, definition: RuleSetDefinition): Finding {
  const { section, name, guarantee } = change;
  const what = definition[section].has(name) ? "changed" : "removed";
  const reader = section === "guarantees" ? "" : `, which the guarantee ${quote(guarantee)} reads,`;
  const message = `The ${SECTION_LABELS[section]} ${quote(name)}${reader} has been ${what}.`;
  return warningAt(locateChange(definition, change), "guarantee-changed", message, FIX);
}
