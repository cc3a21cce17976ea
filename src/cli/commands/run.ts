import { createDecider } from "../../runner/decider";
import { runBatch } from "../batch";
import { rulesFor } from "../job";
import { type JobOptions, settingsFrom } from "../options";

export function run(file: string | undefined, options: JobOptions): Promise<number> {
  const settings = settingsFrom(options);
  const { ruleSet, decide } = createDecider(rulesFor(options.rules, options));
  return runBatch(file, options, { ruleSet, settings, decide: (entry) => decide(entry, settings) });
}
