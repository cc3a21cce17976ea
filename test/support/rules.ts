import { readRuleSet } from "../../src/files/rule-files";
import { varyRuleSet } from "../../src/ruleset/load";

const shipped = readRuleSet("default");

/** The shipped rules with a variant on top. */
export function varied(variant) {
  const text = JSON.stringify({ extends: "default", ...variant }, null, 2);
  return varyRuleSet(shipped, { name: "variant.json", text });
}

export const SOURCE = { basis: "assumption", citation: "A test" };
export const leaf = (fact, operator, value) => ({ name: `${fact} ${operator}`, fact, operator, value });

export function rule(name, priority, all, event = { type: "no-change" }) {
  return { name, description: name, source: SOURCE, priority, conditions: { all }, event };
}
