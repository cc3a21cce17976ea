/** Which of the entries behind an answer a user's variant changed. Without this, the answer would be credited to the design. */

import { conditionsOfFact, factsReadBy, factsReadByRule, namedConditionsIn } from "../ruleset/dependencies";
import { holds } from "../ruleset/evaluate";
import { NOTICE_PARAMETERS, SECTION_LABELS } from "../ruleset/format";
import { buildRuleSet } from "../ruleset/load";
import type { EntryName, RuleSetDefinition } from "../ruleset/merge/definition";
import { locateChange, withoutOwnVariants } from "../ruleset/merge/definition";
import { isSameJson } from "../ruleset/merge/hash";
import type { FactDefinition, FactValues, Rule, RuleSet } from "../ruleset/model";
import { placeOf } from "../ruleset/parse/locations";
import { computeFacts, orderFacts } from "../runner/facts";
import type { Explanation } from "../runner/types";
import { tryOrUndefined } from "../support/errors";
import { memoByObject } from "../support/memo";
import { factsUsed, noticeMonths } from "./working";

interface Base {
  definition: RuleSetDefinition;
  /** The rule that would have decided a record there, if any. */
  decidingRule(facts: FactValues): Rule | undefined;
}

/** The rules under the user's own variants. They are loaded once, and only when an explanation needs them. */
const baseOf = memoByObject((ruleSet: RuleSet): Base => {
  const definition = withoutOwnVariants(ruleSet.definition);
  const base = tryOrUndefined(() => buildRuleSet(definition));
  if (!base) return { definition, decidingRule: () => undefined };
  const { beforeDecision } = orderFacts(base).forResult;
  const slots = base.fields.map(({ name }) => ruleSet.fields.findIndex((field) => field.name === name));
  return {
    definition,
    decidingRule(facts) {
      const baseFacts = slots.map((slot) => facts[slot] ?? null);
      computeFacts(beforeDecision, baseFacts);
      return base.rules.find(({ when }) => holds(when, baseFacts));
    },
  };
});

export function changedEntriesBehind(ruleSet: RuleSet, rule: Rule, facts: FactValues): Explanation["changedEntries"] {
  const { definition } = ruleSet;
  if (!definition.base || definition.isShipped) return [];
  const base = baseOf(ruleSet);
  const resultFacts = ruleSet.results.map(({ fact }) => fact);
  const behind = entriesBehind(rule, factsUsed([...factsReadByRule(rule), ...resultFacts], facts), facts);

  // If another rule would have decided, what now keeps it from deciding is behind the answer too.
  const formerName = base.decidingRule(facts)?.json.name;
  if (formerName !== undefined && formerName !== rule.json.name) {
    const former = ruleSet.rules.find(({ json }) => json.name === formerName);
    if (former) behind.push(...entriesBehind(former, factsUsed(factsReadBy(former.when), facts), facts));
    else behind.push({ section: "rules", name: formerName });
  }

  const changed = behind
    .filter(({ section, name }) => !isSameJson(definition[section].get(name), base.definition[section].get(name)))
    .map((entry) => {
      const note = definition[entry.section].has(entry.name) ? "" : " (disabled)";
      const file = placeOf(locateChange(definition, entry))?.file ?? "a variant";
      return { entry: `${SECTION_LABELS[entry.section]} ${entry.name}${note}`, file };
    });
  return [...new Map(changed.map((each) => [each.entry, each])).values()];
}

/** A rule, with the entries that define the facts which it used, and the named conditions in all of those. */
function entriesBehind(rule: Rule, used: Set<FactDefinition>, facts: FactValues): EntryName[] {
  const conditions = [rule.when, ...[...used].flatMap(conditionsOfFact)];
  const entries: EntryName[] = [{ section: "rules", name: rule.json.name }];
  for (const [name] of conditions.flatMap(namedConditionsIn)) entries.push({ section: "conditions", name });
  for (const { origin, name, table } of used) {
    if (origin === "derived") entries.push({ section: "facts", name });
    if (origin === "parameter") entries.push({ section: "parameters", name });
    if (table) entries.push({ section: "tables", name: table.name });
  }
  if (noticeMonths(rule, [...used], facts).length > 0) {
    for (const name of NOTICE_PARAMETERS) entries.push({ section: "parameters", name });
  }
  return entries;
}
