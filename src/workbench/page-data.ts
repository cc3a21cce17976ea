import type { RuleSource, SourceFile } from "../ruleset/format";

export const DATA_ELEMENT = "page-data";

/** What the command writes into the page. The page loads the rules from their text, as the command line does. */
export interface PageData {
  title: string;
  rules: RuleSource;
  /** The name under which everyone has these rules, if they are shipped ones. */
  shippedAs: string | null;
  fixtures: SourceFile[];
  /** The record that the page opens on. */
  example: Record<string, unknown>;
}
