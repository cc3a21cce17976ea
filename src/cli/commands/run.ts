import { createDecider } from "../../runner/decider";
import { runBatch } from "../batch";
import { loadRulesForJob } from "../job";
import { type JobOptions, settingsFromOptions } from "../options";

export function run(file: string | undefined, options: JobOptions): Promise<number> {
  const settings = settingsFromOptions(options);
  const { ruleSet, decide } = createDecider(loadRulesForJob(options.rules, options));
  return runBatch(file, options, { ruleSet, settings, decide: (record) => decide(record, settings) });
}
