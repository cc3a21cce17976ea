import type { CheckReport } from "../../analysis/check/check";
import type { MoveReport } from "../../analysis/diff/move-search";
import type { MoveCounts } from "../../analysis/diff/moves";
import type { Exemption, RuleSet } from "../../ruleset/model";
import type { FixtureRun } from "../../testing/fixtures";

export interface NamedRules {
  name: string;
  /** What it extends, if it is a variant. */
  bases: string | undefined;
  ruleSet: RuleSet;
}

/** `blankFields` are those of the user's own that the rules read, and that no record fills in. */
export type CaseloadCounts = { read: number; errors: number; blankFields: string[] } & ReturnType<
  MoveCounts["toObject"]
>;

/** What `diff`, `check` and `test` work out of one change. It holds no record of a caseload. */
export interface MemoData {
  old: NamedRules;
  now: NamedRules;
  search: MoveReport;
  caseload: CaseloadCounts | undefined;
  /** The exemptions that cover some record which was found to move. */
  exemptionsMet: Exemption[];
  /** Of the new rules, as are the fixtures. */
  check: CheckReport;
  fixtures: {
    runs: FixtureRun[];
    /** The titles of those that the change stops running. */
    dropped: string[];
    /** The titles of those that now expect something else. */
    replaced: string[];
    /** Why some were not run. */
    notRun: string[];
  };
  version: string;
}
