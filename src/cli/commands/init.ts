import { join } from "node:path";
import { copyProject } from "../../files/new-project";
import { writeWhole } from "../../files/output/sink";
import { findRules, isProject, listVariants, readRuleSet } from "../../files/rule-files";
import { editorSchemas } from "../../ruleset/schema/editor";
import { ApplyDateError } from "../../support/errors";
import { print } from "../report";

async function writeSchemas(folder: string): Promise<string[]> {
  if (!isProject(folder))
    throw new ApplyDateError("usage", `${folder} has no rules/ and fixtures/. Name a folder that init wrote.`);
  const { base } = findRules(join(folder, "rules"));
  const schemas = editorSchemas([base, ...listVariants(base).values()].map(readRuleSet));
  for (const [name, schema] of Object.entries(schemas)) {
    await writeWhole(join(folder, name, `${name}.schema.json`), `${JSON.stringify(schema, null, 1)}\n`);
  }
  return [`An editor now completes the names and fields of ${folder}.`];
}

function copy(folder: string): string[] {
  copyProject(folder);
  const path = /^[\w./-]+$/.test(folder) ? folder : `"${folder}"`;
  return [
    `Copied the rules and fixtures to ${folder}. Leave its original/ as it is. After each edit:`,
    `  apply-date check ${path}`,
    `  apply-date test ${path}`,
    `  apply-date diff default ${path}`,
  ];
}

export async function init(folder: string, options: { schemas?: boolean }): Promise<number> {
  await print(options.schemas ? await writeSchemas(folder) : copy(folder));
  return 0;
}
