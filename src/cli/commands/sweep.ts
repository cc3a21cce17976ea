import { createDecider } from "../../runner/decider";
import { startSweep } from "../../runner/sweep";
import { counted } from "../../support/text";
import { runBatch } from "../batch";
import { rulesFor } from "../job";
import { type JobOptions, settingsFrom } from "../options";
import { tell, warn } from "../terminal";

export async function sweep(file: string | undefined, options: JobOptions): Promise<number> {
  const { runDate } = settingsFrom(options);
  const ruleSet = rulesFor(options.rules, options);
  const started = startSweep(createDecider(ruleSet), runDate);
  const { benefitMonth, noticeDeadline, pastDeadline } = started.summary;
  if (pastDeadline) {
    warn(
      `The run date is past ${noticeDeadline}, the last mailing day for ${benefitMonth}: too late for notice of a decrease.`,
    );
  }
  const code = await runBatch(file, options, { ruleSet, ...started });
  tell(`${counted(started.summary.appliedAfterMonth, "record")} got an Apply Date after ${benefitMonth}.`);
  return code;
}
