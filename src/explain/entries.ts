/** Any entry of a rule set in plain text, in the words that the Rulebook uses. */

import { allConditions } from "../ruleset/dependencies";
import type { ParameterValue, ParameterValueJson, SourceJson, TableRowJson } from "../ruleset/format";
import { LISTED_SECTIONS } from "../ruleset/format";
import { type EntryName, effectiveEntry } from "../ruleset/merge/definition";
import type { Condition, FactDefinition, RuleSet } from "../ruleset/model";
import { factNamed } from "../ruleset/model";
import { hasDatedValue } from "../ruleset/resolve/parameters";
import { assertDefined } from "../support/assert";
import { capitalize, joinWords, withCommas } from "../support/text";
import { conditionText, describeTests, inMidSentence, requirementsOf } from "./criteria";
import { describeEvent, describeFormula, describeOperand } from "./formulas";

/** Each part of an entry in words, by what the part is called. The main part is called "". */
export type EntryWords = Map<string, string>;

export function describeEntry(ruleSet: RuleSet, { section, name }: EntryName): EntryWords {
  const json = assertDefined(ruleSet.definition[section].get(name));
  const parts = Object.entries({
    ...logicOf(ruleSet, { section, name }),
    description: json.description,
    source: describeSource(json.source),
  });
  return new Map(parts.filter((part): part is [string, string] => part[1] !== undefined));
}

function logicOf(ruleSet: RuleSet, { section, name }: EntryName): Record<string, string | undefined> {
  const { definition } = ruleSet;
  switch (section) {
    case "rules":
    case "warnings": {
      const rule = assertDefined(ruleSet[section].find(({ json }) => json.name === name));
      return {
        priority: String(rule.json.priority),
        when: describeCondition(rule.when),
        outcome: describeEvent(rule).join("; "),
        "a miss is explained when": rule.explainMissWhen && describeCondition(rule.explainMissWhen),
      };
    }
    case "guarantees": {
      const { when, require } = assertDefined(ruleSet.guarantees.find(({ json }) => json.name === name));
      return { when: when && describeCondition(when), "it must be that": describeCondition(require) };
    }
    case "exemptions": {
      const { when, json } = assertDefined(ruleSet.exemptions.find((each) => each.json.name === name));
      return { when: describeCondition(when), guarantees: joinWords(json.guarantees) };
    }
    case "conditions":
      return { "": describeCondition(assertDefined(ruleSet.conditions.get(name))) };
    case "facts": {
      const fact = factNamed(ruleSet, name);
      return { "": describeDerivation(fact), label: fact.label, "shown in explanations": fact.explain ? "yes" : "no" };
    }
    case "parameters":
      return { "": describeParameter(ruleSet, name) };
    case "tables":
      return Object.fromEntries(
        assertDefined(definition.tables.get(name)).rows.map((row) => [row.name, describeRow(row)]),
      );
    default: {
      // Fields, results and vocabulary are flat, and their keys are plain words already.
      const keys = Object.entries(assertDefined(effectiveEntry(definition, section, name)));
      return Object.fromEntries(keys.map(([key, value]) => [key, describeJsonValue(value)]));
    }
  }
}

const describeSource = (source: SourceJson | undefined): string | undefined =>
  source && `${source.citation} (basis: ${source.basis})`;

/** Each part has the analyst's sentence, and then what it really tests. */
function describeCondition(condition: Condition): string {
  const describeParts = (parts: readonly Condition[]): string =>
    parts.map((part) => `${conditionText(part)} (${describeTests(part)})`).join("; ");
  if (condition.form === "any" && condition.parts.length > 1)
    return `any one of these is enough: ${describeParts(condition.parts)}`;
  const requirements = condition.form === "all" ? condition.parts.flatMap(requirementsOf) : requirementsOf(condition);
  return `${requirements.length > 1 ? "all of these must hold: " : ""}${describeParts(requirements)}`;
}

function describeDerivation(fact: FactDefinition): string {
  if (!fact.cases) return describeFormula(fact, 0);
  const cases = fact.cases.map(({ when, use }) => `${describeOperand(use, fact)}, if ${describeCondition(when)}`);
  return [...cases, fact.otherwise ? describeOperand(fact.otherwise, fact) : "blank"].join(". Otherwise ");
}

/** A parameter's value as it is written, or the value of a field's key. */
export function describeJsonValue(value: ParameterValue): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value !== "object") return String(value);
  const items = Array.isArray(value)
    ? value.map(String)
    : Object.entries(value).map(([month, day]) => `${day} for ${month}`);
  return joinWords(items) || "none";
}

/** Whom one of a parameter's values is for: "From 2028-01-01", "When ...", or "In general" for the general one. */
export function describeValueScope(ruleSet: RuleSet, { from, when }: ParameterValueJson): string {
  const condition = when && allConditions(ruleSet).find(({ json }) => json === when);
  const parts = [from && `from ${from}`, condition && `when ${inMidSentence(describeCondition(condition))}`];
  return capitalize(parts.filter(Boolean).join(", ") || "in general");
}

function describeParameter(ruleSet: RuleSet, name: string): string {
  const json = assertDefined(ruleSet.definition.parameters.get(name));
  if (!json.values) return describeJsonValue(json.value);
  const values = json.values.map(
    (each) => `${describeValueScope(ruleSet, each)}: ${describeJsonValue(each.value)} (${each.source.citation}).`,
  );
  return [...(hasDatedValue(json) ? [`By ${json.on ?? "the benefit month"}.`] : []), ...values].join(" ");
}

function describeRow({ from, through, amounts, eachAdditional, source }: TableRowJson): string {
  const more = eachAdditional === undefined ? "" : `, and ${withCommas(eachAdditional)} for each more`;
  return `${from} to ${through}: ${amounts.map(withCommas).join("; ")}${more} (${source.citation})`;
}

/**
 * A parameter, a table and a condition have no label. So noticeDays becomes "notice days". A word that the entry's
 * description writes with inner capitals keeps them, as an abbreviation or a program's name does.
 */
export function nameInWords({ section, name }: EntryName, ...ruleSets: RuleSet[]): string {
  if (section !== "parameters" && section !== "tables" && section !== "conditions") return name;
  const inWords = (text: string): string =>
    text
      .replace(/^shipped-(guarantee-)?/, "")
      .replace(/(?<=[a-z])(?=[A-Z])|-/g, " ")
      .toLowerCase();
  const prose = ruleSets.flatMap(({ definition }) => definition[section].get(name)?.description ?? []).join(" ");
  const properNames = prose.match(/\b[A-Z][a-z]*[A-Z][A-Za-z]*\b/g) ?? [];
  return properNames.reduce(
    (text, proper) => text.replace(new RegExp(`\\b${inWords(proper)}\\b`), proper),
    inWords(name),
  );
}

/** What to call an entry for a reader who has never seen its name, in quotes. */
export function entryLabel(entry: EntryName, ...ruleSets: RuleSet[]): string {
  const { section, name } = entry;
  const json = ruleSets.map(({ definition }) => definition[section].get(name)).find(Boolean);
  if (json && LISTED_SECTIONS.includes(section)) return `"${json.description.replace(/\.$/, "")}"`;
  return `"${json && "label" in json ? json.label : nameInWords(entry, ...ruleSets)}"`;
}

const MAX_NAME_LENGTH = 50;

/** A program's description starts with its name. If it is a sentence instead, the code must serve. */
export function programName(code: string, ...ruleSets: RuleSet[]): string {
  const term = ruleSets.map(({ definition }) => definition.programs.get(code)).find(Boolean);
  const [start = ""] = term?.description.split(/,| \(/) ?? [];
  return start !== "" && start.length <= MAX_NAME_LENGTH && !start.endsWith(".") ? start : code;
}
