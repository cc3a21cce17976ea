/** Finds what the loader cannot: faults in what the rules do together. It searches first, and then proves. */

import type { Day } from "../../calendar/days";
import type { Rule } from "../../ruleset/model";
import type { Decider } from "../../runner/decider";
import { recordToObject } from "../../runner/record";
import type { AnalysisOptions, Verdict } from "../prover/types";
import { verdictOn } from "../prover/types";
import type { Sample } from "../search/sample";
import { sampleToRecord } from "../search/sample";
import { RECORDS_PER_PAUSE, searchRecords } from "../search/search";
import { BestExamples, shrink } from "../search/shrink";
import type { Finding, Invariant } from "./finding";
import { gapInvariants } from "./gaps";
import { guaranteeInvariants } from "./guarantees";
import { outcomeNameFindings } from "./outcome-names";
import { tableFindings } from "./tables";
import { UnreachedRules } from "./unreached-rules";
import { unusedFindings } from "./unused";
import { weakenedFindings } from "./weakened";

interface CheckOptions extends AnalysisOptions {
  runDate?: Day | null;
  /** How many records the search tries. */
  records?: number;
}

interface CheckReport {
  tried: number;
  findings: Finding[];
  /** One for each invariant. None without a prover. */
  verdicts: Verdict[];
}

export async function checkRules(decider: Decider, options: CheckOptions = {}): Promise<CheckReport> {
  const { runDate = null, records = 100_000, prover, pause } = options;
  const { ruleSet } = decider;
  const invariants = [...guaranteeInvariants(ruleSet), ...gapInvariants(ruleSet)].map((invariant) => ({
    invariant,
    examples: new BestExamples<Rule | undefined>(),
  }));
  const unreachedRules = new UnreachedRules(decider);

  let tried = 0;
  for await (const found of searchRecords(decider, records)) {
    unreachedRules.observe(found);
    for (const { invariant, examples } of invariants) {
      // One example is enough for a guarantee. A blank Apply Date gets one for each rule that can give it.
      const key = "every" in invariant.claim ? found.rule : undefined;
      if (invariant.isBrokenBy(found)) examples.offer(key, found.sample, found.result);
    }
    if (++tried % RECORDS_PER_PAUSE === 0) await pause?.("Searching");
  }

  const findings: Finding[] = [];
  const verdicts: Verdict[] = [];
  for (const { invariant, examples } of invariants) {
    await pause?.(`Proving ${invariant.text}`);
    const samples = [...examples.best.values()].map(({ sample }) => sample);
    if (prover && samples.length > 0) {
      verdicts.push({ question: invariant.text, verdict: "broken" });
    } else if (prover) {
      const proof = await prover.prove(decider, invariant.claim, invariant.isBrokenBy);
      verdicts.push(verdictOn(invariant.text, proof));
      if (proof.verdict === "broken") samples.push(proof.sample);
      if (proof.verdict === "undecided") findings.push(undecidedFinding(invariant, proof.why));
    }
    for (const sample of samples) findings.push(await brokenFinding(invariant, sample, decider));
  }

  findings.push(
    ...(await unreachedRules.findings(tried, options)),
    ...outcomeNameFindings(ruleSet),
    ...weakenedFindings(ruleSet),
    ...tableFindings(ruleSet, runDate),
    ...unusedFindings(ruleSet),
  );
  return { tried, verdicts, findings };
}

function undecidedFinding({ text, place }: Invariant, why: string): Finding {
  const fix = "The search found no fault, but that is no proof. Give a longer --time-limit, or simplify the rules.";
  return { severity: "warning", code: "undecided", message: `Undecided: ${text}: ${why}.`, fix, place };
}

/** The example is made simple first, but stays one that the same rule decides. */
async function brokenFinding(invariant: Invariant, sample: Sample, decider: Decider): Promise<Finding> {
  const { rule } = await decider.trace(sampleToRecord(decider.ruleSet.fields, sample));
  const example = await shrink(sample, decider, async (record) => {
    const trace = await decider.trace(record);
    return invariant.isBrokenBy(trace) && trace.rule === rule;
  });
  return invariant.findingFor(recordToObject(example), await decider.trace(example));
}
