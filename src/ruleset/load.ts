import { RESULT_FACTS } from "./fields";
import type { RuleFileJson, RuleSource } from "./format";
import { type Definition, entryAt, hashOf, readDefinition, withVariant } from "./merge/definition";
import type { RuleSet } from "./model";
import { Faults } from "./parse/places";
import { readSweepPrograms } from "./resolve/parameters";
import { readGuarantees, readRules, readWarnings } from "./resolve/rules";
import { Scope } from "./resolve/scope";
import { checkFits, typeOfField } from "./resolve/types";

/** From text to a checked rule set. Throws an `ApplyDateError` that lists every fault. */
export function loadRuleSet(source: RuleSource): RuleSet {
  const faults = new Faults();
  return buildRuleSet(readDefinition(source, faults), faults);
}

/** The same rules with a variant, already of the right shape, on top. */
export function varyRuleSet(base: RuleSet, variant: RuleFileJson): RuleSet {
  const faults = new Faults();
  return buildRuleSet(withVariant(base.definition, variant, faults), faults);
}

export function buildRuleSet(definition: Definition, faults = new Faults()): RuleSet {
  const scope = new Scope(definition, faults);
  const { vocabulary, notice, tables, facts } = scope;
  for (const name of definition.facts.keys()) scope.fact(name);
  for (const name of definition.conditions.keys()) scope.condition(name);
  for (const { name, kind } of RESULT_FACTS) {
    const at = entryAt(definition, "facts", name);
    if (at) checkFits(typeOfField(kind, vocabulary), scope.fact(name), at, faults);
    else faults.addUnknown("missing-fact", at, `The result field "${name}" has no fact.`, 'Define it under "facts".');
  }
  const parts = { rules: readRules(scope), warnings: readWarnings(scope), guarantees: readGuarantees(scope) };
  const sweepPrograms = readSweepPrograms(definition, faults, vocabulary.program);
  if (definition.rules.size === 0) faults.addUnknown("no-rules", undefined, "There are no rules.", 'Add "rules".');

  faults.throwIfAny("rules");
  return { definition, hash: hashOf(definition), vocabulary, notice, sweepPrograms, tables, facts, ...parts };
}
