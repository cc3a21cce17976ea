import { join } from "node:path";
import { openRecords } from "../../src/files/records/open";
import { readRuleSet } from "../../src/files/rule-files";
import { createDecider } from "../../src/runner/decider";
import { recordToObject } from "../../src/runner/record";
import { scratch } from "./cli";
import { collect, RAISE } from "./records";

const { ruleSet, trace } = createDecider(readRuleSet("default"));

/** What the readers make of a file: its records, each record's errors, and the warnings. */
export async function read(content, { name = "in.txt", ...options } = {}) {
  const warnings = [];
  const reading = {
    fields: ruleSet.fields,
    keep: [],
    ...options,
  };
  const { batches } = await openRecords(join(scratch({ [name]: content }), name), undefined, {
    ...reading,
    warn: (text) => warnings.push(text),
    tool: "command",
  });
  const entries = (await collect(batches)).flat();
  const errors = [];
  for (const entry of entries) {
    const { result } = await trace(entry);
    errors.push(...(result.errors ?? []).map(({ field, message }) => `${entry.line} ${field}: ${message}`));
  }
  return {
    records: entries.map(recordToObject),
    lines: entries.map(({ line }) => line),
    kept: entries.map(({ kept }) => kept),
    errors,
    warnings,
  };
}

export const HEADER = Object.keys(RAISE);
export const ROW = Object.values(RAISE);

/** A header and one row for each set of changes to the design's example. */
export function csv(changes = [{}], delimiter = ",") {
  const cell = (value) => (String(value).includes(delimiter) ? `"${value}"` : value);
  const rows = changes.map((change) => ({ ...RAISE, ...change }));
  return `${[Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => cells.map(cell).join(delimiter)).join("\n")}\n`;
}
