/** The schemas for an editor: the loader's own, with rule sets' names offered for completion. */

import { assertDefined } from "../../support/assert";
import { LISTED_SECTIONS, SECTION_NAMES } from "../format";
import type { RuleSet } from "../model";
import { OPERATORS } from "../operators/all";
import { fixtureFileSchema, variantFixturesSchema } from "./fixture-file";
import type { Schema, Suggestions } from "./parts";
import { ruleFileSchema } from "./rule-file";

type Offer = [name: string, description: string];

const described = (entries: Iterable<[string, { description: string }]>): Offer[] =>
  [...entries].map(([name, { description }]) => [name, description]);

function suggestionsOf({ definition, facts, fields, results }: RuleSet): Required<Suggestions> {
  const about = ({ name, label }: { name: string; label: string }): Offer => {
    const sections = [definition.facts, definition.parameters, definition.fields, definition.results];
    const entry = sections.find((section) => section.has(name))?.get(name);
    return [name, entry?.description ?? `The ${label}.`];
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
  const byRuleSet = ruleSets.map(suggestionsOf);
  const suggestions: Suggestions = {};
  for (const kind of Object.keys(assertDefined(byRuleSet[0])) as (keyof Suggestions)[]) {
    // A Map keeps one offer for each name.
    suggestions[kind] = [...new Map(byRuleSet.flatMap((each) => each[kind]))];
  }
  const { definitions, properties } = variantFixturesSchema(suggestions);
  const rules = ruleFileSchema(suggestions);
  const withFixtures = { ...rules, properties: Object.assign({}, rules.properties, properties), definitions };
  return { rules: withFixtures, fixtures: fixtureFileSchema(suggestions) };
}
