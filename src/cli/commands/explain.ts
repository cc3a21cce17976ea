import { explain as explainTrace } from "../../explain/explain";
import { csvCell, jsonText, plainText, shownDate } from "../../files/output/cells";
import { chooseFormat, createWriter, type Layout, type Writer } from "../../files/output/formats";
import { keptColumns } from "../../files/output/results";
import { createDecider } from "../../runner/decider";
import type { Explanation } from "../../runner/types";
import { ApplyDateError } from "../../support/errors";
import { asText, printable, quote } from "../../support/text";
import { finishJob, type JobOptions, openJob, rulesFor, settingsFrom, stream } from "../job";

const COLUMNS = ["id", "caseId", "status", "applyDate", "applyReason", "explanation"];

function cellsOf({ result, text }: Explanation): unknown[] {
  const outcome = result.status === "error" ? ["", ""] : [shownDate(result.applyDate), result.applyReason];
  return [result.id, result.caseId, result.status, ...outcome, text];
}

function layoutOf(keep: string[]): Layout<Explanation> {
  const own = keptColumns(keep, [
    ...COLUMNS,
    "result",
    "outcome",
    "rule",
    "criteria",
    "steps",
    "missed",
    "warnings",
    "text",
  ]);
  return {
    json: (explanation, kept) => `${jsonText(explanation).slice(0, -1)}${own.json(kept)}}`,
    csvColumns: [...COLUMNS, ...keep],
    csv: (explanation, kept) => cellsOf(explanation).map(csvCell).join(",") + own.csv(kept),
    tableColumns: COLUMNS,
    tableCells: cellsOf,
  };
}

function sentences(keep: string[]): Writer<Explanation> {
  let count = 0;
  const own = (kept?: unknown[]): string =>
    keep.map((name, index) => `${printable(`  ${name}: ${plainText(kept?.[index])}`)}\n`).join("");
  return { head: "", item: ({ text }, kept) => `${count++ === 0 ? "" : "\n"}${text}\n${own(kept)}`, tail: () => "" };
}

export async function explain(file: string | undefined, options: JobOptions & { id?: string }): Promise<number> {
  const settings = settingsFrom(options);
  const { ruleSet, trace } = createDecider(rulesFor(options.rules, options));
  // Sentences are the point of this command, so a pipe gets them too.
  const format = chooseFormat(options.format, options.output, "table");
  const { id, keep = [] } = options;
  const job = await openJob(file, options, ruleSet, settings);
  const writer = format === "table" ? sentences(keep) : createWriter(format, layoutOf(keep), job.sink.isTerminal);

  let [explained, errors] = [0, 0];
  await stream(job, writer, (entry) => {
    if (id !== undefined && !entry.cells.slice(0, 2).some((cell) => cell !== null && asText(cell) === id)) return null;
    return trace(entry, settings).then((traced) => {
      explained++;
      if (traced.result.status === "error") errors++;
      return explainTrace(ruleSet, traced);
    });
  });
  if (id !== undefined && explained === 0)
    throw new ApplyDateError("usage", `No record has the id or caseId ${quote(id)}.`);
  await finishJob(job);
  return errors > 0 ? 1 : 0;
}
