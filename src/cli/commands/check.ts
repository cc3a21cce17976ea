import { checkRules } from "../../analysis/check/check";
import type { Finding } from "../../analysis/check/lint";
import { nearbyRules, readRuleSet } from "../../files/rule-files";
import { createDecider } from "../../runner/decider";
import { ApplyDateError } from "../../support/errors";
import { counted } from "../../support/text";
import { settingsFrom } from "../job";
import { caseLines, faultLines, indented, print, reportingFaults } from "../report";

function findingLines({ severity, example, fixture, outcome, ...fault }: Finding): string[] {
  const shown = faultLines(severity === "warning" ? { ...fault, message: `Warning: ${fault.message}` } : fault);
  if (fixture) return [...shown, ...indented([`This record gets: ${outcome} As a fixture:`, ...caseLines(fixture)])];
  return example ? [...shown, ...indented(["For example:", JSON.stringify(example)])] : shown;
}

export function check(named: string | undefined, options: { rules?: string; runDate?: string }): Promise<number> {
  if (named !== undefined && options.rules !== undefined)
    throw new ApplyDateError("usage", "Name one rule set, not two.");
  const { runDate } = settingsFrom(options);
  const name = named ?? options.rules ?? nearbyRules(["."]);
  return reportingFaults(async () => {
    const ruleSet = readRuleSet(name);
    const { tried, findings } = await checkRules(createDecider(ruleSet), { runDate });
    const faults = findings.filter(({ severity }) => severity === "fault").length;
    await print([
      ...findings.flatMap(findingLines),
      `${name} (${ruleSet.hash}): ${counted(faults, "fault")}, ${counted(findings.length - faults, "warning")}.`,
      `Tried ${counted(ruleSet.rules.length, "rule")} and ${counted(ruleSet.guarantees.length, "guarantee")} on ${counted(tried, "record")}. This is a search, not a proof.`,
    ]);
    return faults > 0 ? 1 : 0;
  });
}
