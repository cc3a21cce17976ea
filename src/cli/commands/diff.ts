import { dirname, relative } from "node:path";
import { exampleWriter, moveLayout } from "../../analysis/diff/move-layout";
import type { MoveProof } from "../../analysis/diff/move-search";
import { searchMoves } from "../../analysis/diff/move-search";
import { createMoveFinder, type Move, MoveCounts, type Sides } from "../../analysis/diff/moves";
import { describeOtherDifferences, describeRuleChanges } from "../../analysis/diff/rule-changes";
import { chooseFormat, createWriter, type Format } from "../../files/output/formats";
import { ownFieldNames, shippedRuleSets } from "../../files/rule-files";
import { shortestVariant } from "../../ruleset/merge/shortest-variant";
import { mergeFields } from "../../ruleset/merge-fields";
import { createDecider } from "../../runner/decider";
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

type DiffOptions = JobOptions & ProofOptions & { asVariant?: string };

interface Diff {
  sides: Sides;
  format: Format;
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
  const format = chooseFormat(options.format, options.output);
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
  const job = { sides, format, options, finish };
  const exitCode = await (file === undefined ? bySearch(job) : byCaseload(file, job));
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

async function bySearch({ sides, format, options, finish }: Diff): Promise<number> {
  const { runDate, benefitMonth, keep, sheet, inputFormat, column } = options;
  if (runDate ?? benefitMonth ?? keep ?? sheet ?? inputFormat ?? column) {
    throw new ApplyDateError("usage", "Those options are for a caseload. Name its file, or - for standard input.");
  }
  const outputs = await openOutputs(options);
  const writer =
    format === "table" ? exampleWriter : await createWriter(format, moveLayout([]), outputs.sink.isTerminal);
  const { tried, moves, proof } = await withProver(options, (analysis) => searchMoves(sides, analysis));
  const { add, send } = createBufferedWriter(outputs.sink, writer);
  const counts = new MoveCounts();
  for (const move of moves) {
    add(move);
    counts.add(move);
  }
  await send(true);
  const { moved, byProgram } = counts.toObject();
  const noMove = proof && {
    all: proof.all.verdict,
    byProgram: Object.fromEntries(proof.byProgram.map((each) => [each.question, each.verdict])),
  };
  await finish(outputs, { tried, kinds: moved, byProgram, noRecordMoves: noMove ?? null });

  printError(
    `${pluralize(moved, "kind")} of move in ${pluralize(tried, "record")} tried.${proof ? "" : ` ${noProof(options)}`}`,
    ...countLines("By program:", byProgram),
    ...(proof ? ["For every valid record:", ...indented(proofLines(proof))] : []),
  );
  return 0;
}

async function byCaseload(file: string, { sides, format, options, finish }: Diff): Promise<number> {
  const settings = settingsFromOptions(options);
  const layout = moveLayout(options.keep ?? []);
  const job = await openJob(
    file,
    options,
    {
      fields: mergeFields(sides[0].ruleSet.fields, sides[1].ruleSet.fields),
      ownFields: ownFieldNames(sides[0].ruleSet, sides[1].ruleSet),
    },
    settings,
  );
  const writer = await createWriter(format, layout, job.sink.isTerminal);
  const counts = new MoveCounts();
  const errorLines: number[] = [];
  let errors = 0;

  const moveOf = createMoveFinder(sides, settings, (old, now) => {
    if (old.errors && now.errors && ++errors <= MAX_LINES_NAMED) errorLines.push(old.record.line);
  });
  function item(move: Move, kept?: unknown[]): string {
    counts.add(move);
    return writer.item(move, kept);
  }
  const read = await streamRecords(job, { ...writer, item }, moveOf);

  const summary = { read, errors, ...counts.toObject() };
  await finish(job, summary);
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
