/** Rules that never decide a record, and why. */

import { holds } from "../../ruleset/evaluate";
import type { Rule } from "../../ruleset/model";
import type { JsonLocation } from "../../ruleset/parse/locations";
import { placeOf } from "../../ruleset/parse/locations";
import type { Decider } from "../../runner/decider";
import type { Trace } from "../../runner/decision";
import type { InputRecord } from "../../runner/record";
import { recordToObject } from "../../runner/record";
import { pluralize, quote } from "../../support/text";
import type { AnalysisOptions, Prover } from "../prover/types";
import { sampleToRecord } from "../search/sample";
import { shrink } from "../search/shrink";
import type { Finding } from "./finding";
import { warningAt } from "./finding";

export class UnreachedRules {
  /** Each rule that has decided nothing yet, with the higher rules that took records which it fitted. */
  private readonly beatenBy: Map<Rule, Set<Rule>>;

  constructor(private readonly decider: Decider) {
    this.beatenBy = new Map(decider.ruleSet.rules.map((rule) => [rule, new Set<Rule>()]));
  }

  observe({ rule: winner, facts }: Trace): void {
    if (!winner || !facts) return;
    this.beatenBy.delete(winner);
    for (const [rule, winners] of this.beatenBy) {
      if (holds(rule.when, facts)) winners.add(winner);
    }
  }

  async findings(tried: number, { prover, pause }: AnalysisOptions): Promise<Finding[]> {
    const findings: Finding[] = [];
    for (const rule of this.beatenBy.keys()) {
      await pause?.(`Looking for a record for the rule ${rule.json.name}`);
      if (prover) findings.push(await this.askProver(rule, prover));
      else findings.push(this.fault(rule, `decided none of ${pluralize(tried, "record")}`));
    }
    return findings;
  }

  private async askProver(rule: Rule, prover: Prover): Promise<Finding> {
    const { decider } = this;
    const name = quote(rule.json.name);
    const at: JsonLocation = [rule.json, "name"];
    const proof = await prover.prove(decider, { neverDecides: rule }, (trace) => trace.rule === rule);
    if (proof.verdict === "undecided") {
      const message = `Undecided whether the rule ${name} can ever decide: the search never reached it, and ${proof.why}.`;
      return warningAt(at, "undecided", message, "Write a fixture that reaches it, or give a longer --time-limit.");
    }
    if (proof.verdict === "broken") {
      const isDecidedByRule = async (record: InputRecord) => (await decider.trace(record)).rule === rule;
      const example = recordToObject(await shrink(proof.sample, decider, isDecidedByRule));
      const message = `The search never reached the rule ${name}, but it can decide.`;
      return {
        severity: "note",
        code: "rare-rule",
        message,
        fix: "Pin it with a fixture.",
        place: placeOf(at),
        example,
      };
    }
    // The search may have found no record that it fits, though there is one. That record shows which rule is in the way.
    if (this.beatenBy.get(rule)?.size === 0) {
      const fits = await prover.prove(decider, { neverFits: rule }, ({ facts }) => !!facts && holds(rule.when, facts));
      if (fits.verdict === "broken") this.observe(await decider.trace(sampleToRecord(fits.fields, fits.sample)));
    }
    return this.fault(rule, "is proved unreachable");
  }

  private fault(rule: Rule, evidence: string): Finding {
    const place = placeOf([rule.json, "name"]);
    const start = `The rule ${quote(rule.json.name)} ${evidence}`;
    // Rules far above take some of every rule's records. The nearest one above is what takes the last of them.
    const nearestAbove = this.decider.ruleSet.rules.findLast((each) => this.beatenBy.get(rule)?.has(each));
    if (!nearestAbove) {
      const fix = "Look for conditions that contradict each other.";
      return { severity: "fault", code: "never-fits", message: `${start}: it fitted none.`, fix, place };
    }
    const message = `${start}: ${quote(nearestAbove.json.name)} shadows it.`;
    const fix = `Raise its priority above ${nearestAbove.json.priority}, narrow that rule, or remove this one.`;
    return { severity: "fault", code: "shadowed", message, fix, place };
  }
}
