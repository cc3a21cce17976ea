import { join } from "node:path";
import { isFolder } from "../../files/json-files";
import { writeWhole } from "../../files/output/sink";
import { refuseOverwrite } from "../../files/output/targets";
import { findRules } from "../../files/rule-files";
import { filesOf } from "../../ruleset/format";
import { loadRuleSet } from "../../ruleset/load";
import { frozenJson } from "../../ruleset/merge/frozen";
import { ApplyDateError } from "../../support/errors";
import { formatJson } from "../../support/format-json";
import { printError } from "../terminal";

export async function freeze(name: string, { output }: { output: string }): Promise<number> {
  const found = findRules(name);
  const ruleSet = loadRuleSet(found);
  const path = isFolder(output) ? join(output, `${ruleSet.hash}.json`) : output;
  refuseOverwrite(
    filesOf(found).map((file) => file.name),
    [path],
  );
  if (/[/\\]$/.test(path))
    throw new ApplyDateError("usage", `There is no folder ${output}. Make it first, or name a file.`);
  const text = `${formatJson(frozenJson(ruleSet))}\n`;
  // Nobody may read this file for years, so it is loaded once now. That also checks its hash.
  loadRuleSet({ folder: [{ name: path, text }], variants: [] });
  await writeWhole(path, text);
  printError(`Froze ${name} (${ruleSet.hash}) as ${path}.`);
  return 0;
}
