import type { CheckReport } from "../../analysis/check/check";
import type { MonthCounts } from "../../analysis/diff/month-counts";
import type { MoveCounts } from "../../analysis/diff/move-counts";
import type { MoveReport } from "../../analysis/diff/move-search";
import type { Exemption, RuleSet } from "../../ruleset/model";
import type { Fixture, FixtureRun } from "../../testing/fixtures";

export interface NamedRules {
  name: string;
  /** What it extends, if it is a variant. */
  bases: string | undefined;
  ruleSet: RuleSet;
}

export interface MemoCaseload {
  read: number;
  /** How many records neither rule set could decide. */
  errors: number;
  counts: MoveCounts;
  months: MonthCounts | undefined;
  /** The user's own fields that the rules read, and that no record fills in. */
  blankFields: string[];
  /** The exemptions under which one of its records moves. */
  exemptionsMet: Exemption[];
}

/** What `diff`, `check` and `test` work out of one change. It holds no record of a caseload. */
export interface MemoData {
  old: NamedRules;
  now: NamedRules;
  /** Those of the new rules' variants, but for any that the old rules have too. The base's comes first. */
  descriptions: string[];
  search: MoveReport;
  caseload: MemoCaseload | undefined;
  /** Of the new rules, as are the fixtures. */
  check: CheckReport;
  /** The names of the guarantees that covered no record under the old rules. */
  emptyBefore: string[];
  fixtures: {
    runs: FixtureRun[];
    /** Those that fail, and fail under the old rules too. */
    failedBefore: Fixture[];
    /** Those that the change stops running, but for any that a shipped rule set drops. */
    dropped: Fixture[];
    replaced: { old: Fixture; now: Fixture }[];
    /** Why some were not run. */
    notRun: string[];
    /** Why the old rules have none to compare with. */
    notCompared: string | undefined;
  };
  version: string;
}
