import { dirname, join, resolve } from "node:path";
import { isFolder, kindAt, readJsonFile, shortPath } from "../../files/json-files";
import { writeWhole } from "../../files/output/sink";
import { isOrdinaryFile, refuseOverwrite, targetOf } from "../../files/output/targets";
import { findRules } from "../../files/rule-files";
import { filesOf } from "../../ruleset/format";
import { loadRuleSet } from "../../ruleset/load";
import { frozenJson } from "../../ruleset/merge/frozen";
import { ApplyDateError } from "../../support/errors";
import { formatJson } from "../../support/format-json";
import { printError } from "../terminal";

/** An appeal needs the rules that decided it, so a frozen file of other rules is copied before it is replaced. */
async function keepEarlierRelease(path: string, hash: string): Promise<void> {
  const target = targetOf(path);
  if (typeof target !== "string" || !isOrdinaryFile(target)) return;
  // A file that cannot be read may be a release, so that error stops the command.
  const { text } = readJsonFile(target);
  const earlier = /"frozen"\s*:\s*"(r[0-9a-f]{11})"/.exec(text)?.[1];
  if (earlier === undefined || earlier === hash) return;
  const copy = shortPath(join(dirname(target), `${earlier}.json`));
  if (resolve(copy) === target || (kindAt(copy) && readJsonFile(copy).text !== text)) {
    throw new ApplyDateError(
      "usage",
      `${path} holds the release ${earlier}, which cannot be kept as ${copy}. Name another file, or a folder.`,
    );
  }
  await writeWhole(copy, text);
  printError(`Kept the earlier release as ${copy}.`);
}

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
  await keepEarlierRelease(path, ruleSet.hash);
  await writeWhole(path, text);
  printError(`Froze ${name} (${ruleSet.hash}) as ${path}.`);
  return 0;
}
