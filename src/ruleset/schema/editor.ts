/** The schemas for an editor: the loader's own, with a rule set's names offered for completion. */
import { LISTED_SECTIONS } from "../format";
import type { RuleSet } from "../model";
import { OPERATORS } from "../operators";
import { fixtureFileSchema } from "./fixture-file";
import type { Schema, Suggestions } from "./parts";
import { ruleFileSchema } from "./rule-file";

const described = (entries: ReadonlyMap<string, { description: string }>): [string, string][] =>
  [...entries].map(([name, { description }]) => [name, description]);

export function editorSchemas({ definition, facts, vocabulary }: RuleSet): Record<"rules" | "fixtures", Schema> {
  const named = facts.filter(({ origin }) => origin !== "literal");
  const about = (name: string): string | undefined =>
    (definition.facts.get(name) ?? definition.parameters.get(name))?.description;
  const suggestions: Suggestions = {
    facts: named.map(({ name, label }) => [name, about(name) ?? `The ${label}.`]),
    conditions: described(definition.conditions),
    operators: described(OPERATORS),
    values: Object.values(vocabulary).flatMap(({ what, codes }) => codes.map((code): [string, string] => [code, what])),
    rules: LISTED_SECTIONS.flatMap((section) => described(definition[section])),
  };
  return { rules: ruleFileSchema(suggestions), fixtures: fixtureFileSchema(suggestions) };
}
