/** The batch behind `run` and `sweep`: decide, write, count. */
import { chooseFormat, createWriter } from "../files/output/formats";
import { resultLayout } from "../files/output/results";
import type { RuleSet } from "../ruleset/model";
import type { Settings } from "../runner/settings";
import type { Decide } from "../runner/sweep";
import type { Result } from "../runner/types";
import { Tally } from "../support/tally";
import { counted, withCommas } from "../support/text";
import { finishJob, type JobOptions, openJob, stream } from "./job";
import { countLines, tell } from "./terminal";

interface Batch {
  ruleSet: RuleSet;
  settings: Settings;
  decide: Decide;
  /** More for the summary file, read when the batch ends. */
  summary?: object;
}

export async function runBatch(file: string | undefined, options: JobOptions, batch: Batch): Promise<number> {
  const format = chooseFormat(options.format, options.output);
  const layout = resultLayout(options.keep ?? []);
  const job = await openJob(file, options, batch.ruleSet, batch.settings);
  const writer = createWriter(format, layout, job.sink.isTerminal);

  const [reasons, warnings] = [new Tally(), new Tally()];
  let [decided, errors] = [0, 0];
  function item(result: Result, kept?: unknown[]): string {
    if (result.status === "error") {
      errors++;
    } else {
      decided++;
      reasons.add(result.applyReason ?? "(none)");
      for (const code of result.warnings) warnings.add(code);
    }
    return writer.item(result, kept);
  }
  const read = await stream(job, { ...writer, item }, batch.decide);

  const summary = {
    read,
    decided,
    errors,
    notSelected: read - decided - errors,
    byApplyReason: reasons.toObject(),
    byWarning: warnings.toObject(),
    ruleSet: batch.ruleSet.hash,
    ...batch.summary,
  };
  await finishJob(job, summary);
  tell(
    `${counted(read, "record")} read = ${withCommas(decided)} decided + ${counted(errors, "error")} + ${withCommas(summary.notSelected)} not selected. Rule set ${summary.ruleSet}.`,
    ...countLines("By Apply Reason:", summary.byApplyReason),
    ...countLines("By warning:", summary.byWarning),
  );
  return errors > 0 ? 1 : 0;
}
