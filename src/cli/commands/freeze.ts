import { dirname, join, resolve } from "node:path";
import { isFolder, kindAt, readJsonFile, shortPath } from "../../files/json-files";
import { writeWhole } from "../../files/output/sink";
import { isOrdinaryFile, refuseOverwrite, targetOf } from "../../files/output/targets";
import { findRules } from "../../files/rule-files";
import { filesOf } from "../../ruleset/format";
import { loadRuleSet } from "../../ruleset/load";
import { frozenJson } from "../../ruleset/merge/frozen";
import type { RuleSet } from "../../ruleset/model";
import { ApplyDateError, tryOrUndefined } from "../../support/errors";
import { formatJson } from "../../support/format-json";
import { printError } from "../terminal";

interface Release {
  path: string;
  text: string;
  hash: string;
}

/** The frozen file at this path, if there is one. A file that cannot be read may be one, so that error stops the command. */
function releaseAt(path: string): Release | undefined {
  const target = targetOf(path);
  if (typeof target !== "string" || !isOrdinaryFile(target)) return undefined;
  const { text } = readJsonFile(target);
  const hash = /"frozen"\s*:\s*"(r[0-9a-f]{11})"/.exec(text)?.[1];
  return hash === undefined ? undefined : { path: target, text, hash };
}

/** Loading a frozen file also checks its hash. */
const load = (name: string, text: string): RuleSet => loadRuleSet({ folder: [{ name, text }], variants: [] });

/** Its text may be in an older format, which an older package can still read. So it is never written again. */
const holds = (release: Release | undefined, hash: string): boolean =>
  release?.hash === hash && tryOrUndefined(() => load(release.path, release.text)) !== undefined;

/** An appeal needs the rules that decided it, so a frozen file of other rules is copied before it is replaced. */
async function keepCopy({ path, text, hash }: Release, shownPath: string): Promise<void> {
  const copy = shortPath(join(dirname(path), `${hash}.json`));
  const isTaken = kindAt(copy) !== undefined;
  if (resolve(copy) === path || (isTaken && !holds(releaseAt(copy), hash))) {
    const message = `${shownPath} holds the release ${hash}, which cannot be kept as ${copy}. Name another file, or a folder.`;
    throw new ApplyDateError("usage", message);
  }
  if (!isTaken) await writeWhole(copy, text);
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
  const earlier = releaseAt(path);
  if (holds(earlier, ruleSet.hash)) {
    printError(`${path} already holds ${name} (${ruleSet.hash}), and is left as it is.`);
    return 0;
  }
  const text = `${formatJson(frozenJson(ruleSet))}\n`;
  // Nobody may read this file for years, so it is loaded once now.
  load(path, text);
  if (earlier && earlier.hash !== ruleSet.hash) await keepCopy(earlier, path);
  await writeWhole(path, text);
  printError(`Froze ${name} (${ruleSet.hash}) as ${path}.`);
  return 0;
}
