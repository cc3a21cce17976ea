import { csvCell, jsonText, shownDate } from "../../files/output/cells";
import { chooseFormat, createWriter, type Layout, type Writer } from "../../files/output/formats";
import { readRuleSet } from "../../files/rule-files";
import { createDecider } from "../../runner/decider";
import { explain as explainTrace } from "../../runner/explain";
import type { Explanation } from "../../runner/types";
import { ApplyDateError } from "../../support/errors";
import { asText, quote } from "../../support/text";
import { finishJob, type JobOptions, openJob, settingsFrom, stream } from "../job";

const COLUMNS = ["id", "caseId", "status", "applyDate", "applyReason", "explanation"];

function cellsOf({ result, text }: Explanation): unknown[] {
  const outcome = result.status === "error" ? ["", ""] : [shownDate(result.applyDate), result.applyReason];
  return [result.id, result.caseId, result.status, ...outcome, text];
}

const LAYOUT: Layout<Explanation> = {
  json: (explanation) => jsonText(explanation),
  csvColumns: COLUMNS,
  csv: (explanation) => cellsOf(explanation).map(csvCell).join(","),
  tableColumns: COLUMNS,
  tableCells: cellsOf,
};

function sentences(): Writer<Explanation> {
  let count = 0;
  return { head: "", item: ({ text }) => `${count++ === 0 ? "" : "\n"}${text}\n`, tail: () => "" };
}

export async function explain(file: string | undefined, options: JobOptions & { id?: string }): Promise<number> {
  const settings = settingsFrom(options);
  const { ruleSet, trace } = createDecider(readRuleSet(options.rules));
  // Sentences are the point of this command, so a pipe gets them too.
  const format = chooseFormat(options.format, options.output, "table");
  const job = await openJob(file, options, ruleSet, settings);
  const writer = format === "table" ? sentences() : createWriter(format, LAYOUT, job.sink.isTerminal);

  const { id } = options;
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
