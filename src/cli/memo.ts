/** Gathers what `diff`, `check` and `test` find of one change, and makes the memo of it. */

import { version } from "../../package.json";
import { searchMoves } from "../analysis/diff/move-search";
import type { Move, Sides } from "../analysis/diff/moves";
import { readPackageFile } from "../files/package-files";
import { findRules } from "../files/rule-files";
import { holds } from "../ruleset/evaluate";
import { withoutOwnVariants } from "../ruleset/merge/definition";
import type { Exemption, RuleSet } from "../ruleset/model";
import type { Decider } from "../runner/decider";
import { recordFromObject } from "../runner/record";
import { ApplyDateError } from "../support/errors";
import { findProject } from "../testing/find-fixtures";
import { runFixtures } from "../testing/fixtures";
import { readSuite, type Suite } from "../testing/suites";
import { fixtureKey } from "../testing/variant-fixtures";
import { renderMemo } from "../workbench/memo/memo";
import type { CaseloadCounts, MemoData, NamedRules } from "../workbench/memo/memo-data";
import { checkFiles, describeBases } from "./checking";
import { type ReadOptions, settingsFromOptions, suiteOptionsFrom } from "./options";
import { type ProofOptions, withProver } from "./proving";

/** A rule set's fixtures, or a sentence that says why it has none. */
async function suiteOf(name: string, { definition }: RuleSet): Promise<Suite | string> {
  if (definition.isFrozen) return "A frozen file holds no fixtures. Make the memo from the rules that were frozen.";
  try {
    const suite = await readSuite(findProject(name, undefined).main, suiteOptionsFrom({}));
    if (withoutOwnVariants(definition).isFrozen)
      suite.unread.push("These rules extend a frozen file, which holds no fixtures.");
    return suite.fixtures.length > 0 ? suite : "These rules have no fixtures.";
  } catch (error) {
    if (!(error instanceof ApplyDateError)) throw error;
    return `The fixtures cannot be run. ${error.faults[0]?.message ?? error.message}`;
  }
}

async function fixturesOf(old: NamedRules, now: NamedRules): Promise<MemoData["fixtures"]> {
  const after = await suiteOf(now.name, now.ruleSet);
  if (typeof after === "string") return { runs: [], dropped: [], replaced: [], notRun: [after] };
  // A frozen file has no fixtures to compare with, so those under the user's own variants stand in.
  const { base, variants } = findRules(now.name);
  const standIn = variants.findLast(({ isShipped }) => isShipped)?.name ?? base;
  const before = old.ruleSet.definition.isFrozen
    ? await suiteOf(standIn, now.ruleSet)
    : await suiteOf(old.name, old.ruleSet);
  const titlesNow = new Set(after.fixtures.map(({ title }) => title));
  const earlier = typeof before === "string" ? after.dropped : before.fixtures;
  const titlesOf = (some: typeof earlier): string[] => [...new Set(some.map(({ title }) => title))];
  const keysNow = new Set(after.fixtures.map(fixtureKey));
  return {
    runs: await runFixtures(now.ruleSet, after.fixtures),
    dropped: titlesOf(earlier.filter(({ title }) => !titlesNow.has(title))),
    replaced: titlesOf(earlier.filter((fixture) => titlesNow.has(fixture.title) && !keysNow.has(fixtureKey(fixture)))),
    notRun: after.unread,
  };
}

async function exemptionsCovering(moves: Move[], { ruleSet, trace }: Decider): Promise<Exemption[]> {
  const traces = await Promise.all(moves.map(({ record }) => trace(recordFromObject(ruleSet.fields, record))));
  return ruleSet.exemptions.filter(({ when }) => traces.some(({ facts }) => facts && holds(when, facts)));
}

export async function makeMemo(
  names: [old: string, now: string],
  sides: Sides,
  caseload: CaseloadCounts | undefined,
  options: ReadOptions & ProofOptions,
) {
  const named = (side: 0 | 1): NamedRules => ({
    name: names[side],
    bases: describeBases(findRules(names[side])),
    ruleSet: sides[side].ruleSet,
  });
  const old = named(0);
  const now = named(1);
  const { runDate } = settingsFromOptions(options);
  const fixtures = await fixturesOf(old, now);
  // The guarantees come first, since they matter most and the two share the prover's time.
  const { check, search } = await withProver(options, async (analysis) => ({
    check: await checkFiles(findRules(now.name), sides[1], { runDate, ...analysis }),
    search: await searchMoves(sides, analysis),
  }));
  const exemptionsMet = await exemptionsCovering(search.moves, sides[1]);
  const data = { old, now, search, caseload, exemptionsMet, check, fixtures, version };
  return { search, ...renderMemo(data, readPackageFile("dist", "memo.css")) };
}
