import type { RuleFileJson, RuleFiles, SourceFile } from "./format";
import type { RuleSetDefinition } from "./merge/definition";
import { hashRuleSet } from "./merge/hash";
import { readDefinition, readRuleFile, withVariant } from "./merge/layers";
import type { RuleSet } from "./model";
import { FaultCollector } from "./parse/locations";
import { readFields } from "./resolve/fields";
import { Resolver } from "./resolve/resolver";
import { declareResults, outcomeFacts, readResults } from "./resolve/results";
import { readGuarantees, readRules, readWarnings } from "./resolve/rules";
import { readSweepPrograms } from "./resolve/runner-parameters";
import type { NewFact } from "./resolve/scope";
import { typeOfField } from "./resolve/types";
import { readVocabulary } from "./resolve/vocabulary";

/** From text to a checked rule set: parse, merge, resolve. Throws an `ApplyDateError` that lists every fault. */
export function loadRuleSet(source: RuleFiles): RuleSet {
  const faults = new FaultCollector();
  return buildRuleSet(readDefinition(source, faults), faults);
}

/** The same rules with a variant on top: its text, or JSON that is already of the right shape. */
export function applyVariant(base: RuleSet, variant: RuleFileJson | SourceFile): RuleSet {
  const faults = new FaultCollector();
  const json = "text" in variant ? readRuleFile(variant, faults) : variant;
  return buildRuleSet(withVariant(base.definition, json, faults), faults);
}

export function buildRuleSet(definition: RuleSetDefinition, faults = new FaultCollector()): RuleSet {
  const vocabulary = readVocabulary(definition, faults);
  const fields = readFields({ definition, vocabulary, faults });
  const declared = declareResults({ definition, vocabulary, faults });
  const inputs = fields.map(
    (field): NewFact => ({ name: field.name, label: field.label, type: typeOfField(field), origin: "record" }),
  );
  const scope = new Resolver(definition, faults, [...inputs, ...outcomeFacts(declared)]);
  const note = (kind: "text" | "list") => scope.add({ name: "", label: "", type: { kind }, origin: "outcome" });
  const noted = { rule: note("text"), warnings: note("list") };
  scope.resolveAll();

  const hash = hashRuleSet(definition);
  const results = readResults(declared, noted, hash, scope);
  const parts = { rules: readRules(scope), warnings: readWarnings(scope), guarantees: readGuarantees(scope) };
  const sweepPrograms = readSweepPrograms(definition, faults, vocabulary.programs);
  if (definition.rules.size === 0) faults.addUnknownName("no-rules", undefined, "There are no rules.", 'Add "rules".');

  faults.throwIfAny("rules");
  const { notice, tables, facts, conditions } = scope;
  return { definition, hash, fields, results, noted, notice, sweepPrograms, tables, facts, conditions, ...parts };
}
