/** What an edit to one entry does to the rest of the draft. */

import { findingsInText } from "../../analysis/check/check";
import type { Finding } from "../../analysis/check/finding";
import type { RuleSet } from "../../ruleset/model";
import { withRenaming } from "../../testing/variant-fixtures";
import type { Content } from "../draft/change-file";
import type { Draft } from "../draft/use-draft";
import type { Target } from "./attempt";

/** `name` is what the entry is now called, if it is still there. Fixtures follow it. */
export function withEntryNamed(
  name: string | undefined,
  ruleSet: RuleSet,
  target: Target,
  { fixtures }: Draft,
): Partial<Content> {
  const { section, name: from } = target;
  if (from === undefined || from === name) return { ruleSet };
  return { ruleSet, fixtures: withRenaming(fixtures, { section, from, to: name }) };
}

/**
 * What `check` would say of these changes without a search: all that is new, and any of `ofEntry`, which may be old.
 * Nothing can use a new entry yet, so that is not said.
 */
export function findingsAfter(
  changes: Partial<Content>,
  draft: Draft,
  target: Target,
  ofEntry: Finding[] = [],
): Finding[] {
  const after = draft.preview(changes);
  if (!after) return [];
  const known = new Set(findingsInText(draft.ruleSet).map(({ message }) => message));
  return findingsInText(after.ruleSet)
    .filter(({ code }) => code !== "unused" || target.name !== undefined)
    .flatMap(
      (finding) =>
        ofEntry.find(({ message }) => message === finding.message) ?? (known.has(finding.message) ? [] : finding),
    );
}
