import { remarksOn, type Standing } from "../../analysis/check/check";
import { describeShare } from "../../analysis/check/exemptions";
import type { Finding } from "../../analysis/check/finding";
import { guaranteeQuestion } from "../../analysis/check/guarantees";
import type { Verdict } from "../../analysis/prover/types";
import { findRules, nearbyRules } from "../../files/rule-files";
import { loadRuleSet } from "../../ruleset/load";
import { createDecider } from "../../runner/decider";
import { ApplyDateError } from "../../support/errors";
import { pluralize } from "../../support/text";
import { checkFiles, describeBases } from "../checking";
import { settingsFromOptions } from "../options";
import { noProof, type ProofOptions, verdictLines, withProver } from "../proving";
import { caseLines, faultLines, indented, print, reportingFaults } from "../report";
import { warnOfUnusedFolder } from "../working-folder";

const PREFIXES = { fault: "", warning: "Warning: ", note: "Note: " };

function findingLines({ severity, example, fixture, outcome, ...fault }: Finding): string[] {
  const shown = faultLines({ ...fault, message: PREFIXES[severity] + fault.message });
  if (fixture) return [...shown, ...indented([`This record gets: ${outcome} As a fixture:`, ...caseLines(fixture)])];
  return example ? [...shown, ...indented(["For example:", JSON.stringify(example)])] : shown;
}

function withRemarks(verdict: Verdict, standings: Standing[]): Verdict {
  const standing = standings.find(({ guarantee }) => guaranteeQuestion(guarantee) === verdict.question);
  const remarks = [...(verdict.why ? [verdict.why] : []), ...(standing ? remarksOn(standing) : [])];
  return { ...verdict, why: remarks.join("; ") };
}

function searchRemarks(standings: Standing[]): string[] {
  return standings
    .filter((standing) => remarksOn(standing).length > 0)
    .map((standing) => `${guaranteeQuestion(standing.guarantee)}: ${remarksOn(standing).join("; ")}`);
}

interface CheckOptions extends ProofOptions {
  rules?: string;
  runDate?: string;
  requireProof?: boolean;
}

export function check(named: string | undefined, options: CheckOptions): Promise<number> {
  if (named !== undefined && options.rules !== undefined)
    throw new ApplyDateError("usage", "Name one rule set, not two.");
  const { runDate } = settingsFromOptions(options);
  if (named === undefined && options.rules === undefined) warnOfUnusedFolder();
  const name = named ?? options.rules ?? nearbyRules(["."]);
  return reportingFaults(async () => {
    const found = findRules(name);
    const ruleSet = loadRuleSet(found);
    const { tried, verdicts, standings, exemptionShares, findings } = await withProver(options, (analysis) =>
      checkFiles(found, createDecider(ruleSet), { runDate, ...analysis }),
    );
    const bases = describeBases(found);
    const count = (wanted: string): number => findings.filter(({ severity }) => severity === wanted).length;
    const searched = `Tried ${pluralize(ruleSet.rules.length, "rule")} and ${pluralize(ruleSet.guarantees.length, "guarantee")} on ${pluralize(tried, "record")}.`;
    const isUnproved = verdicts.length === 0 || findings.some(({ code }) => code === "undecided");
    const lacksProof = options.requireProof === true && isUnproved;
    await print([
      // A variant of the wrong base passes everything, so the base is the first thing that is said.
      ...(bases ? [`${name} extends ${bases}.`] : []),
      ...findings.flatMap(findingLines),
      `${name} (${ruleSet.hash}): ${pluralize(count("fault"), "fault")}, ${pluralize(count("warning"), "warning")}.`,
      ...(verdicts.length > 0
        ? verdictLines(
            `${searched} For every valid record:`,
            verdicts.map((each) => withRemarks(each, standings)),
          )
        : [`${searched} ${noProof(options)}`, ...indented(searchRemarks(standings))]),
      ...exemptionShares.map((each) => `The exemption ${each.exemption.json.name} ${describeShare(each, "name")}.`),
      ...(lacksProof ? ["Not every question was proved, which --require-proof asks for."] : []),
    ]);
    return count("fault") > 0 || lacksProof ? 1 : 0;
  });
}
