import { readRuleSet } from "../../src/files/rule-files";
import { applyVariant } from "../../src/ruleset/load";
import { createDecider } from "../../src/runner/decider";
import { recordFromObject } from "../../src/runner/record";
import { RAISE } from "./records";

const shipped = readRuleSet("default");

/** The shipped rules with a variant on top. */
export function varied(variant) {
  const text = JSON.stringify({ extends: "default", ...variant }, null, 2);
  return applyVariant(shipped, { name: "variant.json", text });
}

export const SOURCE = { basis: "assumption", citation: "A test" };
export const leaf = (fact, operator, value) => ({ name: `${fact} ${operator}`, fact, operator, value });

export function rule(name, priority, all, event = { type: "no-change" }) {
  return { name, description: name, source: SOURCE, priority, conditions: { all }, event };
}

export const described = (json) => ({ label: "it", description: "For a test.", ...json });
export const dated = (...values) => values.map(([from, value]) => ({ from, value, source: SOURCE }));

/** What the rules make of the design's example with these changes. */
export async function decided(ruleSet, change = {}) {
  return (await createDecider(ruleSet).trace(recordFromObject(ruleSet.fields, { ...RAISE, ...change }))).result;
}
