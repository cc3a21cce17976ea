/** What the commands that stream a file of records share. */
import { setImmediate } from "node:timers/promises";
import type { Format, Writer } from "../files/output/formats";
import { PendingBytes } from "../files/output/pending-bytes";
import { openSink, refuseOverwrite, type Sink } from "../files/output/sink";
import { type InputFormat, openRecords, type RecordFile } from "../files/records/open";
import { findRules } from "../files/rule-files";
import { type DateOrder, readDate } from "../files/spelling/dates";
import { filesOf } from "../ruleset/format";
import { loadRuleSet } from "../ruleset/load";
import type { RuleSet } from "../ruleset/model";
import type { Entry } from "../runner/entry";
import { programsWithoutReason } from "../runner/record";
import { type Settings, settingsOf } from "../runner/settings";
import { ApplyDateError } from "../support/errors";
import { quote } from "../support/text";
import { catchSignals } from "./signals";
import { clearProgress, startProgress, warn } from "./terminal";

export interface JobOptions {
  rules: string;
  runDate?: string;
  benefitMonth?: string;
  format?: Format;
  output?: string;
  summary?: string;
  inputFormat?: InputFormat;
  dateOrder?: DateOrder;
  sheet?: string;
  keep?: string[];
}

/** Options take the same spellings as a file's cells. */
export function settingsFrom({ runDate, benefitMonth, dateOrder }: Partial<JobOptions>): Settings {
  const read = (flag: string, text: string | undefined, wanted: "date" | "month"): string | undefined => {
    if (text === undefined || text === "today") return text;
    const date = readDate(text.trim(), wanted, dateOrder);
    if (typeof date === "string") return date;
    throw new ApplyDateError("usage", `${flag} ${quote(text)} ${date.why}`);
  };
  return settingsOf({
    runDate: read("--run-date", runDate, "date"),
    benefitMonth: read("--benefit-month", benefitMonth, "month"),
  });
}

/** Loads a rule set, and refuses an output that is one of its files. */
export function rulesFor(name: string, { output, summary }: JobOptions): RuleSet {
  const found = findRules(name);
  refuseOverwrite(
    filesOf(found).map((file) => file.name),
    [output, summary],
  );
  return loadRuleSet(found);
}

interface Job {
  input: RecordFile;
  sink: Sink;
  summarySink: Sink | undefined;
}

export function openOutputs({ output, summary }: JobOptions, ...inputs: string[]): Omit<Job, "input"> {
  refuseOverwrite(inputs, [output, summary]);
  catchSignals(true);
  return { sink: openSink(output), summarySink: summary === undefined ? undefined : openSink(summary) };
}

/** Everything that can be refused is tried here, before any work. */
export async function openJob(
  file: string | undefined,
  options: JobOptions,
  ruleSet: RuleSet,
  settings: Settings,
): Promise<Job> {
  const path = file === "-" ? undefined : file;
  const outputs = openOutputs(options, path ?? "-");
  const input = await openRecords(path, options.inputFormat, {
    vocabulary: ruleSet.vocabulary,
    withoutReason: programsWithoutReason(ruleSet),
    supplied: Object.entries(settings).flatMap(([name, day]) => (day === null ? [] : [name])),
    keep: options.keep ?? [],
    dateOrder: options.dateOrder,
    sheet: options.sheet,
    warn,
  });
  return { input, ...outputs };
}

/** Writes what `process` makes of each record, in order, a chunk of the input at a time. Null writes nothing. */
export async function stream<T extends object>(
  { input, sink }: Job,
  writer: Writer<T>,
  process: (entry: Entry) => T | null | Promise<T | null>,
): Promise<number> {
  const showProgress = startProgress(input.fractionRead);
  let records = 0;
  const pending = new PendingBytes();
  pending.add(writer.head);
  for await (const entries of input.batches) {
    for (const entry of entries) {
      const made = process(entry);
      const item = made !== null && "then" in made ? await made : made;
      if (item !== null) pending.add(writer.item(item, entry.kept));
    }
    records += entries.length;
    const bytes = pending.take();
    if (sink.isTerminal && bytes.length > 0) clearProgress();
    if (bytes.length > 0) await sink.write(bytes);
    showProgress(records);
    // A workbook is read from memory, with no wait in which a signal could be heard.
    await setImmediate();
  }
  clearProgress();
  pending.add(writer.tail());
  await sink.write(pending.take());
  return records;
}

/** The summary is written before either file appears, so a failure in it leaves neither. */
export async function finishJob({ sink, summarySink }: Omit<Job, "input">, summary?: object): Promise<void> {
  await summarySink?.write(`${JSON.stringify(summary, null, 2)}\n`);
  await setImmediate();
  sink.commit();
  summarySink?.commit();
  catchSignals(false);
}
