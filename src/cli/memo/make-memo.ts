/** Gathers what `diff`, `check` and `test` find of one change, and makes the memo of it. */

import { version } from "../../../package.json";
import { guaranteesCoveringNothing } from "../../analysis/check/empty-guarantees";
import { exemptionsCovering } from "../../analysis/diff/found-moves";
import { searchMoves } from "../../analysis/diff/move-search";
import type { Move, Sides } from "../../analysis/diff/moves";
import { readPackageFile } from "../../files/package-files";
import { findOriginal, findRules, ownFieldNames } from "../../files/rule-files";
import { filesOf, type RuleFiles } from "../../ruleset/format";
import { cellNamed, type InputRecord, isBlank } from "../../runner/record";
import type { Settings } from "../../runner/settings";
import { tryOrUndefined } from "../../support/errors";
import { findProject, inputsOf } from "../../testing/find-fixtures";
import { fixtureDifferences } from "../../testing/fixture-differences";
import { type Fixture, type FixtureRun, hasFailed, runFixtures } from "../../testing/fixtures";
import { descriptionIn } from "../../workbench/draft/change-file";
import { checkFiles, describeBases } from "../checking";
import { suiteOf } from "../fixture-sets";
import { type ReadOptions, settingsFromOptions } from "../options";
import { type ProofOptions, withProver } from "../proving";
import { renderMemo } from "./memo";
import type { MemoCaseload, MemoData, NamedRules } from "./memo-data";

/** The files that a memo reads, besides the two rule sets' own. */
export function memoInputs(names: string[]): string[] {
  return names.flatMap((name) => {
    const project = tryOrUndefined(() => findProject(name, undefined));
    const original = findOriginal(findRules(name));
    const originalFiles = original ? filesOf(original).map((file) => file.name) : [];
    return project ? [...inputsOf(project), ...originalFiles] : originalFiles;
  });
}

/** Notes what a memo says of a caseload, besides its counts. */
export function watchCaseload([old, now]: Sides, settings: Settings) {
  const blankFields = new Set(ownFieldNames(old.ruleSet, now.ruleSet));
  const unmet = new Set(now.ruleSet.exemptions);
  return {
    async observe(record: InputRecord, move: Move | null): Promise<void> {
      for (const name of blankFields) if (!isBlank(cellNamed(record, name))) blankFields.delete(name);
      for (const exemption of move ? await exemptionsCovering(record, [...unmet], now, settings) : [])
        unmet.delete(exemption);
    },
    seen: (): Pick<MemoCaseload, "blankFields" | "exemptionsMet"> => ({
      blankFields: [...blankFields],
      exemptionsMet: now.ruleSet.exemptions.filter((exemption) => !unmet.has(exemption)),
    }),
  };
}

async function fixturesOf(old: NamedRules, now: NamedRules, options: ReadOptions): Promise<MemoData["fixtures"]> {
  const after = await suiteOf(now.name, options);
  if (typeof after === "string")
    return { runs: [], failedBefore: [], dropped: [], replaced: [], notRun: [after], notCompared: undefined };
  const before = await suiteOf(old.name, options);
  // With none to compare with, those under the user's own variants still show what these variants drop or rewrite.
  const { base, variants } = after.rules;
  const standIn = variants.findLast(({ isShipped }) => isShipped)?.name ?? base;
  const earlier = typeof before === "string" ? await suiteOf(standIn, options) : before;
  const { written, dropped } = fixtureDifferences(typeof earlier === "string" ? [] : earlier.fixtures, after.fixtures);
  const runs = await runFixtures(now.ruleSet, after.fixtures);
  const failuresIn = (some: FixtureRun[]): Fixture[] => some.filter(hasFailed).map(({ fixture }) => fixture);
  return {
    runs,
    failedBefore: failuresIn(await runFixtures(old.ruleSet, failuresIn(runs))),
    dropped: dropped.filter(({ title }) => !after.droppedBy.get(title)?.isShipped),
    replaced: written.flatMap(({ fixture, replaced }) => (replaced ? [{ old: replaced, now: fixture }] : [])),
    notRun: after.unread,
    notCompared: typeof before === "string" ? before : undefined,
  };
}

export async function makeMemo(
  names: [old: string, now: string],
  sides: Sides,
  caseload: MemoCaseload | undefined,
  options: ReadOptions & ProofOptions,
) {
  const named = (side: 0 | 1): NamedRules => ({
    name: names[side],
    bases: describeBases(findRules(names[side])),
    ruleSet: sides[side].ruleSet,
  });
  const old = named(0);
  const now = named(1);
  const found = findRules(now.name);
  const descriptionsOf = ({ variants }: RuleFiles): string[] => variants.flatMap((file) => descriptionIn(file) ?? []);
  // Words that the old rules have too were written for an earlier change.
  const oldDescriptions = descriptionsOf(findRules(old.name));
  const descriptions = descriptionsOf(found).filter((text) => !oldDescriptions.includes(text));
  const { runDate } = settingsFromOptions(options);
  const fixtures = await fixturesOf(old, now, options);
  // The guarantees come first, since they matter most and the two share the prover's time.
  const { check, search } = await withProver(options, async (analysis) => ({
    check: await checkFiles(found, sides[1], { runDate, earlier: old.ruleSet.definition, ...analysis }),
    search: await searchMoves(sides, analysis),
  }));
  const emptyBefore = await guaranteesCoveringNothing(sides[0], old.ruleSet.guarantees);
  const data = { old, now, descriptions, search, caseload, check, emptyBefore, fixtures, version };
  return { search, ...renderMemo(data, readPackageFile("dist", "memo.css")) };
}
