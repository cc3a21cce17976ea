/** The Rulebook's order: the policy first, then what it is made of, and last the rules that only reject bad records. */
import type { Section } from "../../ruleset/format";
import type { Rule, RuleSet } from "../../ruleset/model";

export interface Chapter {
  title: string;
  section: Section;
  about?: string;
  names: string[];
}

const REFERENCE: [title: string, Section, about?: string][] = [
  ["Parameters", "parameters"],
  ["Tables", "tables"],
  ["Guarantees", "guarantees", "What must stay true however the rules are edited."],
  ["Exemptions", "exemptions", "Lawful exceptions to the guarantees. None changes a result."],
  ["Conditions", "conditions"],
  ["Facts", "facts", "Worked out from the record, for the rules to read."],
  ["Fields", "fields", "What a record holds."],
  ["Result fields", "results"],
  ["Apply Reasons", "applyReasons"],
  ["Change Reasons", "changeReasons"],
  ["Programs", "programs"],
];

export function chaptersOf({ rules, warnings, definition }: RuleSet): Chapter[] {
  const of = (title: string, section: Section, about: string, some: readonly Rule[]): Chapter => ({
    title,
    section,
    about,
    names: some.map(({ json }) => json.name),
  });

  return [
    of(
      "Rules",
      "rules",
      "An assumption is this project's reading, where design and regulation are silent.",
      rules.filter(({ rejection }) => !rejection),
    ),
    of("Warnings", "warnings", "Every warning that fits is listed. None changes the answer.", warnings),
    ...REFERENCE.map(([title, section, about]) => ({
      title,
      section,
      about,
      names: [...definition[section].keys()],
    })),
    of(
      "Bad records",
      "rules",
      "These reject a record. Each is tried at its priority, among the rules.",
      rules.filter(({ rejection }) => rejection),
    ),
  ];
}
