/** Which of the entries behind an answer a user's variant changed. Without this, the answer would be credited to the design. */

import { type Day, isoDay } from "../calendar/days";
import { conditionsOfFact, factsReadBy, factsReadByRule, namedConditionsIn } from "../ruleset/dependencies";
import { holds, valueThatHolds } from "../ruleset/evaluate";
import { NOTICE_PARAMETERS, SECTION_LABELS } from "../ruleset/format";
import { buildRuleSet } from "../ruleset/load";
import type { EntryName, RuleSetDefinition } from "../ruleset/merge/definition";
import { locateChange, withoutOwnVariants } from "../ruleset/merge/definition";
import { isSameJson } from "../ruleset/merge/hash";
import { valuesAsList } from "../ruleset/merge/short-forms";
import type { FactDefinition, FactValues, Rule, RuleSet, ValueOption } from "../ruleset/model";
import { readFact } from "../ruleset/model";
import { placeOf } from "../ruleset/parse/locations";
import { computeFacts, orderFacts } from "../runner/facts";
import type { Explanation } from "../runner/types";
import { assertDefined } from "../support/assert";
import { tryOrUndefined } from "../support/errors";
import { memoByObject } from "../support/memoize";
import { noticeValuesThatFit } from "./parameters";
import { factsUsed, noticeMonths } from "./working";

/** Gives the rule that would have decided a record without the user's own variants. Those rules are loaded only once. */
const formerRuleFinder = memoByObject((ruleSet: RuleSet): ((facts: FactValues) => Rule | undefined) => {
  const base = tryOrUndefined(() => buildRuleSet(withoutOwnVariants(ruleSet.definition)));
  if (!base) return () => undefined;
  const { beforeDecision } = orderFacts(base).forResult;
  const slots = base.fields.map(({ name }) => ruleSet.fields.findIndex((field) => field.name === name));
  return (facts) => {
    const baseFacts = slots.map((slot) => facts[slot] ?? null);
    computeFacts(beforeDecision, baseFacts);
    return base.rules.find(({ when }) => holds(when, baseFacts));
  };
});

export function changedEntriesBehind(ruleSet: RuleSet, rule: Rule, facts: FactValues): Explanation["changedEntries"] {
  const { definition } = ruleSet;
  if (!definition.base || definition.isShipped) return [];
  const resultFacts = ruleSet.results.map(({ fact }) => fact);
  const behind = entriesBehind(ruleSet, rule, factsUsed([...factsReadByRule(rule), ...resultFacts], facts), facts);

  // If another rule would have decided, what now keeps it from deciding is behind the answer too.
  const formerName = formerRuleFinder(ruleSet)(facts)?.json.name;
  if (formerName !== undefined && formerName !== rule.json.name) {
    const former = ruleSet.rules.find(({ json }) => json.name === formerName);
    if (former) behind.push(...entriesBehind(ruleSet, former, factsUsed(factsReadBy(former.when), facts), facts));
    else behind.push({ section: "rules", name: formerName });
  }

  const changed = behind.flatMap((entry) => {
    const layer = layerThatSet(definition, entry);
    if (!layer.base || layer.isShipped) return [];
    const note = definition[entry.section].has(entry.name) ? "" : " (disabled)";
    const file = placeOf(locateChange(layer, entry))?.file ?? "a variant";
    return [{ entry: `${SECTION_LABELS[entry.section]} ${entry.name}${note}`, file }];
  });
  return [...new Map(changed.map((each) => [`${each.entry} ${each.file}`, each])).values()];
}

interface UsedEntry extends EntryName {
  /** The part of the entry that this answer used, as any layer has it. Left out: the whole entry. */
  partIn?(definition: RuleSetDefinition): unknown;
}

/** The layer that last changed the part which was used. A variant that adds Inyo's value did not set Kern's. */
function layerThatSet(definition: RuleSetDefinition, entry: UsedEntry): RuleSetDefinition {
  const { base } = definition;
  const partIn = entry.partIn ?? ((layer: RuleSetDefinition) => layer[entry.section].get(entry.name));
  return base && isSameJson(partIn(definition), partIn(base)) ? layerThatSet(base, entry) : definition;
}

/** `held` is the index of the value that held. One that was added after it did not fit, and one that was removed might have. */
function usedValue(name: string, held: number, ruleSet: RuleSet): UsedEntry {
  const valuesIn = (definition: RuleSetDefinition): unknown[] => {
    const json = definition.parameters.get(name);
    return json ? valuesAsList(json).map(({ from, when, value, source }) => ({ from, when, value, source })) : [];
  };
  const now = valuesIn(ruleSet.definition);
  function partIn(definition: RuleSetDefinition): unknown {
    const values = valuesIn(definition);
    const wasOnlyAddedTo = values.length > held && isSameJson(values, now.slice(0, values.length));
    return wasOnlyAddedTo ? "the same" : values;
  }
  return held < 0 ? { section: "parameters", name } : { section: "parameters", name, partIn };
}

/** A table is used for the one row that covers the day. */
function usedRow(name: string, day: Day | null): UsedEntry {
  const date = day === null ? "" : isoDay(day);
  const partIn = ({ tables }: RuleSetDefinition): unknown =>
    tables.get(name)?.rows.find(({ from, through }) => from <= date && date <= through);
  return { section: "tables", name, partIn };
}

/** A rule, with the entries that define the facts which it used, and the named conditions in all of those. */
function entriesBehind(ruleSet: RuleSet, rule: Rule, used: Set<FactDefinition>, facts: FactValues): UsedEntry[] {
  const conditions = [rule.when, ...[...used].flatMap(conditionsOfFact)];
  const entries: UsedEntry[] = [{ section: "rules", name: rule.json.name }];
  for (const [name] of conditions.flatMap(namedConditionsIn)) entries.push({ section: "conditions", name });
  for (const fact of used) {
    const { origin, name, table, values, inputs } = fact;
    if (origin === "derived") entries.push({ section: "facts", name });
    if (origin === "parameter") {
      const held = valueThatHolds(fact, facts);
      const options: readonly unknown[] | undefined = values;
      entries.push(usedValue(name, options?.indexOf(held) ?? 0, ruleSet));
    }
    if (table) entries.push(usedRow(table.name, readFact(facts, assertDefined(inputs[0])) as Day | null));
  }
  const options = assertDefined(ruleSet.noticeFact.noticeOptions);
  for (const month of noticeMonths(rule, [...used], facts)) {
    for (const name of NOTICE_PARAMETERS) {
      const values: readonly ValueOption<unknown>[] = options[name];
      entries.push(
        usedValue(name, values.indexOf(assertDefined(noticeValuesThatFit(values, month, facts).at(-1))), ruleSet),
      );
    }
  }
  return entries;
}
