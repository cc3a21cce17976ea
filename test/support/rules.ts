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

export const COUNTY = {
  county: { type: "text", values: ["Kern", "Inyo", "Butte"], label: "county", description: "Who keeps the case." },
};

/** A value of a parameter that holds in one county. */
export const inCounty = (county, value, more = {}) => ({
  when: leaf("county", "equal", county),
  value,
  source: SOURCE,
  ...more,
});

/** A variant that gives Kern 25 days' notice. */
export const KERN = {
  extends: "default",
  fields: COUNTY,
  parameters: { noticeDays: { addValues: [inCounty("Kern", 25)] } },
};

export const lastIrtRow = shipped.definition.tables.get("calFreshIrt").rows.at(-1);
const lastYear = Number(lastIrtRow.through.slice(0, 4));
const raised = (amount) => Math.round(amount * 1.021);

/** The year after the shipped table's last, with figures a little above. So adding a real year breaks no test. */
export const NEXT_IRT_ROW = {
  name: `FY${lastYear + 1}`,
  from: `${lastYear}-10-01`,
  through: `${lastYear + 1}-09-30`,
  amounts: lastIrtRow.amounts.map(raised),
  eachAdditional: raised(lastIrtRow.eachAdditional),
};

export function withIrtYear(base, change = {}) {
  return { extends: base, tables: { calFreshIrt: { addRows: [{ ...NEXT_IRT_ROW, source: SOURCE, ...change }] } } };
}

const WAIVED = leaf("noticeWaived", "equal", true);

/** A variant that gives no notice to a household which waived it. Alone, it breaks the guarantees of `exemption`. */
export const WAIVER = {
  extends: "default",
  fields: { noticeWaived: described({ type: "boolean" }) },
  parameters: { noticeDays: { addValues: [{ when: WAIVED, value: 0, source: SOURCE }] } },
};

export const exemption = (change = {}) => ({
  name: "notice-waived",
  description: "Notice may be waived.",
  source: SOURCE,
  when: WAIVED,
  guarantees: [
    "type-2-has-ten-days",
    "no-notice-means-overissuance",
    "notice-deadline-leaves-ten-days",
    "earliest-decrease-leaves-ten-days",
  ],
  ...change,
});
