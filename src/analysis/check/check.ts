import type { Day } from "../../calendar/days";
import type { Decider } from "../../runner/decider";
import { searchRecords } from "../search/search";
import { gapLint } from "./gaps";
import { guaranteeLint } from "./guarantees";
import { idleRuleLint } from "./idle-rules";
import type { Finding } from "./lint";
import { tableFindings } from "./tables";
import { unusedFindings } from "./unused";

interface CheckOptions {
  runDate?: Day | null;
  records?: number;
  /** Called now and then, so that a page can stay responsive, or give up by throwing. */
  pause?: () => Promise<void>;
}

interface CheckReport {
  tried: number;
  findings: Finding[];
}

/** What the loader cannot see in one file: faults in what the rules do together. */
export async function checkRules(
  decider: Decider,
  { runDate = null, records = 100_000, pause }: CheckOptions = {},
): Promise<CheckReport> {
  const lints = [guaranteeLint(decider), gapLint(decider), idleRuleLint(decider)];
  let tried = 0;
  for await (const found of searchRecords(decider, records)) {
    for (const lint of lints) lint.see(found);
    if (++tried % 100 === 0) await pause?.();
  }
  const findings: Finding[] = [];
  for (const lint of lints) findings.push(...(await lint.findings(tried)));
  return {
    tried,
    findings: [...findings, ...tableFindings(decider.ruleSet, runDate), ...unusedFindings(decider.ruleSet)],
  };
}
