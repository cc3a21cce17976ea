/** The case being tried. */
import type { Fixture } from "../analysis/fixtures";
import { createCellSetter } from "../files/spelling/cells";
import { RECORD_FIELDS } from "../ruleset/fields";
import type { RuleFileJson } from "../ruleset/format";
import type { RuleSet } from "../ruleset/model";
import { type Entry, entryOf } from "../runner/entry";

export interface Case {
  /** As a fixture or the example gave it. */
  record: Record<string, unknown>;
  /** What the analyst has typed over it. */
  typed: Record<string, string>;
  /** The picked fixture's own changes to the rules. */
  variants: RuleFileJson[];
  fixture?: Fixture;
}

export const caseOf = (fixture: Fixture): Case => ({
  record: fixture.record,
  typed: {},
  variants: fixture.variants,
  fixture,
});

export function withTyped({ record, typed, variants }: Case, name: string, text: string): Case {
  return { record, variants, typed: { ...typed, [name]: text } };
}

/** Typing is read as a file's cells are, so 3/1/2020 and $1,200 serve. */
export function entryOfCase({ record, typed }: Case, { vocabulary }: RuleSet): Entry {
  const entry = entryOf(Object.fromEntries(Object.entries(record).filter(([name]) => !(name in typed))), 1);
  const setCell = createCellSetter(vocabulary, {});
  for (const [slot, { name }] of RECORD_FIELDS.entries()) setCell(entry, slot, typed[name]);
  return entry;
}
