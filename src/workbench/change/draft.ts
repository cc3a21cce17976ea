/** The analyst's edit is only ever the files' text. A parameter's box edits that text too. */

import { findNodeAtLocation, type Node, type ParseError, parseTree } from "jsonc-parser";
import {
  FORMAT_VERSION,
  filesOf,
  LISTED_SECTIONS,
  type RuleSource,
  SECTION_NAMES,
  type SourceFile,
} from "../../ruleset/format";
import { loadRuleSet } from "../../ruleset/load";
import { canonical, type Definition } from "../../ruleset/merge/definition";
import type { RuleSet } from "../../ruleset/model";
import { ApplyDateError, type Fault } from "../../support/errors";

export function withText({ folder, variants }: RuleSource, name: string, text: string): RuleSource {
  const edited = (file: SourceFile): SourceFile => (file.name === name ? { name, text } : file);
  return { folder: folder.map(edited), variants: variants.map(edited) };
}

export function tryLoading(draft: RuleSource): { ruleSet?: RuleSet; faults: readonly Fault[] } {
  try {
    return { ruleSet: loadRuleSet(draft), faults: [] };
  } catch (error) {
    if (error instanceof ApplyDateError) return { faults: error.faults };
    throw error;
  }
}

/** Where a parameter's value is written last. Undefined while that file is not valid JSON. */
export function findParameter(draft: RuleSource, name: string): { file: SourceFile; node: Node } | undefined {
  for (const file of filesOf(draft).reverse()) {
    if (!file.text.includes(`"${name}"`) || !file.text.includes('"parameters"')) continue;
    const errors: ParseError[] = [];
    const tree = parseTree(file.text, errors);
    if (!tree || errors.length > 0) return undefined;
    const entry = findNodeAtLocation(tree, ["parameters", name]);
    if (entry) return { file, node: findNodeAtLocation(entry, ["value"]) ?? entry };
  }
  return undefined;
}

export function withParameter(draft: RuleSource, name: string, typed: string): RuleSource {
  const found = findParameter(draft, name);
  if (!found) return draft;
  const { file, node } = found;
  return withText(
    draft,
    file.name,
    file.text.slice(0, node.offset) + asJson(typed) + file.text.slice(node.offset + node.length),
  );
}

/** Half-typed JSON goes in as text, so the file stays valid and the loader says what the parameter needs. */
function asJson(typed: string): string {
  try {
    JSON.parse(typed);
    return typed;
  } catch {
    return JSON.stringify(typed);
  }
}

/**
 * The change as one file for `--rules`: a short variant of shipped rules, which everyone has. Over other rules, or
 * when it removes what a variant cannot, it holds the whole rule set.
 */
export function changeFile(base: Definition, changed: Definition, shippedAs: string | null): object {
  const gone = SECTION_NAMES.flatMap((section) =>
    [...base[section].keys()].filter((name) => !changed[section].has(name)).map((name) => ({ section, name })),
  );
  const extended = gone.every(({ section }) => LISTED_SECTIONS.includes(section)) ? shippedAs : null;
  const sections = SECTION_NAMES.flatMap((section) => {
    const entries = [...changed[section]].filter(
      ([name, entry]) => !extended || canonical(entry) !== canonical(base[section].get(name)),
    );
    const written = LISTED_SECTIONS.includes(section)
      ? entries.map(([, entry]) => entry)
      : Object.fromEntries<object>(entries);
    return entries.length > 0 ? [[section, written]] : [];
  });
  const disable = extended && gone.length > 0 ? gone.map(({ name }) => name) : undefined;
  return { formatVersion: FORMAT_VERSION, extends: extended, disable, ...Object.fromEntries(sections) };
}
