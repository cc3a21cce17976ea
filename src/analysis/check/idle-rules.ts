import { holds } from "../../explain/criteria";
import type { Rule } from "../../ruleset/model";
import { placeOf } from "../../ruleset/parse/places";
import type { Decider } from "../../runner/decider";
import { counted, quote } from "../../support/text";
import type { Finding, SearchLint } from "./lint";

/** Rules that never decide, with the rules that take their records. */
export function idleRuleLint({ ruleSet }: Decider): SearchLint {
  const idle = new Map(ruleSet.rules.map((rule) => [rule, new Set<Rule>()]));
  return {
    see({ rule, facts }) {
      if (!rule) return;
      idle.delete(rule);
      for (const [other, takers] of idle) if (holds(other.when, facts)) takers.add(rule);
    },
    findings: async (tried) =>
      [...idle].map(([{ json }, takers]): Finding => {
        const place = placeOf([json, "name"]);
        const start = `The rule ${quote(json.name)} decided none of ${counted(tried, "record")}`;
        // Rules far above take a share of every rule's records. The nearest is the one that takes the last of them.
        const nearest = ruleSet.rules.findLast((rule) => takers.has(rule));
        if (!nearest) {
          const fix = "Look for conditions that contradict each other.";
          return { severity: "fault", code: "never-fits", message: `${start}: it fitted none.`, fix, place };
        }
        const message = `${start}: ${quote(nearest.json.name)} shadows it.`;
        const fix = `Raise its priority above ${nearest.json.priority}, narrow that rule, or remove this one.`;
        return { severity: "fault", code: "shadowed", message, fix, place };
      }),
  };
}
