/** Entries that have no effect, which often means that a name is misspelt somewhere else. */

import { RUNNER_PARAMETERS, SECTION_LABELS } from "../../ruleset/format";
import { mentionsByName, namesMentionedIn } from "../../ruleset/mentions";
import { isBuiltIn, locateEntry } from "../../ruleset/merge/definition";
import type { RuleSet } from "../../ruleset/model";
import { factNamed } from "../../ruleset/model";
import type { Finding } from "./finding";
import { warningAt } from "./finding";

export function unusedFindings(ruleSet: RuleSet): Finding[] {
  return [...unmentionedEntries(ruleSet), ...resultsWithoutOneSource(ruleSet)];
}

function unmentionedEntries({ definition }: RuleSet): Finding[] {
  const mentioned = new Set([
    ...mentionsByName(definition).keys(),
    // A variant that replaces or disables an entry need not also remove all that the entry used.
    ...definition.overridden.flatMap(({ json }) => namesMentionedIn(json)),
    ...RUNNER_PARAMETERS,
  ]);
  return (["conditions", "facts", "parameters", "tables", "fields"] as const).flatMap((section) =>
    [...definition[section].keys()]
      .filter((name) => !mentioned.has(name) && !isBuiltIn(section, name))
      .map((name) => {
        const message = `Nothing uses the ${SECTION_LABELS[section]} "${name}".`;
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
