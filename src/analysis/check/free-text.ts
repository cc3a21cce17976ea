/** Free text must match exactly, so a user's field that rules compare with fixed words should list its values. */

import { allConditions, conditionsOfGuarantee, possibleConstants, testsIn } from "../../ruleset/dependencies";
import { isBuiltIn, locateEntry } from "../../ruleset/merge/definition";
import type { FactDefinition, RuleSet } from "../../ruleset/model";
import { quote } from "../../support/text";
import type { Finding } from "./finding";
import { warningAt } from "./finding";

export function freeTextFindings(ruleSet: RuleSet): Finding[] {
  const { definition, guarantees } = ruleSet;
  const tests = [...allConditions(ruleSet), ...guarantees.flatMap(conditionsOfGuarantee)].flatMap(testsIn);
  const comparedWithWords = tests.flatMap(({ left, right }) => {
    if (isFixedWords(right)) return textFieldsBehind(left);
    return isFixedWords(left) ? textFieldsBehind(right) : [];
  });
  return [...new Set(comparedWithWords)]
    .filter((name) => !isBuiltIn("fields", name) && definition.fields.get(name)?.type === "text")
    .map((name) => {
      const message = `The field ${quote(name)} is compared with fixed words, but lists no "values". A record that spells one otherwise, even in capitals, silently fails the test.`;
      return warningAt(locateEntry(definition, "fields", name), "free-text", message, 'List its "values".');
    });
}

function isFixedWords(fact: FactDefinition): boolean {
  return (fact.type.kind === "text" || fact.type.kind === "list") && possibleConstants(fact).length > 0;
}

/** The fields with no list of values whose text can become this fact's. */
function textFieldsBehind({ name, type, origin, cases, otherwise, inputs }: FactDefinition): string[] {
  if (type.kind !== "text" || type.choices) return [];
  if (origin === "record") return [name];
  const sources = cases ? [...cases.map(({ use }) => use), ...(otherwise ? [otherwise] : [])] : inputs;
  return sources.flatMap(textFieldsBehind);
}
