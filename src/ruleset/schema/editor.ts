/** The schemas for an editor: the loader's own, with rule sets' names offered for completion. */
import { LISTED_SECTIONS, SECTION_NAMES } from "../format";
import type { RuleSet } from "../model";
import { OPERATORS } from "../operators/all";
import { fixtureFileSchema } from "./fixture-file";
import type { Schema, Suggestions } from "./parts";
import { ruleFileSchema } from "./rule-file";

type Offer = [name: string, description: string];

const described = (entries: Iterable<[string, { description: string }]>): Offer[] =>
  [...entries].map(([name, { description }]) => [name, description]);

function suggestionsOf({ definition, facts, fields, results }: RuleSet): Required<Suggestions> {
  const about = ({ name, label }: { name: string; label: string }): Offer => {
    const entries = [definition.facts, definition.parameters, definition.fields, definition.results];
    return [name, entries.find((each) => each.has(name))?.get(name)?.description ?? `The ${label}.`];
  };
  return {
    facts: facts.filter(({ name, origin }) => name !== "" && origin !== "literal").map(about),
    conditions: described(definition.conditions),
    operators: described(Object.entries(OPERATORS)),
    values: [...fields, ...results].flatMap(
      ({ choices }) => choices?.codes.map((code): Offer => [code, choices.label]) ?? [],
    ),
    rules: SECTION_NAMES.flatMap((section) =>
      described(definition[section]).map(
        ([name, text]): Offer => [LISTED_SECTIONS.includes(section) ? name : `${section}.${name}`, text],
      ),
    ),
    fields: fields.map(about),
    results: results.map(about),
    params: results
      .filter(({ name, fact }) => fact.origin === "outcome" && fact.name === name && name !== "status")
      .map(about),
  };
}

export function editorSchemas(ruleSets: RuleSet[]): Record<"rules" | "fixtures", Schema> {
  const each = ruleSets.map(suggestionsOf);
  const kinds = Object.keys(each[0] ?? {}) as (keyof Suggestions)[];
  const suggestions = Object.fromEntries(kinds.map((kind) => [kind, [...new Map(each.flatMap((some) => some[kind]))]]));
  return { rules: ruleFileSchema(suggestions), fixtures: fixtureFileSchema(suggestions) };
}
