/** What a new entry starts as. Those that are edited as JSON are valid, so that the editor opens with no faults. */

import { LISTED_SECTIONS } from "../../ruleset/format";
import type { RuleSet } from "../../ruleset/model";
import { assertDefined } from "../../support/assert";
import type { Target } from "./attempt";

// The usual step between two priorities, which leaves room for later rules.
const PRIORITY_STEP = 10;

const description = "Say here what it is for.";
export const EXAMPLE_TEST = { name: "It is verified", fact: "verifiedDate", operator: "isGiven", value: true };

function unusedName(start: string, { definition }: RuleSet): string {
  let name = start;
  for (let count = 2; LISTED_SECTIONS.some((section) => definition[section].has(name)); count++)
    name = `${start}-${count}`;
  return name;
}

/** A copy of the rule below it, since a new rule is most often an exception to that one. */
function ruleAbove(below: string | undefined, ruleSet: RuleSet): object {
  const index = ruleSet.rules.findIndex(({ json }) => json.name === below);
  const { priority, conditions, event } = assertDefined(ruleSet.rules[index]).json;
  const gap = (ruleSet.rules[index - 1]?.json.priority ?? Infinity) - priority;
  return {
    name: unusedName("my-rule", ruleSet),
    description: `An exception to ${below}.`,
    priority: priority + Math.min(PRIORITY_STEP, Math.ceil(gap / 2)),
    conditions,
    event,
  };
}

export function templateFor({ section, above }: Target, ruleSet: RuleSet): object {
  switch (section) {
    case "rules":
      return ruleAbove(above, ruleSet);
    case "warnings": {
      const priority = Math.max(0, ...ruleSet.warnings.map(({ json }) => json.priority)) + PRIORITY_STEP;
      const name = unusedName("my-warning", ruleSet);
      return { name, description, priority, conditions: { all: [EXAMPLE_TEST] }, event: { type: "warning" } };
    }
    case "guarantees":
      return { name: unusedName("my-guarantee", ruleSet), description, require: EXAMPLE_TEST };
    case "exemptions": {
      const guarantees = ruleSet.guarantees.slice(0, 1).map(({ json }) => json.name);
      return { name: unusedName("my-exemption", ruleSet), description, when: EXAMPLE_TEST, guarantees };
    }
    case "conditions":
      return { description, conditions: { all: [EXAMPLE_TEST] } };
    case "facts":
      return { label: "my date", description, latestOf: ["reportDate", "runDate"] };
    case "fields":
      return { type: "text", label: "my field", description };
    case "results":
      return { type: "text", label: "my result", description, setBy: "rule" };
    case "parameters":
      return { description: "", source: { basis: "assumption", citation: "" }, value: "" };
    case "tables":
      return { description: "", rows: [] };
    default:
      return { description: "" };
  }
}
