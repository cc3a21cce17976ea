/** What changes: each entry as the Rulebook shows it, before and after. */

import type { VNode } from "preact";
import { changedEntries, describeRuleChange } from "../../analysis/diff/rule-changes";
import { entryLabel, nameInWords } from "../../explain/entries";
import type { Section } from "../../ruleset/format";
import { LISTED_SECTIONS, SECTION_LABELS } from "../../ruleset/format";
import type { EntryName } from "../../ruleset/merge/definition";
import { isSameJson } from "../../ruleset/merge/hash";
import type { Rule, RuleSet } from "../../ruleset/model";
import { capitalize } from "../../support/text";
import { EntryBody } from "../../workbench/rulebook/entry-body";

/** The policy comes first, and then what it is made of. */
const FIRST: Section[] = [
  "rules",
  "parameters",
  "tables",
  "exemptions",
  "guarantees",
  "warnings",
  "conditions",
  "facts",
];
const rankOf = ({ section }: EntryName): number => (FIRST.includes(section) ? FIRST.indexOf(section) : FIRST.length);

/** A table's rows that stay the same would hide the one that changes. */
function withChangedRows(ruleSet: RuleSet, other: RuleSet, { section, name }: EntryName): RuleSet {
  const table = ruleSet.definition.tables.get(name);
  const otherTable = other.definition.tables.get(name);
  if (section !== "tables" || !table || !otherTable) return ruleSet;
  const stays = table.rows.map((row) => otherTable.rows.some((each) => isSameJson(each, row)));
  // The last row that stays is there to compare a new one with.
  const rows = table.rows.filter((_, index) => !stays[index] || index === stays.lastIndexOf(true));
  const tables = new Map([[name, { ...table, rows }]]);
  return { ...ruleSet, definition: { ...ruleSet.definition, tables } };
}

interface Props {
  old: RuleSet;
  now: RuleSet;
  outrankedBy: Map<Rule, Rule[]>;
}

function Outranked({ winners = [] }: { winners: Rule[] | undefined }): VNode | null {
  if (winners.length === 0) return null;
  return (
    <div class="quiet">
      <p>These rules outrank it, and decide some of the records that it fits:</p>
      <ul>
        {winners.map(({ json }) => (
          <li key={json.name}>{json.description}</li>
        ))}
      </ul>
    </div>
  );
}

function Change({ old, now, outrankedBy, entry }: Props & { entry: EntryName }): VNode {
  const { section, name } = entry;
  const title = capitalize(nameInWords(entry, now, old));
  const wasThere = old.definition[section].has(name);
  const isThere = now.definition[section].has(name);
  if (!wasThere || !isThere) {
    const rule = section === "rules" ? now.rules.find(({ json }) => json.name === name) : undefined;
    return (
      <article class={isThere ? "added" : "removed"}>
        <p class="what">
          {isThere ? "New" : "Removed"} {SECTION_LABELS[section]}
        </p>
        <EntryBody ruleSet={isThere ? now : old} {...entry} called={title} />
        <Outranked winners={rule && outrankedBy.get(rule)} />
      </article>
    );
  }
  // A rule's label is its description, which is shown just below.
  const called = LISTED_SECTIONS.includes(section) ? "" : entryLabel(entry, now);
  const [firstLine = ""] = describeRuleChange(old, now, entry, called).split("\n");
  const sides = [
    ["Before", withChangedRows(old, now, entry)],
    ["After", withChangedRows(now, old, entry)],
  ] as const;
  return (
    <article>
      <p class="what">{firstLine.replace(/:$/, " changes")}</p>
      {section === "tables" && <p class="quiet">Rows that are not shown stay as they are.</p>}
      <div class={section === "tables" ? "stacked" : "compared"}>
        {sides.map(([heading, ruleSet]) => (
          <div key={heading}>
            <p class="side">{heading}</p>
            <EntryBody ruleSet={ruleSet} {...entry} called={title} />
          </div>
        ))}
      </div>
    </article>
  );
}

export function Changes(props: Props): VNode {
  const { old, now } = props;
  /** The rules that now decide come first, in their order. Then come those that only reject bad records, and those that are gone. */
  function turnOf({ section, name }: EntryName): number {
    const index = section === "rules" ? now.rules.findIndex(({ json }) => json.name === name) : 0;
    if (index < 0) return 2 * now.rules.length;
    return section === "rules" && now.rules[index]?.rejection ? now.rules.length + index : index;
  }
  const entries = changedEntries(old.definition, now.definition).sort(
    (a, b) => rankOf(a) - rankOf(b) || turnOf(a) - turnOf(b),
  );
  return (
    <>
      {entries.length === 0 && <p>The rules are the same.</p>}
      {entries.some(({ section }) => section === "rules") && (
        <p class="quiet">
          Of the rules that fit a record, the one with the highest priority decides. An Apply Date of "high date" means
          that the change waits.
        </p>
      )}
      {entries.map((entry) => (
        <Change key={`${entry.section} ${entry.name}`} {...props} entry={entry} />
      ))}
    </>
  );
}
