import { dirname, relative } from "node:path";
import { describeChangedKeys } from "../../analysis/diff/changed-keys";
import { createMonthCounter } from "../../analysis/diff/month-counts";
import { MoveCounts } from "../../analysis/diff/move-counts";
import { createExampleWriter, moveLayout } from "../../analysis/diff/move-layout";
import { searchMoves } from "../../analysis/diff/move-search";
import { createMoveFinder, type Move, type Sides } from "../../analysis/diff/moves";
import { describeNewExemptions, describeRuleChanges } from "../../analysis/diff/rule-changes";
import { chooseFormat, createWriter, type Format } from "../../files/output/formats";
import type { Writer } from "../../files/output/layout";
import { refuseOverwrite } from "../../files/output/targets";
import { ownFieldNames, shippedRuleSets } from "../../files/rule-files";
import { shortestVariant } from "../../ruleset/merge/shortest-variant";
import { mergeFields } from "../../ruleset/merge-fields";
import { createDecider } from "../../runner/decider";
import { withHistory } from "../../runner/history/history";
import type { InputRecord } from "../../runner/record";
import { ApplyDateError } from "../../support/errors";
import { formatJson } from "../../support/format-json";
import { pluralize } from "../../support/text";
import {
  type CaseloadReport,
  caseloadLines,
  searchLines,
  summaryOfCaseload,
  summaryOfSearch,
  verdictsByEffect,
} from "../diff-report";
import {
  createBufferedWriter,
  finishJob,
  loadRulesForJob,
  type Outputs,
  openJob,
  openOutputs,
  streamRecords,
} from "../job";
import { type JobOptions, settingsFromOptions } from "../options";
import { type ProofOptions, withProver } from "../proving";
import { indented } from "../report";
import { printError } from "../terminal";

const MAX_LINES_NAMED = 5;

type DiffOptions = Omit<JobOptions, "format"> & ProofOptions & { format?: Format | "html"; asVariant?: string };

interface Diff {
  names: [old: string, now: string];
  sides: Sides;
  options: DiffOptions;
  finish(outputs: Outputs, summary: object): Promise<void>;
}

/** What a variant in `file` must write to extend `old`. */
function baseName(old: string, file: string): string {
  const shippedNames = shippedRuleSets();
  if (shippedNames.has(old)) return old;
  const path = relative(dirname(file), old).replaceAll("\\", "/") || ".";
  // A folder of the user's may have a shipped rule set's name.
  return shippedNames.has(path) ? `./${path}` : path;
}

export async function diff(old: string, now: string, file: string | undefined, options: DiffOptions): Promise<number> {
  const sides: Sides = [createDecider(loadRulesForJob(old, options)), createDecider(loadRulesForJob(now, options))];
  const [{ ruleSet: before }, { ruleSet: after }] = sides;
  const isMemo = options.format === "html" || (!options.format && /\.html?$/i.test(options.output ?? ""));
  const format = isMemo ? "html" : chooseFormat(options.format as Format | undefined, options.output);
  const changes = describeRuleChanges(before, after);
  const exemptions = describeNewExemptions(before, after);
  const otherDifferences = [...describeChangedKeys(before, after), ...exemptions];
  printError(
    `From ${old} (${before.hash}) to ${now} (${after.hash}):`,
    ...indented(changes.length > 0 ? changes.flatMap((change) => change.split("\n")) : ["The rules are the same."]),
  );
  if (!isMemo && changes.length > 0)
    printError("This checks no guarantee or fixture. For those too, add -o memo.html.");

  async function finish(outputs: Outputs, summary: object): Promise<void> {
    const { asVariant } = options;
    const base = baseName(old, asVariant ?? ".");
    await outputs.variantSink?.write(`${formatJson(shortestVariant(before.definition, after.definition, base))}\n`);
    await finishJob(outputs, { ...summary, old: before.hash, new: after.hash, changes, otherDifferences });
    if (asVariant === undefined) return;
    printError(`Wrote ${asVariant}, which extends ${base}.`);
    printError(...(await (await import("../fixture-sets")).describeLeftOut(old, now, options)));
  }
  const job: Diff = { names: [old, now], sides, options, finish };
  if (file === undefined) refuseCaseloadOptions(options, format);
  let exitCode: number;
  if (format === "html") exitCode = await asMemo(file, job);
  else exitCode = await (file === undefined ? bySearch(format, job) : byCaseload(file, format, job));
  if (exemptions.length > 0) printError(...exemptions);
  return exitCode;
}

function refuseCaseloadOptions(options: DiffOptions, format: DiffOptions["format"]): void {
  const { runDate, benefitMonth, keep, sheet, inputFormat, column, history } = options;
  // A memo has another use for the run date: `check` warns of a table that ends soon after it.
  if ((format === "html" ? undefined : runDate) ?? benefitMonth ?? keep ?? sheet ?? inputFormat ?? column ?? history) {
    throw new ApplyDateError("usage", "Those options are for a caseload. Name its file, or - for standard input.");
  }
}

async function bySearch(format: Format, { sides, options, finish }: Diff): Promise<number> {
  const outputs = await openOutputs(options);
  const writer =
    format === "table" ? createExampleWriter() : await createWriter(format, moveLayout([]), outputs.sink.isTerminal);
  const report = await withProver(options, (analysis) => searchMoves(sides, analysis));
  const { add, send } = createBufferedWriter(outputs.sink, writer);
  for (const move of report.moves) add(move);
  await send(true);
  await finish(outputs, summaryOfSearch(report));
  printError(...searchLines(report, sides, options));
  return 0;
}

/** Decides each record of a caseload by both rule sets. `writerFor` gives what writes the moves. */
async function readCaseload(
  file: string,
  { sides, options }: Diff,
  writerFor: (isTerminal: boolean) => Promise<Writer<Move>>,
  onRecord?: (record: InputRecord, move: Move | null) => Promise<void>,
): Promise<{ outputs: Outputs; report: CaseloadReport }> {
  const settings = settingsFromOptions(options);
  const deciders: Sides = options.history ? [withHistory(sides[0]), withHistory(sides[1])] : sides;
  const [{ ruleSet: old }, { ruleSet: now }] = deciders;
  const wanted = { fields: mergeFields(old.fields, now.fields), ownFields: ownFieldNames(old, now) };
  const job = await openJob(file, options, wanted, settings);
  const counts = new MoveCounts();
  const errorLines: number[] = [];
  let errors = 0;
  const months = options.history ? createMonthCounter(wanted.fields, settings) : undefined;

  const moveOf = createMoveFinder(deciders, settings, (before, after) => {
    months?.add(before, after);
    if (before.errors && after.errors && ++errors <= MAX_LINES_NAMED) errorLines.push(before.record.line);
  });
  const read = await streamRecords(job, await writerFor(job.sink.isTerminal), async (record) => {
    const move = await moveOf(record);
    if (move) counts.add(move);
    if (onRecord) await onRecord(record, move);
    return move;
  });
  return { outputs: job, report: { read, errors, errorLines, counts, months: months?.counts } };
}

async function byCaseload(file: string, format: Format, diff: Diff): Promise<number> {
  const layout = moveLayout(diff.options.keep ?? []);
  const { outputs, report } = await readCaseload(file, diff, (isTerminal) => createWriter(format, layout, isTerminal));
  await diff.finish(outputs, summaryOfCaseload(report));
  printError(...caseloadLines(report, diff.sides));
  return report.errors > 0 ? 1 : 0;
}

const NO_WRITER: Writer<Move> = { head: "", item: () => "", tail: () => "" };

async function asMemo(file: string | undefined, diff: Diff): Promise<number> {
  const { names, sides, options, finish } = diff;
  if (options.keep) throw new ApplyDateError("usage", "A memo shows no record of the caseload. Leave out --keep.");
  const { makeMemo, memoInputs, watchCaseload } = await import("../memo/make-memo");
  refuseOverwrite(memoInputs(names), [options.output, options.summary, options.asVariant]);
  const watcher = watchCaseload(sides, settingsFromOptions(options));
  const caseload =
    file === undefined ? undefined : await readCaseload(file, diff, async () => NO_WRITER, watcher.observe);
  const outputs = caseload?.outputs ?? (await openOutputs(options));
  const report = caseload?.report;
  const { html, pointCount, search } = await makeMemo(
    names,
    sides,
    report && { ...report, ...watcher.seen() },
    options,
  );
  await outputs.sink.write(html);
  await finish(
    outputs,
    report ? { ...summaryOfCaseload(report), noRecordHas: verdictsByEffect(search) } : summaryOfSearch(search),
  );
  const points = pointCount > 0 ? ` It has ${pluralize(pointCount, "point")} that a signer must not miss.` : "";
  printError(...(report ? caseloadLines(report, sides) : []), `Wrote ${options.output ?? "the memo"}.${points}`);
  return report?.errors ? 1 : 0;
}
