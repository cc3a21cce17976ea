/** From an entry to what it reads, and to what uses it. */

import type { VNode } from "preact";
import { RUNNER_PARAMETERS, SECTION_LABELS, VOCABULARY_SECTIONS } from "../../ruleset/format";
import { mentionsByName, namesMentionedIn } from "../../ruleset/mentions";
import type { EntryName, RuleSetDefinition } from "../../ruleset/merge/definition";
import { memoByObject } from "../../support/memoize";
import { idOf } from "./anchors";

const READABLE = ["conditions", "facts", "parameters", "tables", "fields", "guarantees"] as const;
const mentionsIn = memoByObject(mentionsByName);

function readBy({ section, name }: EntryName, definition: RuleSetDefinition): EntryName[] {
  const names = new Set([...namesMentionedIn(definition[section].get(name)), ...(section === "results" ? [name] : [])]);
  return READABLE.flatMap((each) =>
    [...names].filter((read) => definition[each].has(read)).map((read) => ({ section: each, name: read })),
  );
}

function usersOf({ section, name }: EntryName, definition: RuleSetDefinition): EntryName[] {
  if (section === "rules" || section === "warnings" || section === "exemptions") return [];
  const vocabulary = VOCABULARY_SECTIONS.find((each) => each === section);
  const spellings = (vocabulary && definition[vocabulary].get(name)?.spellings) ?? [];
  const users = [name, ...spellings].flatMap((each) => mentionsIn(definition).get(each) ?? []);
  const distinct = new Map(users.map((user) => [idOf(user), user]));
  distinct.delete(idOf({ section, name }));
  return [...distinct.values()];
}

function LinkList({
  heading,
  entries,
  last,
}: {
  heading: string;
  entries: EntryName[];
  last?: string | undefined;
}): VNode | null {
  if (entries.length === 0 && !last) return null;
  return (
    <p class="links quiet">
      <strong>{heading}:</strong>{" "}
      {entries.map((entry) => (
        <a key={idOf(entry)} href={`#${idOf(entry)}`}>
          {SECTION_LABELS[entry.section]} {entry.name}
        </a>
      ))}
      {last}
    </p>
  );
}

export function Links({ definition, entry }: { definition: RuleSetDefinition; entry: EntryName }): VNode {
  const isRunners = entry.section === "parameters" && RUNNER_PARAMETERS.some((each) => each === entry.name);
  return (
    <>
      <LinkList heading="Reads" entries={readBy(entry, definition)} />
      <LinkList
        heading="Used by"
        entries={usersOf(entry, definition)}
        last={isRunners ? "the runner itself" : undefined}
      />
    </>
  );
}
