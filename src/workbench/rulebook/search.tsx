/** Search reads the words that the Rulebook shows, and not the JSON behind them. */

import { render } from "preact";
import type { EntryName } from "../../ruleset/merge/definition";
import type { RuleSet } from "../../ruleset/model";
import { memoByObject } from "../../support/memoize";
import { idOf } from "./anchors";
import { EntryBody } from "./entry-body";
import { cellsOf } from "./overview";

/** So that 2960 and $2,960 both find 2,960. */
const forSearch = (text: string): string => text.toLowerCase().replace(/(?<=\d),(?=\d{3})|\$/g, "");

/** Everyday words, with those that the rules use for the same thing. */
const SYNONYMS = new Map([
  ...["raise", "raises", "rise"].map((word): [string, string[]] => [word, ["increase", "income goes up"]]),
  ...["fall", "loss"].map((word): [string, string[]] => [word, ["drop", "income goes down"]]),
]);

const textsOf = memoByObject((_: RuleSet) => new Map<string, string>());

function textOf(ruleSet: RuleSet, entry: EntryName): string {
  const known = textsOf(ruleSet).get(idOf(entry));
  if (known !== undefined) return known;
  const holder = document.createElement("div");
  render(<EntryBody ruleSet={ruleSet} {...entry} />, holder);
  // Two figures in neighbouring cells must not run together.
  for (const cell of holder.querySelectorAll("td, li")) cell.append(" ");
  const rule = entry.section === "rules" && ruleSet.rules.find(({ json }) => json.name === entry.name);
  const text = forSearch([entry.name, holder.textContent, ...(rule ? cellsOf(rule) : [])].join(" "));
  textsOf(ruleSet).set(idOf(entry), text);
  return text;
}

export function matchesSearch(ruleSet: RuleSet, entry: EntryName, search: string): boolean {
  const words = forSearch(search).split(/\s+/).filter(Boolean);
  return words.every((word) =>
    [word, ...(SYNONYMS.get(word) ?? [])].some((each) => textOf(ruleSet, entry).includes(each)),
  );
}
