import { createDecider } from "../../runner/decider";
import { startSweep } from "../../runner/sweep";
import { pluralize } from "../../support/text";
import { runBatch } from "../batch";
import { loadRulesForJob } from "../job";
import { type JobOptions, settingsFromOptions } from "../options";
import { printError, warn } from "../terminal";

export async function sweep(file: string | undefined, options: JobOptions): Promise<number> {
  const { runDate } = settingsFromOptions(options);
  const ruleSet = loadRulesForJob(options.rules, options);
  const started = startSweep(createDecider(ruleSet), runDate);
  const { benefitMonth, noticeDeadline, pastDeadline } = started.summary;
  if (pastDeadline) {
    warn(
      `The run date is past ${noticeDeadline}, the last mailing day for ${benefitMonth}: too late for notice of a decrease.`,
    );
  }
  const code = await runBatch(file, options, { ruleSet, ...started });
  printError(`${pluralize(started.summary.appliedAfterMonth, "record")} got an Apply Date after ${benefitMonth}.`);
  return code;
}
