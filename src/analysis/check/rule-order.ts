/** How the rules' priorities play out: rules that never decide, and the rules that beat those which the user added. */

import { holds } from "../../ruleset/evaluate";
import { layerOf } from "../../ruleset/merge/definition";
import type { Rule } from "../../ruleset/model";
import { placeOf } from "../../ruleset/parse/locations";
import type { Decider } from "../../runner/decider";
import type { InputRecord } from "../../runner/record";
import { recordToObject } from "../../runner/record";
import { joinWords, pluralize, quote } from "../../support/text";
import type { AnalysisOptions } from "../prover/types";
import type { SearchResult } from "../search/search";
import { searchRecords } from "../search/search";
import { shrink } from "../search/shrink";
import type { Situation } from "../situations";
import type { Finding } from "./finding";
import { undecidedWarning } from "./finding";
import type { Inspector } from "./watch-list";
import { WatchList } from "./watch-list";

export class RuleOrderInspector implements Inspector {
  private readonly unreached: Set<Rule>;
  /** Records to look through for those that an unreached rule fits. Which rules those are is known only at the end. */
  private readonly fitsByUnreached = new Map<Rule, Map<Rule, SearchResult>>();
  private readonly addedRulesBeaten: WatchList;

  constructor(
    private readonly decider: Decider,
    private readonly addedRules: Rule[],
  ) {
    this.unreached = new Set(decider.ruleSet.rules);
    // A rule that only rejects bad records is meant to come first, so the note leaves it out.
    this.addedRulesBeaten = this.watchForDefeats(addedRules, ({ rejection }) => !rejection);
  }

  observe(found: SearchResult): void {
    this.addedRulesBeaten.observe(found, found.sample);
    if (!found.rule) return;
    this.unreached.delete(found.rule);
    for (const rule of this.unreached) {
      if (!holds(rule.when, found.facts)) continue;
      this.fitsByUnreached.set(rule, (this.fitsByUnreached.get(rule) ?? new Map()).set(found.rule, found));
    }
  }

  async findings(tried: number, options: AnalysisOptions): Promise<Finding[]> {
    const findings = new Map<Rule, Finding>();
    for (const rule of this.unreached) {
      await options.pause?.(`Looking for a record for the rule ${rule.json.name}`);
      findings.set(rule, await this.unreachedFinding(rule, tried, options));
    }
    // A fault about a rule already names the rules that beat it.
    const toNote = this.addedRules.filter((rule) => findings.get(rule)?.severity !== "fault");
    if (toNote.length > 0)
      await this.addedRulesBeaten.complete(this.decider, options, "Finding which rules beat yours");
    const notes = toNote.flatMap((rule): Finding[] => {
      const winners = describeWinners(rule, this.addedRulesBeaten, options);
      if (winners === undefined) return [];
      const message = `Where the rule ${quote(rule.json.name)} (${rule.json.priority}) fits, these can decide instead: ${winners}.`;
      const fix = "If it should win over one of them, give it a higher priority than that one.";
      return [{ severity: "note", code: "outranked", message, fix, place: placeOf([rule.json, "priority"]) }];
    });
    return [...findings.values(), ...notes];
  }

  winnersOver(addedRule: Rule): Rule[] {
    return winnersIn(this.addedRulesBeaten, addedRule);
  }

  private watchForDefeats(rules: Rule[], isRival: (rule: Rule) => boolean = () => true): WatchList {
    const all = this.decider.ruleSet.rules;
    const rivalsOf = (rule: Rule): Rule[] => all.slice(0, all.indexOf(rule)).filter(isRival);
    return new WatchList(
      rules.flatMap((rule) => rivalsOf(rule).map((by): Situation => ({ kind: "beaten", rule, by }))),
    );
  }

  private async unreachedFinding(rule: Rule, tried: number, options: AnalysisOptions): Promise<Finding> {
    const { decider } = this;
    const name = quote(rule.json.name);
    const place = placeOf([rule.json, "name"]);
    const proof = await options.prover?.proveNever(decider, [{ kind: "decided by", rule }]);
    if (proof?.verdict === "undecided")
      return undecidedWarning(place, `whether the rule ${name} can ever decide`, proof);
    if (proof?.verdict === "broken") {
      const isDecidedByRule = async (record: InputRecord) => (await decider.trace(record)).rule === rule;
      const example = recordToObject(await shrink(proof.sample, decider, isDecidedByRule));
      const message = `The search never reached the rule ${name}, but it can decide.`;
      return { severity: "note", code: "rare-rule", message, fix: "Pin it with a fixture.", place, example };
    }

    const defeats = this.watchForDefeats([rule]);
    for (const found of this.fitsByUnreached.get(rule)?.values() ?? []) defeats.observe(found, found.sample);
    await defeats.complete(decider, options, `Finding which rules beat ${rule.json.name}`);
    const winners = describeWinners(rule, defeats, options);
    const start = `The rule ${name} ${proof ? "is proved unreachable" : `decided none of ${pluralize(tried, "record")}`}`;
    const { definition } = decider.ruleSet;
    const isInherited = layerOf(definition, { section: "rules", name: rule.json.name }) !== definition;
    const orDisable = isInherited ? " If your change is meant to leave it no records, disable it." : "";
    if (winners === undefined) {
      const fix = `Look for conditions that contradict each other.${orDisable}`;
      return { severity: "fault", code: "never-fits", message: `${start}: it fitted none.`, fix, place };
    }
    const message = `${start}. Wherever it fits, one of these decides instead: ${winners}.`;
    const fix = `Raise its priority (${rule.json.priority}) above each one that it should win over, narrow those, or remove it.${orDisable}`;
    return { severity: "fault", code: "shadowed", message, fix, place };
  }
}

const RECORDS_FOR_ONE_RULE = 5000;

/** A quick search, for an editor: the higher rules that decide some record which this rule fits. Highest first. */
export async function searchForWinners(decider: Decider, rule: Rule, pause: () => Promise<void>): Promise<Rule[]> {
  const winners = new Set<Rule | undefined>();
  for await (const found of searchRecords(decider, RECORDS_FOR_ONE_RULE, [rule.when])) {
    if (found.rule !== rule && holds(rule.when, found.facts)) winners.add(found.rule);
    await pause();
  }
  return decider.ruleSet.rules.filter((each) => winners.has(each) && !each.rejection);
}

/** The rules that were found to beat this one, highest first. */
function winnersIn(defeats: WatchList, rule: Rule): Rule[] {
  return defeats.situations.flatMap((situation) =>
    situation.kind === "beaten" && situation.rule === rule && defeats.exampleOf(situation) ? [situation.by] : [],
  );
}

/** Each has its priority. Undefined if there is none. */
function describeWinners(rule: Rule, defeats: WatchList, { prover }: AnalysisOptions): string | undefined {
  const winners = winnersIn(defeats, rule).map(({ json }) => json);
  if (winners.length === 0) return undefined;
  const isComplete = prover !== undefined && defeats.undecided === undefined;
  const names = winners.map(({ name, priority }) => `${name} (${priority})`);
  return joinWords(isComplete ? names : [...names, "perhaps others"]);
}
