import { explain as explainTrace } from "../../explain/explain";
import { plainText, shown } from "../../files/output/cells";
import { chooseFormat, createWriter } from "../../files/output/formats";
import { type Column, plainLayout, type Writer } from "../../files/output/layout";
import { createDecider } from "../../runner/decider";
import { isBlank } from "../../runner/record";
import { fieldOf } from "../../runner/result";
import type { Explanation } from "../../runner/types";
import { ApplyDateError } from "../../support/errors";
import { asText, printable, quote } from "../../support/text";
import { finishJob, openJob, rulesFor, stream } from "../job";
import { type JobOptions, settingsFrom } from "../options";

const FIELDS = { id: "id", caseId: "id", status: "text", applyDate: "date", applyReason: "text" } as const;
const COLUMNS: Column<Explanation>[] = [
  ...Object.entries(FIELDS).map(
    ([name, kind]): Column<Explanation> => ({ name, kind, cell: ({ result }) => shown(fieldOf(result, name), kind) }),
  ),
  { name: "explanation", kind: "text", cell: ({ text }) => text },
];
const KEYS = ["result", "outcome", "rule", "criteria", "steps", "missed", "warnings", "text"];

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
  const writer =
    format === "table"
      ? sentences(keep)
      : await createWriter(format, plainLayout(COLUMNS, KEYS, keep), job.sink.isTerminal);

  let [explained, errors] = [0, 0];
  await stream(job, writer, (entry) => {
    if (id !== undefined && !entry.cells.slice(0, 2).some((cell) => !isBlank(cell) && asText(cell) === id)) return null;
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
