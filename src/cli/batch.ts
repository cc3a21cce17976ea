/** The batch behind `run` and `sweep`: decide, write, count. */

import { version } from "../../package.json";
import { isoDay, isoMonth } from "../calendar/days";
import { chooseFormat, createWriter } from "../files/output/formats";
import { resultLayout } from "../files/output/results";
import { ownFieldNames } from "../files/rule-files";
import type { RuleSet } from "../ruleset/model";
import type { Decision } from "../runner/decision";
import { DecisionCounts } from "../runner/decision-counts";
import type { Settings } from "../runner/settings";
import type { SweepJob } from "../runner/sweep";
import { pluralize, withCommas } from "../support/text";
import { finishJob, openJob, streamRecords } from "./job";
import type { JobOptions } from "./options";
import { countLines, printError } from "./terminal";

interface Batch {
  ruleSet: RuleSet;
  settings: Settings;
  decide: SweepJob["decide"];
  /** More for the summary file, read when the batch ends. */
  summary?: object;
}

export async function runBatch(file: string | undefined, options: JobOptions, batch: Batch): Promise<number> {
  const { ruleSet } = batch;
  const format = chooseFormat(options.format, options.output);
  const layout = resultLayout(ruleSet, options.keep ?? []);
  const job = await openJob(
    file,
    options,
    { fields: ruleSet.fields, ownFields: ownFieldNames(ruleSet) },
    batch.settings,
  );
  const writer = await createWriter(format, layout, job.sink.isTerminal);

  const counts = new DecisionCounts(ruleSet);
  function item(decision: Decision, kept?: unknown[]): string {
    counts.add(decision);
    return writer.item(decision, kept);
  }
  const read = await streamRecords(job, { ...writer, item }, batch.decide);

  const { decided, errors, ...tallies } = counts.toObject();
  const notSelected = read - decided - errors;
  const { runDate, benefitMonth } = batch.settings;
  await finishJob(job, {
    read,
    decided,
    errors,
    notSelected,
    ...tallies,
    ruleSet: ruleSet.hash,
    version,
    runDate: runDate === null ? null : isoDay(runDate),
    benefitMonth: benefitMonth === null ? null : isoMonth(benefitMonth),
    ...batch.summary,
  });
  const { maxErrors = 0 } = options;
  printError(
    `${pluralize(read, "record")} read = ${withCommas(decided)} decided + ${pluralize(errors, "error")} + ${withCommas(notSelected)} not selected. Rule set ${ruleSet.hash}.`,
    ...countLines("By Apply Reason:", tallies.byApplyReason),
    ...countLines("By warning:", tallies.byWarning),
    ...countLines("Errors by field:", tallies.byErrorField),
    ...(maxErrors > 0 && errors > maxErrors ? [`That is more errors than the ${withCommas(maxErrors)} allowed.`] : []),
  );
  return errors > maxErrors ? 1 : 0;
}
