import { Notice } from "../calendar/notice";
import { assertDefined } from "../support/assert";
import { tryOrUndefined } from "../support/errors";
import type { RuleFileJson, RuleFiles, SourceFile } from "./format";
import type { RuleSetDefinition } from "./merge/definition";
import { hashRuleSet } from "./merge/hash";
import { readDefinition, readRuleFile, withVariant } from "./merge/layers";
import type { FactDefinition, Field, RuleSet } from "./model";
import { FaultCollector } from "./parse/locations";
import { readEvent } from "./resolve/events";
import { FactRegistry } from "./resolve/fact-registry";
import { readFields } from "./resolve/fields";
import { readExemptions, readGuarantees } from "./resolve/guarantees";
import { generalTerms } from "./resolve/notice";
import { Resolver } from "./resolve/resolver";
import type { DeclaredResult } from "./resolve/results";
import { declareResults, readResults } from "./resolve/results";
import { readRules, readWarnings } from "./resolve/rules";
import { readSweepPrograms } from "./resolve/runner-parameters";
import { readTables } from "./resolve/tables";
import { typeOfField } from "./resolve/types";
import { readVocabulary } from "./resolve/vocabulary";
import { isUnknownName, setAsideInherited } from "./set-aside";

/** From text to a checked rule set: parse, merge, resolve. Throws an `ApplyDateError` that lists every fault. */
export function loadRuleSet(source: RuleFiles): RuleSet {
  const faults = new FaultCollector();
  return buildRuleSet(readDefinition(source, faults), faults);
}

/** The same rules with a variant on top: its text, or JSON that is already of the right shape. */
export function applyVariant(base: RuleSet, variant: RuleFileJson | SourceFile): RuleSet {
  const faults = new FaultCollector();
  const file = "text" in variant ? variant : undefined;
  const json = file ? readRuleFile(file, faults) : (variant as RuleFileJson);
  return buildRuleSet(withVariant(base.definition, json, faults, file), faults);
}

/** Resolves and checks rules that are already parsed and merged. */
export function buildRuleSet(definition: RuleSetDefinition, mergeFaults = new FaultCollector()): RuleSet {
  function attempt(candidate: RuleSetDefinition): { ruleSet: RuleSet; faults: FaultCollector } {
    const faults = mergeFaults.copy();
    return { ruleSet: resolveRuleSet(candidate, faults), faults };
  }
  let { ruleSet, faults } = attempt(definition);
  const { base } = definition;
  if (base && faults.list().some(isUnknownName) && tryOrUndefined(() => buildRuleSet(base))) {
    const reduced = setAsideInherited(definition, base, (candidate) => attempt(candidate).faults.list());
    ({ ruleSet, faults } = attempt(reduced));
  }
  faults.throwIfAny("rules");
  return ruleSet;
}

/** What it gives is usable only if it reports no fault. */
function resolveRuleSet(definition: RuleSetDefinition, faults: FaultCollector): RuleSet {
  const vocabulary = readVocabulary(definition, faults);
  const fields = readFields({ definition, vocabulary, faults });
  const declaredResults = declareResults({ definition, vocabulary, faults });

  const tables = readTables(definition, faults);

  const registry = new FactRegistry();
  const addGiven = (origin: "record" | "outcome", field: Field | DeclaredResult): FactDefinition =>
    registry.add({ name: field.name, label: field.label, type: typeOfField(field), origin });
  const inputs = fields.map((field) => addGiven("record", field));
  const outcomes = declaredResults.filter(({ setBy }) => setBy === "rule").map((result) => addGiven("outcome", result));
  // These have no name, so that no rule can refer to them.
  const runnerFacts = {
    ruleNameFact: registry.add({ name: "", label: "", type: { kind: "text" }, origin: "outcome" }),
    warningsFact: registry.add({ name: "", label: "", type: { kind: "list" }, origin: "outcome" }),
  };

  // A user's field may have the name of an outcome, such as applyDate. Rules then read the field under that name,
  // while results and guarantees read the outcome. In each list below, the later fact of a name wins.
  const shared = { definition, faults, tables, registry };
  const resultScope = new Resolver(shared, [...inputs, ...outcomes]);
  const hasClash = outcomes.some(({ name }) => definition.fields.has(name));
  const ruleScope = hasClash ? new Resolver(shared, [...outcomes, ...inputs]) : resultScope;

  const hash = hashRuleSet(definition);
  const exemptions = readExemptions(ruleScope);
  const ruleSet: RuleSet = {
    definition,
    hash,
    fields,
    results: readResults(declaredResults, runnerFacts, hash, resultScope),
    facts: registry.all,
    factsByName: resultScope.factsByName,
    ...runnerFacts,
    noticeFact: resultScope.notice(),
    generalNotice: new Notice(generalTerms(assertDefined(resultScope.notice().noticeOptions))),
    tables,
    conditions: ruleScope.conditions,
    rules: readRules(ruleScope, resultScope),
    warnings: readWarnings(ruleScope),
    guarantees: readGuarantees(resultScope, exemptions),
    exemptions,
    sweepPrograms: readSweepPrograms(definition, faults, vocabulary.programs),
    resolveEvent: (event) => readEvent(event, ruleScope, resultScope),
  };
  if (definition.rules.size === 0) faults.addUnknownName("no-rules", undefined, "There are no rules.", 'Add "rules".');
  return ruleSet;
}
