/** What the commands that stream a file of records share. */
import { setImmediate } from "node:timers/promises";
import type { Writer } from "../files/output/layout";
import { PendingBytes } from "../files/output/pending-bytes";
import { openSink, outlivingReader, type Sink } from "../files/output/sink";
import { refuseOverwrite } from "../files/output/targets";
import { openRecords } from "../files/records/open";
import type { RecordFile } from "../files/records/read";
import type { WantedColumns } from "../files/records/read-context";
import { findRules } from "../files/rule-files";
import { filesOf } from "../ruleset/format";
import { loadRuleSet } from "../ruleset/load";
import type { RuleSet } from "../ruleset/model";
import { createDecider, type Decider } from "../runner/decider";
import type { AskEngine } from "../runner/engine";
import { withHistory } from "../runner/history/history";
import type { InputRecord } from "../runner/record";
import type { Settings } from "../runner/settings";
import { type JobOptions, readContextFromOptions } from "./options";
import { startCatchingSignals, stopCatchingSignals, yieldToEventLoop } from "./signals";
import { clearProgress, startProgress } from "./terminal";

// With thousands of rules, or with no cache, a whole chunk of records would keep a signal waiting for too long.
const RECORDS_PER_YIELD = 16;

type OutputOptions = Pick<JobOptions, "output" | "summary"> & { asVariant?: string };

const pathsOf = ({ output, summary, asVariant }: OutputOptions) => [output, summary, asVariant];

/** Loads a rule set, and refuses an output that is one of its files. */
export function loadRulesForJob(name: string, options: OutputOptions): RuleSet {
  const found = findRules(name);
  refuseOverwrite(
    filesOf(found).map((file) => file.name),
    pathsOf(options),
  );
  return loadRuleSet(found);
}

/** The decider for a job's `--rules` and `--history`. */
export function deciderForJob(options: JobOptions, askEngine?: AskEngine): Decider {
  const decider = createDecider(loadRulesForJob(options.rules, options), askEngine);
  return options.history ? withHistory(decider) : decider;
}

export interface Outputs {
  sink: Sink;
  summarySink: Sink | undefined;
  variantSink: Sink | undefined;
}

interface Job extends Outputs {
  input: RecordFile;
}

export async function openOutputs(options: OutputOptions, ...inputs: string[]): Promise<Outputs> {
  refuseOverwrite(inputs, pathsOf(options));
  startCatchingSignals(inputs);
  const ifNamed = (path: string | undefined) => (path === undefined ? undefined : openSink(path).then(outlivingReader));
  return {
    sink: await openSink(options.output),
    summarySink: await ifNamed(options.summary),
    variantSink: await ifNamed(options.asVariant),
  };
}

/** Everything that can be refused is tried here, before any work. */
export async function openJob(
  file: string | undefined,
  options: Omit<JobOptions, "format">,
  wanted: WantedColumns,
  settings: Settings,
): Promise<Job> {
  const path = file === "-" ? undefined : file;
  const context = readContextFromOptions(options, { ...wanted, keep: options.keep ?? [] }, settings);
  const outputs = await openOutputs(options, path ?? "-");
  return { input: await openRecords(path, options.inputFormat, context), ...outputs };
}

/** Gathers a writer's text, and sends it on. */
export function createBufferedWriter<T>(sink: Sink, writer: Writer<T>) {
  const pending = new PendingBytes();
  pending.add(writer.head);
  return {
    add: (item: T, kept?: unknown[]): void => pending.add(writer.item(item, kept)),
    async send(isLast = false): Promise<void> {
      if (isLast) pending.add(writer.tail());
      const text = pending.take();
      const bytes = writer.pack?.(text, isLast) ?? text;
      if (isLast || (sink.isTerminal && bytes.length > 0)) clearProgress();
      if (bytes.length > 0) await sink.write(bytes);
    },
  };
}

/** Writes what `handleRecord` makes of each record, in order, a chunk of the input at a time. Null writes nothing. */
export async function streamRecords<T extends object>(
  { input, sink }: Job,
  writer: Writer<T>,
  handleRecord: (record: InputRecord) => Promise<T | null> | null,
): Promise<number> {
  const showProgress = startProgress(input.fractionRead);
  const { add, send } = createBufferedWriter(sink, writer);
  let count = 0;
  for await (const records of input.batches) {
    for (const record of records) {
      const item = await handleRecord(record);
      if (item !== null) add(item, record.kept);
      if (++count % RECORDS_PER_YIELD === 0) await yieldToEventLoop();
    }
    await send();
    showProgress(count);
    await yieldToEventLoop();
  }
  await send(true);
  return count;
}

/** The summary is written before any file appears, so a failure in it leaves none. */
export async function finishJob({ sink, summarySink, variantSink }: Outputs, summary?: object): Promise<void> {
  await summarySink?.write(`${JSON.stringify(summary, null, 2)}\n`);
  // A signal that is waiting gets its last chance to stop the job while no file has changed.
  await setImmediate();
  for (const each of [sink, summarySink, variantSink]) each?.commit();
  stopCatchingSignals();
}
