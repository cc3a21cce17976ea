import type { Rule } from "../../ruleset/model";
import { placeOf } from "../../ruleset/parse/places";
import type { Decider, Trace } from "../../runner/decider";
import { Examples, shrink } from "../search/shrink";
import type { Finding, SearchLint } from "./lint";

const undecided = ({ result, rule }: Trace): boolean => result.status === "error" && !rule?.rejects;

/** Valid records that no rule decides, or that a rule applies with no date. */
export function gapLint(decider: Decider): SearchLint {
  const examples = new Examples<Rule | undefined>();
  const last = decider.ruleSet.rules.at(-1);
  return {
    see(found) {
      if (undecided(found)) examples.offer(found.rule, found.sample, found.result);
    },
    async findings() {
      const findings: Finding[] = [];
      for (const [rule, { sample }] of examples.best) {
        const example = await shrink(sample, decider, async (entry) => {
          const trace = await decider.trace(entry);
          return undecided(trace) && trace.rule === rule;
        });
        const fault = rule
          ? {
              code: "blank-apply-date",
              message: `The rule "${rule.json.name}" can apply a change with a blank Apply Date.`,
              fix: "Add a condition that the date is given, or use another date.",
              place: placeOf([rule.json.event.params ?? rule.json, "applyDate"]),
            }
          : {
              code: "gap",
              message: "A valid record gets past the last rule with no decision.",
              fix: "Add a rule for it, or widen one.",
              place: last && placeOf([last.json, "name"]),
            };
        findings.push({ severity: "fault", ...fault, example });
      }
      return findings;
    },
  };
}
