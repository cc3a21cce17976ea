import { holds } from "../../ruleset/evaluate";
import type { Rule } from "../../ruleset/model";
import { placeOf } from "../../ruleset/parse/locations";
import type { Decider } from "../../runner/decider";
import type { Trace } from "../../runner/decision";
import { recordToObject } from "../../runner/record";
import { pluralize, quote } from "../../support/text";
import type { AnalysisOptions, Prover } from "../prover/types";
import { sampleToRecord } from "../search/sample";
import { shrink } from "../search/shrink";
import type { Finding } from "./finding";

/** Rules that never decide, with the rules that take their records. */
export class IdleRules {
  private readonly idle: Map<Rule, Set<Rule>>;

  constructor(private readonly decider: Decider) {
    this.idle = new Map(decider.ruleSet.rules.map((rule) => [rule, new Set<Rule>()]));
  }

  see({ rule, facts }: Trace): void {
    if (!rule || !facts) return;
    this.idle.delete(rule);
    for (const [other, takers] of this.idle) if (holds(other.when, facts)) takers.add(rule);
  }

  async findings(tried: number, { prover, pause }: AnalysisOptions): Promise<Finding[]> {
    const findings: Finding[] = [];
    for (const rule of this.idle.keys()) {
      await pause?.(`Looking for a record for the rule ${rule.json.name}`);
      findings.push(
        prover ? await this.settled(rule, prover) : this.fault(rule, `decided none of ${pluralize(tried, "record")}`),
      );
    }
    return findings;
  }

  private async settled(rule: Rule, prover: Prover): Promise<Finding> {
    const { decider } = this;
    const { json, when } = rule;
    const [name, place] = [quote(json.name), placeOf([json, "name"])];
    const answer = await prover.prove(decider, { neverDecides: rule }, (trace) => trace.rule === rule);
    if (answer.verdict === "undecided") {
      const message = `Undecided whether the rule ${name} can ever decide: the search never reached it, and ${answer.why}.`;
      return {
        severity: "warning",
        code: "undecided",
        message,
        fix: "Write a fixture that reaches it, or give a longer --time-limit.",
        place,
      };
    }
    if (answer.verdict === "broken") {
      const example = recordToObject(
        await shrink(answer.sample, decider, async (record) => (await decider.trace(record)).rule === rule),
      );
      const message = `The search never reached the rule ${name}, but it can decide.`;
      return { severity: "note", code: "rare-rule", message, fix: "Pin it with a fixture.", place, example };
    }
    if (this.idle.get(rule)?.size === 0) {
      const fitted = await prover.prove(decider, { neverFits: rule }, ({ facts }) => !!facts && holds(when, facts));
      if (fitted.verdict === "broken") this.see(await decider.trace(sampleToRecord(fitted.fields, fitted.sample)));
    }
    return this.fault(rule, "is proved unreachable");
  }

  private fault(rule: Rule, what: string): Finding {
    const place = placeOf([rule.json, "name"]);
    const start = `The rule ${quote(rule.json.name)} ${what}`;
    // Rules far above take a share of every rule's records. The nearest is the one that takes the last of them.
    const nearest = this.decider.ruleSet.rules.findLast((each) => this.idle.get(rule)?.has(each));
    if (!nearest) {
      const fix = "Look for conditions that contradict each other.";
      return { severity: "fault", code: "never-fits", message: `${start}: it fitted none.`, fix, place };
    }
    const message = `${start}: ${quote(nearest.json.name)} shadows it.`;
    const fix = `Raise its priority above ${nearest.json.priority}, narrow that rule, or remove this one.`;
    return { severity: "fault", code: "shadowed", message, fix, place };
  }
}
