/** Finds what the loader cannot: faults in what the rules do together. It searches first, and then proves. */

import type { Day } from "../../calendar/days";
import type { RuleSetDefinition } from "../../ruleset/merge/definition";
import { withoutOwnVariants } from "../../ruleset/merge/definition";
import type { Guarantee, Rule, RuleSet } from "../../ruleset/model";
import type { Decider } from "../../runner/decider";
import { joinWords } from "../../support/text";
import type { AnalysisOptions, Verdict } from "../prover/types";
import { RECORDS_PER_PAUSE, searchRecords } from "../search/search";
import { deadValueInspector } from "./dead-values";
import { emptyGuaranteeInspector } from "./empty-guarantees";
import { type ExemptionShare, exemptionInspector } from "./exemptions";
import type { Finding } from "./finding";
import { freeTextFindings } from "./free-text";
import { gapInvariants } from "./gaps";
import { guaranteeInvariants, guaranteeQuestion } from "./guarantees";
import { InvariantInspector } from "./invariants";
import { looseOutcomeInspector } from "./loose-outcomes";
import { outcomeNameFindings } from "./outcome-names";
import { overwrittenFindings } from "./overwritten";
import { parameterFindings } from "./parameters";
import { RuleOrderInspector } from "./rule-order";
import { tableFindings } from "./tables";
import { unusedFindings } from "./unused";
import type { Inspector } from "./watch-list";
import { weakenedFindings } from "./weakened";

export interface CheckOptions extends AnalysisOptions {
  runDate?: Day | null;
  /** How many records the search tries. */
  records?: number;
  /** For a copy of the shipped rules: the same rules before the user edited them. */
  original?: RuleSetDefinition | undefined;
  /** Rules to compare with. A rule that they lack counts as added, like one that the user wrote. */
  earlier?: RuleSetDefinition;
}

/** What was found of one guarantee. */
export interface Standing {
  guarantee: Guarantee;
  /** `searched`: there was no prover, and the search did not break it. */
  verdict: Verdict["verdict"] | "searched";
  /** No record was found that it covers. */
  isEmpty: boolean;
}

/** What a reader must know of a guarantee, besides whether it holds. */
export function remarksOn({ guarantee, isEmpty, verdict }: Standing, called = (name: string) => name): string[] {
  const names = guarantee.exemptions.map(({ json }) => called(json.name));
  return [
    ...(names.length > 0
      ? [`except under the ${names.length > 1 ? "exemptions" : "exemption"} ${joinWords(names)}`]
      : []),
    ...(isEmpty ? [verdict === "proved" ? "it covers no record" : "it covered none of the records tried"] : []),
  ];
}

export interface CheckReport {
  tried: number;
  findings: Finding[];
  /** One for each invariant. None without a prover. */
  verdicts: Verdict[];
  standings: Standing[];
  exemptionShares: ExemptionShare[];
  /** For each added rule, those that were found to decide some record which it fits. */
  outrankedBy: Map<Rule, Rule[]>;
}

/** What can be seen by reading the rules, with no search. */
export function findingsInText(ruleSet: RuleSet, { runDate = null, original }: CheckOptions = {}): Finding[] {
  return [
    ...outcomeNameFindings(ruleSet),
    ...weakenedFindings(ruleSet.definition, original),
    ...overwrittenFindings(ruleSet.definition),
    ...parameterFindings(ruleSet, runDate),
    ...freeTextFindings(ruleSet),
    ...tableFindings(ruleSet, runDate),
    ...unusedFindings(ruleSet),
  ];
}

export async function checkRules(decider: Decider, options: CheckOptions = {}): Promise<CheckReport> {
  const { records = 100_000, original, earlier, pause } = options;
  const { ruleSet } = decider;
  // What the user started from. It is not known for a folder of their own that has no original.
  const underVariants = withoutOwnVariants(ruleSet.definition);
  const start = original ?? (underVariants === ruleSet.definition ? undefined : underVariants);
  const addedRules = ruleSet.rules.filter(({ json }) =>
    [start, earlier].some((each) => each && !each.rules.has(json.name)),
  );

  const invariants = new InvariantInspector(decider, [...guaranteeInvariants(ruleSet), ...gapInvariants(ruleSet)]);
  const coverage = emptyGuaranteeInspector(decider, start);
  const exemptions = exemptionInspector(decider);
  const ruleOrder = new RuleOrderInspector(decider, addedRules);
  // The order is that of importance, since they share the prover's time.
  const inspectors: Inspector[] = [
    invariants,
    coverage,
    exemptions,
    looseOutcomeInspector(decider),
    ruleOrder,
    deadValueInspector(decider),
  ];

  let tried = 0;
  for await (const found of searchRecords(decider, records)) {
    for (const inspector of inspectors) inspector.observe(found);
    if (++tried % RECORDS_PER_PAUSE === 0) await pause?.("Searching");
  }
  const findings: Finding[] = [];
  for (const inspector of inspectors) findings.push(...(await inspector.findings(tried, options)));

  findings.push(...findingsInText(ruleSet, options));
  const empty = coverage.empty();
  const standings = ruleSet.guarantees.map((guarantee): Standing => {
    const isBroken = invariants.brokenGuarantees.has(guarantee);
    const verdict = invariants.verdicts.find(({ question }) => question === guaranteeQuestion(guarantee))?.verdict;
    return { guarantee, verdict: verdict ?? (isBroken ? "broken" : "searched"), isEmpty: empty.includes(guarantee) };
  });
  const outrankedBy = new Map(addedRules.map((rule) => [rule, ruleOrder.winnersOver(rule)]));
  const exemptionShares = exemptions.shares(tried);
  return { tried, verdicts: invariants.verdicts, standings, exemptionShares, outrankedBy, findings };
}
