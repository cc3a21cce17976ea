import { explain as explainTrace } from "../../explain/explain";
import { plainText } from "../../files/output/cells";
import { chooseFormat, createWriter } from "../../files/output/formats";
import { type Column, plainLayout, type Writer } from "../../files/output/layout";
import { ownFieldNames } from "../../files/rule-files";
import type { InputRecord } from "../../runner/record";
import { cellNamed, isBlank } from "../../runner/record";
import { readResultField } from "../../runner/result";
import type { Explanation } from "../../runner/types";
import { ApplyDateError } from "../../support/errors";
import { asText, printable, quote } from "../../support/text";
import { deciderForJob, finishJob, openJob, streamRecords } from "../job";
import { type JobOptions, settingsFromOptions } from "../options";
import { printError } from "../terminal";

const FIELDS = { id: "id", caseId: "id", status: "text", applyDate: "date", applyReason: "text" } as const;
const COLUMNS: Column<Explanation>[] = [
  ...Object.entries(FIELDS).map(
    ([name, kind]): Column<Explanation> => ({
      name,
      kind,
      cell: ({ result }) => readResultField(result, name),
    }),
  ),
  { name: "explanation", kind: "text", cell: ({ text }) => text },
];
const KEYS = ["result", "outcome", "rule", "criteria", "steps", "missed", "warnings", "changedEntries", "text"];

function hasId(record: InputRecord, wanted: string): boolean {
  return [cellNamed(record, "id"), cellNamed(record, "caseId")].some(
    (cell) => !isBlank(cell) && asText(cell) === wanted,
  );
}

/** Each explanation names its rule set, since one may be copied out alone. */
function sentences(keep: string[], decidedBy: string): Writer<Explanation> {
  let count = 0;
  const lastLines = (kept?: unknown[]): string =>
    [decidedBy, ...keep.map((name, index) => `${name}: ${plainText(kept?.[index])}`)]
      .map((line) => `  ${printable(line)}\n`)
      .join("");
  return {
    head: "",
    item: ({ text }, kept) => `${count++ === 0 ? "" : "\n"}${text}\n${lastLines(kept)}`,
    tail: () => "",
  };
}

export async function explain(file: string | undefined, options: JobOptions & { id?: string }): Promise<number> {
  const settings = settingsFromOptions(options);
  const { ruleSet, decide, trace } = deciderForJob(options);
  // Sentences are the point of this command, so a pipe gets them too.
  const format = chooseFormat(options.format, options.output, "table");
  const { id, keep = [] } = options;
  const job = await openJob(file, options, { fields: ruleSet.fields, ownFields: ownFieldNames(ruleSet) }, settings);
  const decidedBy = `Rule set: ${options.rules} (${ruleSet.hash}).`;
  const writer =
    format === "table"
      ? sentences(keep, decidedBy)
      : await createWriter(format, plainLayout(COLUMNS, KEYS, keep), job.sink.isTerminal);

  let explained = 0;
  let errors = 0;
  async function explainRecord(record: InputRecord): Promise<Explanation> {
    const traced = await trace(record, settings);
    explained++;
    if (traced.result.status === "error") errors++;
    return explainTrace(ruleSet, traced);
  }
  await streamRecords(job, writer, (record) => {
    if (id === undefined || hasId(record, id)) return explainRecord(record);
    // A change that is not shown may still be what a later one is compared with.
    return options.history ? decide(record, settings).then(() => null) : null;
  });
  if (id !== undefined && explained === 0)
    throw new ApplyDateError("usage", `No record has the id or caseId ${quote(id)}.`);
  await finishJob(job);
  if (format !== "table") printError(decidedBy);
  return errors > 0 ? 1 : 0;
}
