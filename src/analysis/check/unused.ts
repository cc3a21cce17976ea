/** Entries that have no effect, which often means that a name is misspelt, or that the wrong entry was edited. */

import { LISTED_SECTIONS, RUNNER_PARAMETERS, SECTION_LABELS } from "../../ruleset/format";
import { entriesReadBy, namesMentionedIn } from "../../ruleset/mentions";
import {
  type EntryName,
  isBuiltIn,
  layerOf,
  layersOf,
  locateEntry,
  type RuleSetDefinition,
} from "../../ruleset/merge/definition";
import type { RuleSet } from "../../ruleset/model";
import { factNamed } from "../../ruleset/model";
import { memoByObject } from "../../support/memoize";
import type { Finding } from "./finding";
import { warningAt } from "./finding";

export function unusedFindings(ruleSet: RuleSet): Finding[] {
  return [...unreachedEntries(ruleSet), ...resultsWithoutOneSource(ruleSet)];
}

/** Every name that a result, a warning or a guarantee can rest on. */
const namesReached = memoByObject((definition: RuleSetDefinition): Set<string> => {
  const listed = LISTED_SECTIONS.flatMap((section) => [...definition[section].values()]);
  const roots = [listed, [...definition.results.keys()], RUNNER_PARAMETERS];
  const read = entriesReadBy(roots, definition).map(({ section, name }) => definition[section].get(name));
  return new Set(namesMentionedIn([roots, read]));
});

function unreachedEntries({ definition }: RuleSet): Finding[] {
  // A variant that replaces or disables an entry need not also remove all that the entry used. So an entry counts as
  // used if it was, at any time since it was last written.
  const isUsed = (entry: EntryName): boolean => {
    const layers = layersOf(definition);
    const since = layers.slice(layers.indexOf(layerOf(definition, entry)));
    // A frozen file does not say what it was made from, and nothing can be removed from it.
    return since.some((layer) => layer.isFrozen || namesReached(layer).has(entry.name));
  };
  return (["conditions", "facts", "parameters", "tables", "fields"] as const).flatMap((section) =>
    [...definition[section].keys()]
      .filter((name) => !isBuiltIn(section, name) && !isUsed({ section, name }))
      .map((name) => {
        const message = `Nothing uses the ${SECTION_LABELS[section]} "${name}": no rule, warning, guarantee or result rests on it.`;
        return warningAt(locateEntry(definition, section, name), "unused", message, "Use it, or remove it.");
      }),
  );
}

/** A user's result field should get its value from a fact or from rules: not from both, and not from neither. */
function resultsWithoutOneSource(ruleSet: RuleSet): Finding[] {
  const { definition, rules } = ruleSet;
  const ownResults = [...definition.results.keys()].filter((name) => !isBuiltIn("results", name));
  return ownResults.flatMap((name) => {
    const at = locateEntry(definition, "results", name);
    const hasFact = factNamed(ruleSet, name).origin !== "outcome";
    const settingRule = rules.find(({ json }) => Object.hasOwn(json.event.params ?? {}, name));
    if (hasFact && settingRule) {
      const message = `The rule "${settingRule.json.name}" sets "${name}" for nothing: the fact of that name wins.`;
      return [warningAt(at, "unused", message, "Rename one.")];
    }
    if (!hasFact && !settingRule) {
      const fix = "Define a fact of that name, or set it in a rule's params.";
      return [warningAt(at, "unused", `Nothing gives the result field "${name}" a value.`, fix)];
    }
    return [];
  });
}
