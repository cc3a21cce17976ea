/** Aims the search for moves at what changed between two rule sets. */

import { conditionsOfFact } from "../../ruleset/dependencies";
import { isNoticeParameter } from "../../ruleset/format";
import { isSameJson } from "../../ruleset/merge/hash";
import type { Condition, Field, RuleSet, Value } from "../../ruleset/model";
import { factNamed } from "../../ruleset/model";
import { assertDefined } from "../../support/assert";
import type { Sample } from "../search/sample";
import { changedEntries } from "./rule-changes";

/** The conditions of this side that are new or changed. A move is most likely on a record that meets one. */
export function changedConditions(ruleSet: RuleSet, other: RuleSet): Condition[] {
  return changedEntries(ruleSet.definition, other.definition).flatMap(({ section, name }): Condition[] => {
    if (!ruleSet.definition[section].has(name)) return [];
    if (section === "conditions") return [assertDefined(ruleSet.conditions.get(name))];
    if (section === "facts") return conditionsOfFact(factNamed(ruleSet, name));
    if (section === "parameters")
      return conditionsOfFact(isNoticeParameter(name) ? ruleSet.noticeFact : factNamed(ruleSet, name));
    if (section !== "rules" && section !== "warnings") return [];
    return ruleSet[section].filter(({ json }) => json.name === name).map(({ when }) => when);
  });
}

/**
 * For each field that the two sides declare differently, or that one lacks: this sample, with each value at or past
 * either side's limits. The search makes only ordinary values, and would never try those.
 */
export function declarationProbes(sample: Sample, fields: readonly Field[], ruleSets: RuleSet[]): Sample[] {
  return fields.flatMap((field, slot) => {
    const declared = ruleSets.map((ruleSet) => ruleSet.fields.find(({ name }) => name === field.name));
    const [ours, theirs] = declared.map((each) => each && [each.required, each.waiver, valuesNamedBy(each)]);
    if (isSameJson(ours, theirs)) return [];
    const named = [field, ...declared].flatMap((each) => (each?.kind === field.kind ? valuesNamedBy(each) : []));
    return [null, ...new Set(named)].map((value) => sample.with(slot, value));
  });
}

/** This sample, in each program. */
export function programProbes(sample: Sample, fields: readonly Field[]): Sample[] {
  const slot = fields.findIndex(({ name }) => name === "program");
  return fields[slot]?.choices?.codes.map((code) => sample.with(slot, code)) ?? [];
}

function valuesNamedBy({ kind, standIns, least, most, choices }: Field): Value[] {
  if (kind === "money" || kind === "count") return [least, most];
  if (kind === "text") return choices ? [...choices.bySpelling.keys()] : ["something else"];
  return [...standIns];
}
