/**
 * The changes that can alter what a job reads or pays, though no record's result shows them. Every changed key is listed
 * unless it is known to be safe, so that one which nobody thought of is shown.
 */

import { describeJsonValue, entryLabel, programName } from "../../explain/entries";
import type { ParameterValue, Section } from "../../ruleset/format";
import { NOTICE_PARAMETERS, SECTION_LABELS, WORDING_KEYS } from "../../ruleset/format";
import { FUNCTION_NAMES } from "../../ruleset/functions/all";
import { entriesReadBy } from "../../ruleset/mentions";
import { type EntryName, effectiveEntry, isSameEntry } from "../../ruleset/merge/definition";
import { withoutWording } from "../../ruleset/merge/hash";
import type { RuleSet } from "../../ruleset/model";
import { joinSome, joinWords, quote } from "../../support/text";
import { changedEntries } from "./rule-changes";

/** Only rules and guarantees read these. So a change to one moves some record, or shows in what `check` finds. */
const READ_ONLY_BY_RULES: Partial<Record<Section, readonly string[]>> = {
  rules: ["priority", "conditions", "event"],
  warnings: ["priority", "conditions", "event"],
  conditions: ["conditions"],
  facts: ["cases", "otherwise", ...FUNCTION_NAMES],
  parameters: ["value", "values", "on"],
  tables: ["rows"],
  guarantees: ["when", "require"],
  exemptions: ["when", "guarantees"],
};

/** In a new entry, these only say which records are valid, and the proof covers that. */
const SAFE_WHEN_NEW: Partial<Record<Section, readonly string[]>> = {
  fields: ["type", "values", "least", "most", "required", "standIns", "whenAbsent", "since"],
  programs: ["spellings", "changeReasonOptional"],
  changeReasons: ["spellings"],
  applyReasons: ["spellings"],
};

const KEY_WORDS: Record<string, string> = {
  spellings: "other spellings",
  lookalikes: "doubtful headings",
  standIns: "stand-in dates",
  values: "listed values",
  least: "lowest value",
  most: "highest value",
  whenAbsent: "warning of a missing column",
  changeReasonOptional: "leave to omit the Change Reason",
  setBy: "origin",
  since: "mark as built in",
};
const MAX_NAMED = 6;

type Json = Record<string, unknown>;

const jsonOf = ({ definition }: RuleSet, { section, name }: EntryName): Json | undefined =>
  effectiveEntry(definition, section, name) as Json | undefined;

const onlyIn = <T>(some: readonly T[], others: readonly T[]): T[] => some.filter((each) => !others.includes(each));

/** How to say that a list has lost some items, and that it has gained some. */
function verbsFor(section: Section, key: string, noun: string): { lost: string; gained: string } {
  if (section === "fields" && key === "spellings")
    return { lost: "is no longer read from", gained: "is now also read from" };
  return { lost: `loses the ${noun}`, gained: `gains the ${noun}` };
}

function describeKeyChange(section: Section, key: string, before: unknown, after: unknown): string {
  const noun = KEY_WORDS[key] ?? `"${key}" setting`;
  const { lost, gained } = verbsFor(section, key, noun);
  const oldItems = before ?? [];
  const newItems = after ?? [];
  if (!Array.isArray(oldItems) || !Array.isArray(newItems)) {
    const inWords = (value: unknown): string => describeJsonValue((value ?? "none") as ParameterValue);
    return `has its ${noun} changed from ${quote(inWords(before))} to ${quote(inWords(after))}`;
  }
  const listing = (verb: string, items: unknown[]): string[] =>
    items.length > 0 ? [`${verb} ${joinSome(items.map(quote), MAX_NAMED)}`] : [];
  const changes = [...listing(lost, onlyIn(oldItems, newItems)), ...listing(gained, onlyIn(newItems, oldItems))];
  return changes.join(", and ") || `has its ${noun} in another order`;
}

function describeChangedEntry(entry: EntryName, old: RuleSet, now: RuleSet): string[] {
  const { section } = entry;
  const before = jsonOf(old, entry);
  const after = jsonOf(now, entry);
  const subject = `The ${SECTION_LABELS[section]} ${entryLabel(entry, now, old)}`;
  if (!after && !READ_ONLY_BY_RULES[section]) return [`${subject} is removed.`];
  if (!before && section === "results") return [`${subject} is new, so each result has another column.`];
  const safe = [
    ...WORDING_KEYS,
    ...(READ_ONLY_BY_RULES[section] ?? []),
    ...(before ? [] : (SAFE_WHEN_NEW[section] ?? [])),
  ];
  return onlyIn(Object.keys({ ...before, ...after }), safe)
    .filter((key) => withoutWording(before?.[key]) !== withoutWording(after?.[key]))
    .map((key) => `${subject} ${describeKeyChange(section, key, before?.[key], after?.[key])}.`);
}

/** A history reads the notice terms of any record, and not only of one that has a notice deadline. */
function describeNoticeTerms(changed: EntryName[], old: RuleSet, now: RuleSet): string[] {
  const terms = [old, now].flatMap(({ definition }) => entriesReadBy(NOTICE_PARAMETERS, definition));
  const labels = changed
    .filter((entry) => terms.some((term) => isSameEntry(term, entry)))
    .filter((entry) => withoutWording(jsonOf(old, entry)) !== withoutWording(jsonOf(now, entry)))
    .map((entry) => entryLabel(entry, now, old));
  if (labels.length === 0) return [];
  return [
    `The notice terms change (${joinWords(labels)}). They also set how late a month's benefit can be cut in a history.`,
  ];
}

function describeSweep(old: RuleSet, now: RuleSet): string[] {
  const sentence = (codes: string[], verb: string): string[] => {
    const names = joinWords(codes.map((code) => programName(code, now, old)));
    return codes.length > 0 ? [`The sweep, the batch that picks up next month's changes, ${verb} ${names}.`] : [];
  };
  return [
    ...sentence(onlyIn(old.sweepPrograms, now.sweepPrograms), "now leaves out"),
    ...sentence(onlyIn(now.sweepPrograms, old.sweepPrograms), "now takes"),
  ];
}

export function describeChangedKeys(old: RuleSet, now: RuleSet): string[] {
  const changed = changedEntries(old.definition, now.definition);
  return [
    ...describeNoticeTerms(changed, old, now),
    ...describeSweep(old, now),
    ...changed.flatMap((entry) => describeChangedEntry(entry, old, now)),
  ];
}
