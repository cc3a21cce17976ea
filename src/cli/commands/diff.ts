import { type Move, MoveCounts, moveOf, type Sides, searchMoves, sharedVocabulary } from "../../analysis/moves";
import { ruleChanges } from "../../analysis/rule-changes";
import { chooseFormat, createWriter, type Format } from "../../files/output/formats";
import { createDecider } from "../../runner/decider";
import type { Entry } from "../../runner/entry";
import type { Result } from "../../runner/types";
import { ApplyDateError } from "../../support/errors";
import { counted, withCommas } from "../../support/text";
import { finishJob, type JobOptions, openJob, openOutputs, rulesFor, settingsFrom, stream } from "../job";
import { exampleWriter, moveLayout } from "../move-layout";
import { indented } from "../report";
import { countLines, tell } from "../terminal";

const MOST_LINES_NAMED = 5;

export async function diff(old: string, now: string, file: string | undefined, options: JobOptions): Promise<number> {
  const sides: Sides = [createDecider(rulesFor(old, options)), createDecider(rulesFor(now, options))];
  const [{ ruleSet: before }, { ruleSet: after }] = sides;
  const format = chooseFormat(options.format, options.output);
  const changes = ruleChanges(before.definition, after.definition);
  const about = { old: before.hash, new: after.hash, changes };
  tell(
    `From ${old} (${before.hash}) to ${now} (${after.hash}):`,
    ...indented(changes.length > 0 ? changes : ["The rules are the same."]),
  );
  return file === undefined ? bySearch(sides, format, options, about) : byCaseload(file, sides, format, options, about);
}

async function bySearch(sides: Sides, format: Format, options: JobOptions, about: object): Promise<number> {
  const { runDate, benefitMonth, keep, sheet, inputFormat } = options;
  if (runDate ?? benefitMonth ?? keep ?? sheet ?? inputFormat) {
    throw new ApplyDateError("usage", "Those options are for a caseload. Name its file, or - for standard input.");
  }
  const outputs = openOutputs(options);
  const writer = format === "table" ? exampleWriter : createWriter(format, moveLayout([]), outputs.sink.isTerminal);
  const { tried, moves } = await searchMoves(sides);
  await outputs.sink.write(writer.head + moves.map((move) => writer.item(move)).join("") + writer.tail());
  const counts = new MoveCounts();
  for (const move of moves) counts.add(move);
  const { moved, byProgram } = counts.toObject();
  await finishJob(outputs, { tried, kinds: moved, byProgram, ...about });
  tell(
    `${counted(moved, "kind")} of move in ${counted(tried, "record")} tried. This is a search, not a proof.`,
    ...countLines("By program:", byProgram),
  );
  return 0;
}

async function byCaseload(
  file: string,
  sides: Sides,
  format: Format,
  options: JobOptions,
  about: object,
): Promise<number> {
  const settings = settingsFrom(options);
  const layout = moveLayout(options.keep ?? []);
  const job = await openJob(file, options, { ...sides[1].ruleSet, vocabulary: sharedVocabulary(sides) }, settings);
  const counts = new MoveCounts();
  const errorLines: number[] = [];
  let errors = 0;

  function compare(entry: Entry, old: Result, now: Result): Move | null {
    if (old.status === "error" && now.status === "error" && ++errors <= MOST_LINES_NAMED) errorLines.push(entry.line);
    const move = moveOf(entry, old, now);
    if (move) counts.add(move);
    return move;
  }
  const later = async (entry: Entry, old: Result | Promise<Result>, now: Result | Promise<Result>) =>
    compare(entry, await old, await now);
  const read = await stream(job, createWriter(format, layout, job.sink.isTerminal), (entry) => {
    const old = sides[0].decide(entry, settings);
    const now = sides[1].decide(entry, settings);
    return "then" in old || "then" in now ? later(entry, old, now) : compare(entry, old, now);
  });

  const summary = { read, errors, ...counts.toObject(), ...about };
  await finishJob(job, summary);
  const where = `${errors > 1 ? "lines" : "line"} ${errorLines.join(", ")}${errors > errorLines.length ? " and more" : ""}`;
  tell(
    `${counted(read, "record")} read, ${withCommas(summary.moved)} moved.`,
    ...(errors > 0
      ? [`${counted(errors, "record")} could not be decided by either rule set (${where}). The run command says why.`]
      : []),
    ...countLines("By program:", summary.byProgram),
    ...countLines("By Apply Reason, old -> new:", summary.byApplyReason),
    ...countLines("By Apply Date:", summary.byMonths),
  );
  return errors > 0 ? 1 : 0;
}
