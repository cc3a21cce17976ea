import { contractSchema, type SCHEMA_KINDS } from "../../files/contract";
import { writeWhole } from "../../files/output/sink";
import { formatJson } from "../../support/format-json";
import { deciderForJob } from "../job";
import type { JobOptions } from "../options";

export async function schema(kind: (typeof SCHEMA_KINDS)[number], options: JobOptions): Promise<number> {
  await writeWhole(options.output, `${formatJson(contractSchema(kind, deciderForJob(options).ruleSet))}\n`);
  return 0;
}
