/** The result fields and the warnings that differ in some record, though no effect explains it. */

import { entryLabel } from "../../explain/entries";
import { entriesReadBy } from "../../ruleset/mentions";
import { type EntryName, isSameEntry } from "../../ruleset/merge/definition";
import type { RuleSet } from "../../ruleset/model";
import { joinWords } from "../../support/text";
import type { Difference } from "./effect-tally";
import { changedEntries, hasOnlyNewRows } from "./rule-changes";

/** A warning that comes only with a table's new rows is no news of the rules: it could not be tested before. */
export function comesWithNewRows(difference: Difference, old: RuleSet, now: RuleSet): boolean {
  const name = difference.replace(/^gained /, "");
  const warning = name === difference ? undefined : now.definition.warnings.get(name);
  if (!warning) return false;
  const behind: EntryName[] = [{ section: "warnings", name }, ...entriesReadBy(warning, now.definition)];
  const changed = changedEntries(old.definition, now.definition).filter((entry) =>
    behind.some((each) => isSameEntry(each, entry)),
  );
  return (
    changed.length > 0 &&
    changed.every((entry) => entry.section === "tables" && hasOnlyNewRows(entry.name, old.definition, now.definition))
  );
}

function describeWarnings(differences: Difference[], way: "gained" | "lost", old: RuleSet, now: RuleSet): string[] {
  return differences
    .filter((difference) => difference.startsWith(`${way} `))
    .map((difference) => difference.slice(way.length + 1))
    .map(
      (name) =>
        `Some records ${way === "lost" ? "lose" : "now get"} the warning ${entryLabel({ section: "warnings", name }, now, old)}.`,
    );
}

export function describeDifferences(differences: Difference[], old: RuleSet, now: RuleSet): string[] {
  const labels = [...now.results, { name: "errors", label: "error that they get" }]
    .filter(({ name }) => differences.includes(name))
    // An Apply Reason's description changes with it.
    .filter(({ name }) => name !== "applyReasonDescription" || !differences.includes("applyReason"))
    .map(({ name, label }) => (name === "warnings" ? "order of the warnings" : label));
  const inFields = `Some records keep their months, and differ in the ${joinWords(labels, "or")}. See the examples under "Other differences".`;
  return [
    ...(labels.length > 0 ? [inFields] : []),
    ...describeWarnings(differences, "lost", old, now),
    ...describeWarnings(differences, "gained", old, now),
  ];
}
