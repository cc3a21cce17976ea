import { conditionsOfGuarantee, factsReadBy, namedConditionsIn, withInputs } from "../../ruleset/dependencies";
import { SECTION_LABELS } from "../../ruleset/format";
import { isSameJson } from "../../ruleset/merge/hash";
import type { Guarantee, RuleSet } from "../../ruleset/model";
import { placeOf } from "../../ruleset/parse/locations";
import type { Finding } from "./finding";

/** Each entry that a guarantee reads, however deep, as `section name`. */
function readBy(guarantee: Guarantee): string[] {
  const facts = [...withInputs(conditionsOfGuarantee(guarantee).flatMap(factsReadBy))];
  const conditions = [
    ...conditionsOfGuarantee(guarantee),
    ...facts.flatMap(({ cases = [] }) => cases.map(({ when }) => when)),
  ];
  return [
    ...facts.flatMap(({ name, table }) => [`facts ${name}`, `parameters ${name}`, `tables ${table?.name}`]),
    ...conditions.flatMap(namedConditionsIn).map(([name]) => `conditions ${name}`),
  ];
}

/** A proof says little when the guarantee itself has been taken away or changed. */
export function weakenedFindings(ruleSet: RuleSet): Finding[] {
  const { definition, guarantees } = ruleSet;
  const readers = new Map(guarantees.flatMap((each) => readBy(each).map((key) => [key, each.json.name])));
  const findings = definition.overridden.flatMap(({ section, name, json, at }): Finding[] => {
    const now = definition[section].get(name);
    const reader = readers.get(`${section} ${name}`);
    if (isSameJson(now, json) || (section !== "guarantees" && reader === undefined)) return [];
    const read = reader === undefined ? "" : `, which the guarantee "${reader}" reads`;
    const message = `A variant ${now ? "replaces" : "disables"} the ${SECTION_LABELS[section]} "${name}"${read}.`;
    const fix = "Make sure that the law allows it: the check no longer holds the rules to what it said.";
    return [{ severity: "warning", code: "guarantee-changed", message, fix, place: placeOf(at) }];
  });
  if (guarantees.length > 0) return findings;
  const fix = 'Add "guarantees", or extend a rule set that has them.';
  return [
    ...findings,
    {
      severity: "warning",
      code: "no-guarantees",
      message: "These rules have no guarantees, so nothing holds them to the law.",
      fix,
    },
  ];
}
