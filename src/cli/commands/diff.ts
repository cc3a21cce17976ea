import { dirname, relative } from "node:path";
import { exampleWriter, moveLayout } from "../../analysis/diff/move-layout";
import type { MoveProof, MoveReport } from "../../analysis/diff/move-search";
import { searchMoves } from "../../analysis/diff/move-search";
import { createMoveFinder, type Move, MoveCounts, type Sides } from "../../analysis/diff/moves";
import { describeOtherDifferences, describeRuleChanges } from "../../analysis/diff/rule-changes";
import { chooseFormat, createWriter, type Format } from "../../files/output/formats";
import type { Writer } from "../../files/output/layout";
import { ownFieldNames, shippedRuleSets } from "../../files/rule-files";
import { shortestVariant } from "../../ruleset/merge/shortest-variant";
import { mergeFields } from "../../ruleset/merge-fields";
import { createDecider } from "../../runner/decider";
import { cellNamed, isBlank } from "../../runner/record";
import { ApplyDateError } from "../../support/errors";
import { formatJson } from "../../support/format-json";
import { joinWords, pluralize, withCommas } from "../../support/text";
import { fixturePlaces } from "../../testing/find-fixtures";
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
import { noProof, type ProofOptions, withProver } from "../proving";
import { indented, listSome } from "../report";
import { countLines, printError } from "../terminal";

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
  const otherDifferences = describeOtherDifferences(before, after);
  printError(
    `From ${old} (${before.hash}) to ${now} (${after.hash}):`,
    ...indented(changes.length > 0 ? changes.flatMap((change) => change.split("\n")) : ["The rules are the same."]),
  );

  async function finish(outputs: Outputs, summary: object): Promise<void> {
    const { asVariant } = options;
    const base = baseName(old, asVariant ?? ".");
    await outputs.variantSink?.write(`${formatJson(shortestVariant(before.definition, after.definition, base))}\n`);
    await finishJob(outputs, { ...summary, old: before.hash, new: after.hash, changes, otherDifferences });
    if (asVariant === undefined) return;
    printError(`Wrote ${asVariant}, which extends ${base}.`);
    const inherited = fixturePlaces(old);
    const leftOut = fixturePlaces(now).filter((place) => !inherited.includes(place));
    if (leftOut.length > 0)
      printError(
        `It has the rules alone. The fixtures in ${joinWords(leftOut)} were left out: copy any that you need.`,
      );
  }
  const job: Diff = { names: [old, now], sides, options, finish };
  if (file === undefined) refuseCaseloadOptions(options, format);
  let exitCode: number;
  if (format === "html") exitCode = await asMemo(file, job);
  else exitCode = await (file === undefined ? bySearch(format, job) : byCaseload(file, format, job));
  if (otherDifferences.length > 0) printError("Besides the results of records:", ...indented(otherDifferences));
  return exitCode;
}

function proofLines({ all, byProgram }: MoveProof): string[] {
  if (all.verdict === "proved") return ["proved  no record moves"];
  return byProgram.map(({ question: program, verdict, why }) => {
    if (verdict === "broken") return `found   some ${program} records move`;
    if (verdict === "proved") return `proved  no record moves in ${program}`;
    return `undecided whether any ${program} record moves: ${why}`;
  });
}

function refuseCaseloadOptions(options: DiffOptions, format: DiffOptions["format"]): void {
  const { runDate, benefitMonth, keep, sheet, inputFormat, column } = options;
  // A memo has another use for the run date: `check` warns of a table that ends soon after it.
  if ((format === "html" ? undefined : runDate) ?? benefitMonth ?? keep ?? sheet ?? inputFormat ?? column) {
    throw new ApplyDateError("usage", "Those options are for a caseload. Name its file, or - for standard input.");
  }
}

function summaryOfSearch({ tried, moves, proof }: MoveReport) {
  const counts = new MoveCounts();
  for (const move of moves) counts.add(move);
  const { moved, byProgram } = counts.toObject();
  const noMove = proof && {
    all: proof.all.verdict,
    byProgram: Object.fromEntries(proof.byProgram.map((each) => [each.question, each.verdict])),
  };
  return { tried, kinds: moved, byProgram, noRecordMoves: noMove ?? null };
}

async function bySearch(format: Format, { sides, options, finish }: Diff): Promise<number> {
  const outputs = await openOutputs(options);
  const writer =
    format === "table" ? exampleWriter : await createWriter(format, moveLayout([]), outputs.sink.isTerminal);
  const report = await withProver(options, (analysis) => searchMoves(sides, analysis));
  const { add, send } = createBufferedWriter(outputs.sink, writer);
  for (const move of report.moves) add(move);
  await send(true);
  const summary = summaryOfSearch(report);
  await finish(outputs, summary);

  const { tried, proof } = report;
  printError(
    `${pluralize(summary.kinds, "kind")} of move in ${pluralize(tried, "record")} tried.${proof ? "" : ` ${noProof(options)}`}`,
    ...countLines("By program:", summary.byProgram),
    ...(proof ? ["For every valid record:", ...indented(proofLines(proof))] : []),
  );
  return 0;
}

/** Decides each record of a caseload by both rule sets. `writerFor` gives what writes the moves. */
async function readCaseload(
  file: string,
  { sides, options }: Diff,
  writerFor: (isTerminal: boolean) => Promise<Writer<Move>>,
) {
  const settings = settingsFromOptions(options);
  const ownFields = ownFieldNames(sides[0].ruleSet, sides[1].ruleSet);
  const blankFields = new Set(ownFields);
  const job = await openJob(
    file,
    options,
    {
      fields: mergeFields(sides[0].ruleSet.fields, sides[1].ruleSet.fields),
      ownFields,
    },
    settings,
  );
  const writer = await writerFor(job.sink.isTerminal);
  const counts = new MoveCounts();
  const errorLines: number[] = [];
  let errors = 0;

  const moveOf = createMoveFinder(sides, settings, (old, now) => {
    if (old.errors && now.errors && ++errors <= MAX_LINES_NAMED) errorLines.push(old.record.line);
    for (const name of blankFields) if (!isBlank(cellNamed(old.record, name))) blankFields.delete(name);
  });
  function item(move: Move, kept?: unknown[]): string {
    counts.add(move);
    return writer.item(move, kept);
  }
  const read = await streamRecords(job, { ...writer, item }, moveOf);
  return { outputs: job, summary: { read, errors, ...counts.toObject() }, errorLines, blankFields: [...blankFields] };
}

/** Gives the exit code. */
function reportCaseload({ summary, errorLines }: Awaited<ReturnType<typeof readCaseload>>): number {
  const { read, errors } = summary;
  const where = `${errors > 1 ? "lines" : "line"} ${listSome(errorLines, errors)}`;
  printError(
    `${pluralize(read, "record")} read, ${withCommas(summary.moved)} moved.`,
    ...(errors > 0
      ? [`${pluralize(errors, "record")} could not be decided by either rule set (${where}). The run command says why.`]
      : []),
    ...countLines("By program:", summary.byProgram),
    ...countLines("By Apply Reason, old -> new:", summary.byApplyReason),
    ...countLines("By Apply Date:", summary.byMonths),
  );
  return errors > 0 ? 1 : 0;
}

async function byCaseload(file: string, format: Format, diff: Diff): Promise<number> {
  const layout = moveLayout(diff.options.keep ?? []);
  const caseload = await readCaseload(file, diff, (isTerminal) => createWriter(format, layout, isTerminal));
  await diff.finish(caseload.outputs, caseload.summary);
  return reportCaseload(caseload);
}

const NO_WRITER: Writer<Move> = { head: "", item: () => "", tail: () => "" };

async function asMemo(file: string | undefined, diff: Diff): Promise<number> {
  const { names, sides, options, finish } = diff;
  if (options.keep) throw new ApplyDateError("usage", "A memo shows no record of the caseload. Leave out --keep.");
  const caseload = file === undefined ? undefined : await readCaseload(file, diff, async () => NO_WRITER);
  const outputs = caseload?.outputs ?? (await openOutputs(options));
  const { html, cautionCount, search } = await (await import("../memo")).makeMemo(
    names,
    sides,
    caseload && { ...caseload.summary, blankFields: caseload.blankFields },
    options,
  );
  await outputs.sink.write(html);
  await finish(outputs, caseload?.summary ?? summaryOfSearch(search));
  const exitCode = caseload ? reportCaseload(caseload) : 0;
  const cautions =
    cautionCount > 0
      ? `${pluralize(cautionCount, "point")} that a signer must not miss`
      : "nothing to warn a signer of";
  printError(`Wrote ${options.output ?? "the memo"}. It has ${cautions}.`);
  return exitCode;
}
