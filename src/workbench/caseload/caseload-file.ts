/** A caseload's file. The page keeps none of its records, and reads the file again for those that it shows. */

import { readRecords } from "../../files/records/read";
import type { ReadContext } from "../../files/records/read-context";
import type { DateOrder } from "../../files/values/dates";
import { mergeFields } from "../../ruleset/merge-fields";
import type { RuleSet } from "../../ruleset/model";
import type { InputRecord } from "../../runner/record";
import type { Settings } from "../../runner/settings";
import { suppliedFields } from "../../runner/settings";
import { ApplyDateError } from "../../support/errors";

const CHUNK_BYTES = 1 << 16;

export interface CaseloadSource {
  file: File;
  base: RuleSet;
  ruleSet: RuleSet;
  settings: Settings;
  dateOrder: DateOrder | undefined;
}

async function* chunksOf(file: File): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < file.size; at += CHUNK_BYTES)
    yield new Uint8Array(await file.slice(at, at + CHUNK_BYTES).arrayBuffer());
}

export async function openCaseload(
  { file, base, ruleSet, settings, dateOrder }: CaseloadSource,
  more: Pick<ReadContext, "ownFields" | "pause" | "warn">,
) {
  const fields = base === ruleSet ? ruleSet.fields : mergeFields(base.fields, ruleSet.fields);
  const context = {
    name: file.name,
    fields,
    supplied: suppliedFields(settings),
    dateOrder,
    tool: "page" as const,
    ...more,
  };
  return { fields, input: await readRecords({ chunks: chunksOf(file), size: file.size }, context) };
}

export interface Found {
  record: InputRecord;
  /** Among the file's records, from 0. */
  position: number;
}

/** The first `most` records that are wanted. */
export async function findRecords(
  source: CaseloadSource,
  isWanted: (found: Found) => boolean,
  most: number,
  pause: () => Promise<void>,
): Promise<Found[]> {
  const found: Found[] = [];
  let position = 0;
  const { input } = await openCaseload(source, { pause, warn: () => {} });
  for await (const records of input.batches) {
    for (const record of records) {
      const each = { record, position: position++ };
      if (isWanted(each) && found.push(each) >= most) return found;
    }
    await pause();
  }
  return found;
}

/** Why a file cannot be used. Any error that is not the file's is thrown on. */
export function describeRefusal(error: unknown, file: File | undefined): string {
  if (error instanceof DOMException) return `${file?.name} has changed or gone since you chose it. Choose it again.`;
  if (error instanceof ApplyDateError) return error.message;
  throw error;
}
