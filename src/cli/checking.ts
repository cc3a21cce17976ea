/** All that `check` finds in a rule set's files. The memo reports the same. */

import { type CheckOptions, type CheckReport, checkRules } from "../analysis/check/check";
import type { Finding } from "../analysis/check/finding";
import { type FoundRules, findOriginal, listVariants, nameOfRules, readRuleSet } from "../files/rule-files";
import { loadRuleSet } from "../ruleset/load";
import type { Decider } from "../runner/decider";
import { ApplyDateError } from "../support/errors";

/** An edit to a folder can break the variants that rest on it. */
function variantFindings({ base, variants }: FoundRules): Finding[] {
  return (variants.length > 0 ? [] : [...listVariants(base).values()]).flatMap((path): Finding[] => {
    try {
      readRuleSet(path);
      return [];
    } catch (error) {
      if (!(error instanceof ApplyDateError) || error.faults.length === 0) throw error;
      return error.faults.map((fault) => ({ ...fault, severity: "fault" }));
    }
  });
}

export async function checkFiles(
  found: FoundRules,
  decider: Decider,
  options: Omit<CheckOptions, "original">,
): Promise<CheckReport> {
  const originalFiles = findOriginal(found);
  const original = originalFiles && loadRuleSet(originalFiles).definition;
  const inVariants = variantFindings(found);
  const report = await checkRules(decider, { ...options, original });
  return { ...report, findings: [...report.findings, ...inVariants] };
}

/** What a variant extends, as in "kern.json, which extends default". Undefined for rules that are no variant. */
export function describeBases({ base, variants }: FoundRules): string | undefined {
  if (variants.length === 0) return undefined;
  const bases = [base, ...variants.slice(0, -1).map((file) => file.name)];
  return bases.map(nameOfRules).toReversed().join(", which extends ");
}
