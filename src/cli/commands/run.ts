import { runEngine } from "../../runner/engine";
import { withCache } from "../../runner/event-cache";
import { runBatch } from "../batch";
import { deciderForJob } from "../job";
import { type JobOptions, settingsFromOptions } from "../options";

export function run(file: string | undefined, options: JobOptions & { cache: boolean }): Promise<number> {
  const settings = settingsFromOptions(options);
  const { ruleSet, decide } = deciderForJob(options, options.cache ? withCache(runEngine) : runEngine);
  return runBatch(file, options, { ruleSet, settings, decide: (record) => decide(record, settings) });
}
