import { readRuleSet } from "../../files/rule-files";
import { createDecider } from "../../runner/decider";
import { runBatch } from "../batch";
import { type JobOptions, settingsFrom } from "../job";

export function run(file: string | undefined, options: JobOptions): Promise<number> {
  const settings = settingsFrom(options);
  const { ruleSet, decide } = createDecider(readRuleSet(options.rules));
  return runBatch(file, options, { ruleSet, settings, decide: (entry) => decide(entry, settings) });
}
