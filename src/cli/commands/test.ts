import { coverageOf } from "../../analysis/coverage";
import { type Fixture, type FixtureRun, mismatchText, readFixtures, runFixtures } from "../../analysis/fixtures";
import { mutate } from "../../analysis/mutation";
import { explain } from "../../explain/explain";
import { findProject, pathsIn } from "../../files/fixture-files";
import { shortPath } from "../../files/json-files";
import { junitXml } from "../../files/output/junit";
import { refuseOverwrite, writeWhole } from "../../files/output/sink";
import { shipped } from "../../files/package-files";
import { loadRuleSet } from "../../ruleset/load";
import type { RuleSet } from "../../ruleset/model";
import { counted } from "../../support/text";
import { caseLines, indented, lineOf, print, reportingFaults } from "../report";

interface TestOptions {
  rules?: string;
  junit?: string;
  mutate?: boolean;
}

function failureLines({ mismatches, decided }: FixtureRun): string[] {
  if (mismatches.length === 0) return [];
  if (!decided)
    return mismatches.flatMap(({ actual }) => ["Its variant does not fit the rules:", ...String(actual).split("\n")]);
  return [...mismatches.map(mismatchText), ...explain(decided.ruleSet, decided.trace).text.split("\n")];
}

function coverageLines(ruleSet: RuleSet, runs: FixtureRun[]): string[] {
  const { rules, conditions, missing } = coverageOf(ruleSet, runs);
  const lacking = (kind: string): number => missing.filter(({ of }) => of === kind).length;
  return [
    ...missing.map(({ place, text }) => `${lineOf(place)}${text}`),
    `Coverage: ${rules - lacking("rule")} of ${rules} rules and warnings reached; ${conditions - lacking("condition")} of ${conditions} conditions seen both true and false.`,
  ];
}

async function reportMutation(ruleSet: RuleSet, fixtures: Fixture[]): Promise<number> {
  const { slips, tried, survivors } = await mutate(ruleSet, fixtures);
  const missed = survivors.filter(({ fixture }) => fixture);
  const harmless = survivors.filter(({ fixture }) => !fixture);
  await print([
    ...(harmless.length > 0
      ? [`No fixture notices these, and the search found no difference in ${counted(tried, "record")}:`]
      : []),
    ...indented(harmless.map(({ place, description }) => `${lineOf(place)}${description}`)),
    ...missed.flatMap(({ place, description, fixture }) => [
      `MISSED ${lineOf(place)}${description}`,
      ...indented([
        "This case would notice it. It expects what the rules give now, so check it against policy:",
        ...caseLines(fixture ?? {}),
      ]),
    ]),
    `${counted(slips, "slip")}: ${slips - survivors.length} noticed, ${missed.length} missed, ${harmless.length} with no difference found.`,
  ]);
  return missed.length > 0 ? 1 : 0;
}

export function test(path: string | undefined, options: TestOptions): Promise<number> {
  return reportingFaults(async () => {
    const project = findProject(options.rules, path);
    refuseOverwrite(pathsIn(project), [options.junit]);
    const ruleSet = loadRuleSet(project.rules);
    const fixtures = readFixtures(project.fixtures);
    const runs = await runFixtures(ruleSet, fixtures);
    const cases = runs.map((run) => {
      const { title, place } = run.fixture;
      return { name: title, file: place?.file ?? "", line: place?.line ?? 0, failure: failureLines(run) };
    });
    if (options.junit !== undefined) await writeWhole(options.junit, junitXml(cases));
    if (fixtures.length === 0) {
      await print([`No fixtures were found in ${project.fixturesPath}.`]);
      return 1;
    }

    const failed = cases.filter(({ failure }) => failure.length > 0);
    const rulesName =
      options.rules ?? (project.rules.base === shipped("rules") ? "default" : shortPath(project.rules.base));
    await print([
      ...failed.flatMap(({ name, file, line, failure }) => [
        `FAILED ${file}:${line}: ${name}`,
        ...indented(failure),
        "",
      ]),
      ...coverageLines(ruleSet, runs),
      `${counted(cases.length, "fixture")} from ${project.fixturesPath} on ${rulesName} (${ruleSet.hash}): ${cases.length - failed.length} passed, ${failed.length} failed.`,
      ...(failed.length > 0 && options.mutate ? ["Slips are tried only when every fixture passes."] : []),
    ]);
    if (failed.length > 0) return 1;
    return options.mutate ? reportMutation(ruleSet, fixtures) : 0;
  });
}
